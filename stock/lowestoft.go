package stock

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/textfile"
)

func isLowestoftData(lines []textfile.Line) bool {
	codes, years, ages, layout := integers(lines, 0, 2), integers(lines, 1, 2), integers(lines, 2, 2), integers(lines, 3, 1)
	if codes == nil || years == nil || ages == nil || layout == nil {
		return false
	}
	return codes[0] < 100 && !textfile.IsNumber(lines[3].Fields(2).Cell(1))
}

func typeCode(f textfile.File) int { return integers(afterTitle(f, 3), 0, 2)[1] }

// lowestoft reads a data file line by line, so that a short row cannot shift
// those after it. A yearly total is copied to every age.
func (r *reader) lowestoft(f textfile.File) (t Table, code int, err error) {
	lines := afterTitle(f, -1)
	y, a, layout := integers(lines, 1, 2), integers(lines, 2, 2), integers(lines, 3, 1)[0]
	years, ages := fishref.Range{First: y[0], Last: y[1]}, fishref.Range{First: a[0], Last: a[1]}
	if err := validateExtent(ages, years); err != nil {
		return t, 0, fmt.Errorf("%s, lines %d and %d: %w", f.Name, lines[1].Number, lines[2].Number, err)
	}
	height, width := 1, 1
	switch layout {
	case 1:
		height, width = years.Len(), ages.Len()
	case 2:
		width = ages.Len()
	case 3:
	case 5:
		height = years.Len()
	default:
		return t, 0, f.Errorf(lines[3].Number, 1, "the layout code is %d; it must be 1, 2, 3 or 5", layout)
	}
	values, rest, err := r.block(f, lines[4:], height, width)
	if err != nil {
		return t, 0, err
	}
	if len(rest) > 0 && height > 1 && rest[0].Fields(width).Width() >= width && textfile.IsNumber(rest[0].Fields(width).Cell(width-1)) {
		r.note(fishref.NoteLeftOut, "%s goes on past the %d rows that its header declares; the rest was not read", path.Base(f.Name), height)
	}
	return buildTable(ages, years, func(age, year int) float64 {
		return values[min(year-years.First, height-1)][min(age-ages.First, width-1)]
	}), typeCode(f), nil
}

// block reads rows of free-format numbers, in which any negative is missing.
func (r *reader) block(f textfile.File, lines []textfile.Line, height, width int) (values [][]float64, rest []textfile.Line, err error) {
	var rows []textfile.Row
	for ; len(lines) > 0 && len(rows) < height; lines = lines[1:] {
		row := lines[0].Fields(width)
		switch {
		case len(row.Cells) == 0: // a comment
			continue
		case len(row.Cells) < width:
			return nil, nil, f.Errorf(row.Line, len(row.Cells)+1, "the row is short: it has %d values, and the header declares %d", len(row.Cells), width)
		case textfile.IsNumber(row.Cell(width)):
			r.note(fishref.NoteLeftOut, "%s has rows with more than the %d values that its header declares; the rest were not read", path.Base(f.Name), width)
		}
		rows = append(rows, textfile.Row{Line: row.Line, Cells: row.Cells[:width]})
	}
	if len(rows) < height {
		return nil, nil, f.Errorf(strings.Count(strings.TrimSpace(f.Text), "\n")+1, 0, "too few rows: the file ends after %d of the %d that its header declares", len(rows), height)
	}
	numbers, err := f.Numbers(rows, ' ')
	if err != nil {
		return nil, nil, err
	}
	for _, row := range rows {
		xs := make([]float64, width)
		for i := range xs {
			if xs[i], err = numbers.Parse(row, i); err != nil {
				return nil, nil, err
			}
			if xs[i] < 0 {
				xs[i] = math.NaN()
			}
		}
		values = append(values, xs)
	}
	return values, lines, nil
}

func (r *reader) tuning(f textfile.File) error {
	lines := afterTitle(f, -1)
	fleets := integers(lines, 0, 1)[0] - 100
	lines = lines[1:]
	for fleet := range fleets {
		y, a := integers(lines, 1, 2), integers(lines, 3, 2)
		if len(lines) == 0 {
			return f.Errorf(0, 0, "the file ends after %d of the %d fleets that its header declares", fleet, fleets)
		}
		if y == nil || a == nil {
			return f.Errorf(lines[0].Number, 0, "fleet %d should begin here with its name, years, timing and ages", fleet+1)
		}
		years, ages := fishref.Range{First: y[0], Last: y[1]}, fishref.Range{First: a[0], Last: a[1]}
		v := Survey{Name: textfile.Unquote(lines[0].Text)}
		// A fleet with a negative age is an index of biomass.
		isBiomass := ages.First < 0
		if isBiomass {
			ages = fishref.Range{}
		}
		if err := validateExtent(ages, years); err != nil {
			return fmt.Errorf("%s, line %d: %w", f.Name, lines[1].Number, err)
		}
		timing, _, err := r.block(f, lines[2:3], 1, 4)
		if err != nil {
			return err
		}
		var rows [][]float64
		if rows, lines, err = r.block(f, lines[4:], years.Len(), 1+ages.Len()); err != nil {
			return err
		}
		v.Start, v.End = fishref.Defined(timing[0][2]), fishref.Defined(timing[0][3])
		v.Index = buildTable(ages, years, func(age, year int) float64 {
			row := rows[year-years.First]
			return fishref.Defined(row[1+age-ages.First] / row[0]).Or(math.NaN())
		})
		if isBiomass {
			r.Columns = append(r.Columns, Column{v.Name, v.Index.firstAge()})
		} else {
			r.Surveys = append(r.Surveys, v)
		}
	}
	return nil
}

func (t Table) firstAge() fishref.Series {
	return t.byYear(func(year int) float64 { return t.cell(t.Ages.First, year) })
}

