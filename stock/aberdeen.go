package stock

import (
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/textfile"
)

var senLine = regexp.MustCompile(`^['" ]*([A-Za-z]{1,2}) *([0-9]{1,3}) *['"]*[\s,;]+(["0-9.+-].*)$`)

func isSen(f textfile.File) bool {
	labelled := 0
	for _, l := range f.Lines(12) {
		if m := senLine.FindStringSubmatch(l.Text); m != nil && slices.Contains([]string{"N", "SH"}, strings.ToUpper(m[1])) {
			labelled++
		}
	}
	return labelled >= 2
}

// aberdeen reads a .sen or a .sum, and its partner if that lies beside it.
func (r *reader) aberdeen(f textfile.File) error {
	r.Format = FormatAberdeen
	sen, sum, partner, extension := &f, (*textfile.File)(nil), aberdeenSum, ".sum"
	if kindOf(f) == aberdeenSum {
		sen, sum, partner, extension = nil, &f, aberdeenSen, ".sen"
	}
	if name, found := r.find(stem(f.Name) + extension); found && name != path.Base(f.Name) {
		other, err := r.load(name)
		switch {
		case err != nil:
			return err
		case kindOf(other) != partner:
			return other.Errorf(0, 0, "this is not an Aberdeen %s file, or it is cut short", extension)
		case sen == nil:
			sen = &other
		default:
			sum = &other
		}
	} else {
		r.note(fishref.NoteLeftOut, "there is no %s file beside %s", extension, path.Base(f.Name))
	}
	if sum != nil {
		if err := r.sum(*sum); err != nil {
			return err
		}
	}
	if sen != nil {
		return r.sen(*sen)
	}
	return nil
}

// A senVector is one label's values and CVs, by age.
type senVector struct {
	label      string
	values, cv map[int]float64
}

func (r *reader) sen(f textfile.File) error {
	lines := f.Lines(-1)
	start := slices.IndexFunc(lines, func(l textfile.Line) bool { return senLine.MatchString(l.Text) && l.Number > 1 })
	if start < 0 {
		return f.Errorf(0, 0, "the file has no lines of label, value and CV")
	}
	vectors, trailer, err := senVectors(f, lines[start:])
	if err != nil {
		return err
	}
	ages, year := fishref.Range{First: math.MaxInt32}, r.Summary.SSB.Span().Last
	if h := integers(lines, max(start-2, 0), 3); h != nil && start >= 2 {
		ages, year = fishref.Range{First: h[0], Last: h[1]}, h[2]
		r.Name = title(f)
	} else {
		for age := range vectors["M"].values {
			ages = fishref.Range{First: min(ages.First, age), Last: max(ages.Last, age)}
		}
	}
	years := fishref.Range{First: year, Last: year}
	if err := validateExtent(ages, years); err != nil {
		return fmt.Errorf("%s, line 2: %w", f.Name, err)
	}
	flags := integers(lines, max(start-1, 0), 3)
	for _, v := range []struct {
		label    string
		required bool
		table    *Table
		cv       *[]float64
	}{
		{"N", false, &r.N, &r.NumbersCV}, {"M", true, &r.M, &r.CV.M}, {"MT", true, &r.Maturity, &r.CV.Maturity}, {"WS", true, &r.StockWeight, &r.CV.StockWeight},
		{"SH", true, &r.Landings.F, &r.CV.Landings.Selectivity}, {"WH", true, &r.Landings.Weight, &r.CV.Landings.Weight},
		{"SD", flags != nil && flags[1] == 1, &r.Discards.F, &r.CV.Discards.Selectivity}, {"WD", flags != nil && flags[1] == 1, &r.Discards.Weight, &r.CV.Discards.Weight},
		{"SI", flags != nil && flags[2] == 1, &r.Bycatch.F, &r.CV.Bycatch.Selectivity}, {"WI", flags != nil && flags[2] == 1, &r.Bycatch.Weight, &r.CV.Bycatch.Weight},
	} {
		vector, found := vectors[v.label]
		for age := ages.First; age <= ages.Last && (found || v.required); age++ {
			if _, ok := vector.values[age]; !ok {
				return f.Errorf(0, 0, "there is no line for %s at age %d", v.label, age)
			}
			*v.cv = append(*v.cv, fishref.Defined(vector.cv[age]).Or(0))
		}
		if found {
			*v.table = buildTable(ages, years, func(age, _ int) float64 { return vector.values[age] })
		}
	}
	r.F = buildTable(ages, years, func(age, _ int) float64 {
		return vectors["SH"].values[age] + vectors["SD"].values[age] + vectors["SI"].values[age]
	})
	// The trailer, if there is one, gives the Fbar ages after the first fleet's name.
	for i := 1; i < len(trailer) && r.Fbar.IsZero(); i++ {
		if pair := integers(trailer, i, 2); pair != nil && i > 2 && integers(trailer, i-1, 1) == nil && ages.Covers(fishref.Range{First: pair[0], Last: pair[1]}) {
			r.Fbar = fishref.Range{First: pair[0], Last: pair[1]}
		}
	}
	return nil
}