func (r *reader) folderSurveys() error {
	files := r.sniffed(tuning)
	if len(r.Surveys) > 0 || len(files) == 0 || r.isNamed(SurveyIndex) {
		return nil
	}
	if len(files) > 1 {
		r.note(fishref.NoteLeftOut, "the folder has several tuning files, %q, and none was read; set Files to name one", baseNames(files))
		return nil
	}
	return r.tuning(files[0])
}

func (r *reader) loneLowestoft(f textfile.File) error {
	if r.options.Quantity != "" {
		return r.single(f, r.options.Quantity)
	}
	code := typeCode(f)
	if code == 12 {
		return f.Errorf(0, 0, "type code 12 is N in one convention and F in another; set Quantity to %q or %q", Numbers, Mortality)
	}
	if err := r.coded(f, cmp.Or(resultCode(code, false), code)); err != nil {
		return err
	}
	r.landingsAreCatch()
	return nil
}

// resultCode turns a code of F or N into FLCore's 27 or 28, and any other into 0.
func resultCode(code int, twelveIsF bool) int {
	switch {
	case code == 11 || code == 27 || (code == 12 && twelveIsF):
		return 27
	case code == 12 || code == 13 || code == 28:
		return 28
	}
	return 0
}

func (r *reader) coded(f textfile.File, code int) error {
	t, _, err := r.lowestoft(f)
	if err != nil {
		return err
	}
	switch i := slices.IndexFunc(quantities, func(q quantity) bool { return q.code == code && code != 0 }); {
	case i >= 0:
		return r.put(quantities[i].slot, t, f)
	case code == 1:
		r.Summary.Landings = t.firstAge()
	case code == 21:
		r.Summary.Discards = t.firstAge()
	case code == 24:
		r.Summary.Catch = t.firstAge()
	default:
		r.note(fishref.NoteLeftOut, "%s has type code %d, which is not used", path.Base(f.Name), code)
	}
	return nil
}

// landingsAreCatch applies the format's rule that types 2 and 3 are the whole
// catch when there are no files of discards or of total catch.
func (r *reader) landingsAreCatch() {
	if r.Discards.Numbers.IsZero() && r.Catch.Numbers.IsZero() && r.Catch.Weight.IsZero() {
		r.Catch, r.Landings = r.Landings, Removals{}
	}
}

func (r *reader) index(index textfile.File) error {
	if r.fsys == nil {
		return index.Errorf(0, 0, "this is a Lowestoft index, which lists other files; read it with Open or ReadFS")
	}
	r.Format, r.Name = FormatLowestoft, title(index)
	var data []textfile.File
	for _, line := range afterTitle(index, 200)[1:] {
		listed := textfile.Unquote(line.Text)
		if strings.Trim(listed, "*") == "" {
			continue
		}
		name, found := r.find(listed)
		if !found {
			r.note(fishref.NoteLeftOut, "the index lists %s, which is not in its folder", listed)
			continue
		}
		f, err := r.load(name)
		if err != nil {
			return err
		}
		switch kindOf(f) {
		case lowestoftData:
			data = append(data, f)
		case tuning:
			if err := r.tuning(f); err != nil {
				return err
			}
		default:
			r.note(fishref.NoteLeftOut, "the index lists %s, which is not a Lowestoft data file", listed)
		}
	}
	if len(data) == 0 {
		return index.Errorf(0, 0, "none of the files that this index lists is a Lowestoft data file in its folder")
	}
	return r.lowestoftSet(data)
}

// lowestoftSet reads the listed files by type code. F, N and biology that the
// index omits come from the folder, where just one file holds them.
func (r *reader) lowestoftSet(listed []textfile.File) error {
	others := slices.DeleteFunc(r.sniffed(lowestoftData), func(f textfile.File) bool {
		return slices.Contains(baseNames(listed), path.Base(f.Name))
	})
	all := slices.Concat(listed, others)
	has := func(code int) bool {
		return slices.ContainsFunc(all, func(f textfile.File) bool { return typeCode(f) == code })
	}
	if has(12) && has(11) == has(13) && !r.isNamed(Numbers) && !r.isNamed(Mortality) {
		return check.Invalid("%s: type code 12 is N in one convention and F in another, and the set does not settle which; set Files to name them", r.prefix)
	}
	twelveIsF := has(13)
	ofType := func(files []textfile.File, code int) []textfile.File {
		return slices.DeleteFunc(slices.Clone(files), func(f textfile.File) bool {
			isNamed := slices.ContainsFunc(r.options.Files, func(n NamedFile) bool { return strings.EqualFold(n.Name, path.Base(f.Name)) })
			return isNamed || cmp.Or(resultCode(typeCode(f), twelveIsF), typeCode(f)) != code
		})
	}
	for _, code := range []int{1, 2, 3, 4, 5, 6, 7, 8, 21, 22, 23, 24, 25, 26, 27, 28} {
		files := ofType(listed, code)
		if len(files) > 1 {
			return check.Invalid("%s: the index lists %q, which all have type code %d", r.prefix, baseNames(files), code)
		}
		if len(files) == 0 && (listed == nil || (code >= 4 && code <= 8) || code >= 27) {
			files = ofType(others, code)
			if len(files) == 1 && listed != nil {
				r.note(fishref.NoteAssumed, "%s is not in the index, and was read for its type code", path.Base(files[0].Name))
			}
		}
		if len(files) > 1 {
			r.note(fishref.NoteLeftOut, "%q have the same type code, and none was read; set Files to name one", baseNames(files))
		} else if len(files) == 1 {
			if err := r.coded(files[0], code); err != nil {
				return err
			}
		}
	}
	r.landingsAreCatch()
	return r.folderSurveys()
}