func senVectors(f textfile.File, lines []textfile.Line) (vectors map[string]senVector, trailer []textfile.Line, err error) {
	var rows []textfile.Row
	for ; len(lines) > 0; lines = lines[1:] {
		m := senLine.FindStringSubmatch(lines[0].Text)
		if m == nil {
			break
		}
		row := textfile.Line{Number: lines[0].Number, Text: m[3]}.Fields(2)
		if len(row.Cells) < 2 {
			return nil, nil, f.Errorf(row.Line, 3, "%s%s has a value but no CV", m[1], m[2])
		}
		rows = append(rows, textfile.Row{Line: row.Line, Cells: []string{strings.ToUpper(m[1]), row.Cells[0], row.Cells[1], m[2]}})
	}
	numbers, err := f.Numbers(rows, ' ')
	if err != nil {
		return nil, nil, err
	}
	vectors = map[string]senVector{}
	for _, row := range rows {
		v, found := vectors[row.Cells[0]]
		if !found {
			v = senVector{row.Cells[0], map[int]float64{}, map[int]float64{}}
			vectors[v.label] = v
		}
		age, _ := strconv.Atoi(row.Cells[3])
		value, err := numbers.Amount(row, 1)
		if err != nil {
			return nil, nil, err
		}
		if earlier, repeated := v.values[age]; repeated && earlier != value && slices.Contains(strings.Fields("N M MT WS SH WH SD WD SI WI"), v.label) {
			return nil, nil, f.Errorf(row.Line, 2, "%s at age %d was given before as %g", v.label, age, earlier)
		}
		v.values[age] = value
		if v.cv[age], err = numbers.Amount(row, 2); err != nil {
			return nil, nil, err
		}
	}
	return vectors, lines, nil
}

// sum reads the header by position: 27 lines, of which the title is the first.
func (r *reader) sum(f textfile.File) error {
	lines := afterTitle(f, -1)
	const header = 26
	years := integers(lines, 3, 2)
	if len(lines) <= header || years == nil {
		return f.Errorf(0, 0, "an Aberdeen .sum file has 27 header lines, with the years on the fifth, and then a row for each year")
	}
	span := fishref.Range{First: years[0], Last: years[1]}
	if err := validateExtent(fishref.Range{}, span); err != nil {
		return fmt.Errorf("%s, line %d: %w", f.Name, lines[3].Number, err)
	}
	if age := integers(lines, 5, 1); age != nil {
		r.RecruitAge = &age[0]
	}
	if ages := integers(lines, 19, 2); ages != nil {
		r.Fbar = fishref.Range{First: ages[0], Last: ages[1]}
	}
	if recruits, ssb := lines[5].Fields(2).Cell(1), lines[7].Fields(2).Cell(0); textfile.IsNumber(recruits) && textfile.IsNumber(ssb) {
		r.note(fishref.NoteAssumed, "the .sum file's multipliers (%s for recruits, %s for SSB) are not applied: results are in the units of its columns", recruits, ssb)
	}
	r.Name = title(f)
	rows, _, err := r.block(f, lines[header:], span.Len(), min(max(integers(lines, 0, 1)[0], 9), 12))
	if err != nil {
		return err
	}
	s := &r.Summary
	return r.positional(f, rows, []*fishref.Series{&s.Recruits, &s.SSB, &s.Biomass, &s.Catch, &s.Landings, &s.Discards, &s.Bycatch, &s.Fbar})
}

// positional fills series from rows of a year and then their values in order.
func (r *reader) positional(f textfile.File, rows [][]float64, targets []*fishref.Series) error {
	slices.SortStableFunc(rows, func(a, b []float64) int { return int(fishref.Defined(a[0] - b[0]).Or(0)) })
	for i, row := range rows {
		if row[0] != math.Round(row[0]) || row[0] > 1e5 || (i > 0 && row[0] == rows[i-1][0]) {
			return f.Errorf(0, 1, "%g is not a year, or is there twice", row[0])
		}
		for j, s := range targets {
			if s != nil && !math.IsNaN(row[1+j]) {
				s.Years, s.Values = append(s.Years, int(row[0])), append(s.Values, row[1+j])
			}
		}
	}
	// Some writers put mean F only in the column for landings.
	if fbar := r.Summary.Fbar.Values; len(fbar) == len(rows) && len(rows[0]) > 9 && slices.Max(fbar) == 0 {
		for i, row := range rows {
			fbar[i] = fishref.Defined(row[9]).Or(0)
		}
	}
	return nil
}

var (
	ageInText  = regexp.MustCompile(`(?i)\bage[ _]*([0-9]{1,2})\b`)
	spanInText = regexp.MustCompile(`([0-9]{1,2}) *[-_] *([0-9]{1,2})`)
)

func spanIn(text string) fishref.Range {
	m := spanInText.FindStringSubmatch(text)
	if m == nil {
		return fishref.Range{}
	}
	span, _ := fishref.ParseRange(m[1] + "-" + m[2])
	return span
}

func ageIn(text string) *int {
	m := ageInText.FindStringSubmatch(text)
	if m == nil {
		return nil
	}
	age, _ := strconv.Atoi(m[1])
	return &age
}

// ica reads ICA's summary, which puts total biomass before SSB.
func (r *reader) ica(f textfile.File) error {
	r.Format = FormatICA
	var header string
	var data []textfile.Line
	for _, l := range f.Lines(-1) {
		if _, isYear := textfile.Integer(l.Fields(2).Cell(0)); isYear {
			data = append(data, l)
		} else if len(data) > 0 {
			break
		} else if len(header) < 1<<12 {
			header += l.Text + "\n"
		}
	}
	if len(data) == 0 {
		return f.Errorf(0, 0, "the ICA summary has no rows")
	}
	r.RecruitAge, r.Fbar = ageIn(header), spanIn(header)
	rows, _, err := r.block(f, data, len(data), 8)
	if err != nil {
		return err
	}
	s := &r.Summary
	return r.positional(f, rows, []*fishref.Series{&s.Recruits, &s.Biomass, &s.SSB, &s.Landings, nil, &s.Fbar})
}
