package stock

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/internal/textfile"
)

// A yearRow is a row and the year that it stands for.
type yearRow struct {
	textfile.Row
	year int
}

// yearly reads a table with a row for each year: a summary, stock-recruit pairs,
// or catch and indices.
func (r *reader) yearly(s sheet) error {
	r.Format = FormatYearly
	if err := r.chooseAssessment(&s); err != nil {
		return err
	}
	rows, yearColumn, err := r.yearRows(s)
	if err != nil {
		return err
	}
	before := len(r.Columns)
	for i, name := range s.header.Cells {
		if i == yearColumn || name == "" {
			continue
		}
		if series, err := readColumn(s, rows, i, s.Parse); err == nil && series.Len() > 0 {
			r.Columns = append(r.Columns, Column{name, withoutCodes(series)})
		} else if err != nil && textfile.IsNumber(rows[0].Cell(i)) {
			r.note(fishref.NoteLeftOut, "the column %q was not read: %v", name, err)
		}
	}
	for _, k := range seriesKinds {
		if err := r.summaryColumn(s, rows, k); err != nil {
			return err
		}
	}
	if len(r.Columns) == before {
		return s.Errorf(s.header.Line, 0, "the file is in no known format: no column holds numbers by year")
	}
	r.sagColumns(s, rows[0].Row)
	return nil
}

// chooseAssessment keeps the rows of one assessment in a SAG download.
func (r *reader) chooseAssessment(s *sheet) error {
	key := s.column("assessmentkey")
	if key < 0 {
		return nil
	}
	keys := slices.Compact(slices.Sorted(slices.Values(stats.Map(s.rows, func(row textfile.Row) string { return row.Cell(key) }))))
	if len(keys) == 1 && r.options.Assessment == "" {
		return nil
	}
	if !slices.Contains(keys, r.options.Assessment) {
		return s.Errorf(s.header.Line, key+1, "the file holds %d assessments; set Assessment to one of its keys, such as %q", len(keys), keys[:min(len(keys), 10)])
	}
	s.rows = slices.DeleteFunc(s.rows, func(row textfile.Row) bool { return row.Cell(key) != r.options.Assessment })
	return nil
}

func (s sheet) named(name string) (int, error) {
	i := slices.IndexFunc(s.header.Cells, func(h string) bool { return squash(h) == squash(name) })
	if i < 0 {
		return i, s.Errorf(s.header.Line, 0, "there is no column %q; the columns are %q", name, s.header.Cells)
	}
	return i, nil
}

func (r *reader) yearColumn(s sheet) (int, error) {
	if name := r.options.Columns.Year; name != "" {
		return s.named(name)
	}
	if i := s.column(yearKeys...); i >= 0 {
		return i, nil
	}
	if i := s.column(yearClassKeys...); i >= 0 {
		r.Paired = true
		r.note(fishref.NoteAssumed, "the rows are headed %q, so each recruitment is taken to stand beside its parent SSB", s.header.Cells[i])
		return i, nil
	}
	_, isSeries := seriesNamed(s.keys[0])
	if year, ok := plainYear(s.rows[0].Cell(0)); ok && !isSeries && year >= 1800 && year <= 2200 {
		return 0, nil
	}
	if r.score(s.header) == 0 {
		return -1, s.Errorf(s.header.Line, 0, "the file is in no known format: the header %.80q names no year, SSB, recruits, catch or index; set Columns", s.header.Cells)
	}
	r.note(fishref.NoteAssumed, "%s has no column of years, so its rows are taken as consecutive years from 1", path.Base(s.Name))
	return -1, nil
}

func (r *reader) yearRows(s sheet) (rows []yearRow, column int, err error) {
	if column, err = r.yearColumn(s); err != nil {
		return nil, 0, err
	}
	all := s.rows
	if column >= 0 {
		if all, err = r.keyed(s, column, "a year", isYear); err != nil {
			return nil, 0, err
		}
	}
	for i, row := range all {
		// In SAG's downloads a stray comma shifts only the free text at the end.
		if err := s.aligned(row); err != nil && s.column("assessmentkey") < 0 {
			return nil, 0, err
		} else if err != nil {
			r.note(fishref.NoteInconsistent, "rows of %s have more or fewer cells than its header, so its last columns may be shifted", path.Base(s.Name))
		}
		year := i + 1
		if column >= 0 {
			year, _ = yearOf(row.Cell(column))
		}
		rows = append(rows, yearRow{row, year})
	}
	if len(rows) == 0 {
		return nil, 0, s.Errorf(s.header.Line, 0, "the table has a header, but no data")
	}
	slices.SortStableFunc(rows, func(a, b yearRow) int { return cmp.Compare(a.year, b.year) })
	for i, row := range rows[1:] {
		if row.year == rows[i].year {
			return nil, 0, s.Errorf(row.Line, column+1, "%d was given before, on line %d", row.year, rows[i].Line)
		}
	}
	return rows, column, check.In(s.Name, validateExtent(fishref.Range{}, fishref.Range{First: rows[0].year, Last: rows[len(rows)-1].year}))
}

func readColumn(s sheet, rows []yearRow, column int, parse func(textfile.Row, int) (float64, error)) (fishref.Series, error) {
	var series fishref.Series
	for _, row := range rows {
		x, err := parse(row.Row, column)
		if err != nil {
			return series, err
		}
		if !math.IsNaN(x) {
			series.Years, series.Values = append(series.Years, row.year), append(series.Values, x)
		}
	}
	return series, nil
}

// withoutCodes drops codes for missing, unless the column has other negatives.
func withoutCodes(s fishref.Series) fishref.Series {
	var out fishref.Series
	for i, x := range s.Values {
		if x >= 0 {
			out.Years, out.Values = append(out.Years, s.Years[i]), append(out.Values, x)
		} else if !textfile.IsCode(x) {
			return s
		}
	}
	return out
}

func (r *reader) summaryColumn(s sheet, rows []yearRow, k seriesKind) (err error) {
	i := s.column(k.names...)
	if name := k.column(r.options.Columns); name != "" {
		i, _ = s.named(name) // another file of the set may have it; reconcile checks
	} else if i >= 0 && slices.Contains(s.keys[i+1:], s.keys[i]) {
		r.note(fishref.NoteLeftOut, "more than one column could be %s, and none was taken for it; set Columns.%s", k.label, k.label)
		return nil
	}
	if i < 0 {
		return nil
	}
	series, err := readColumn(s, rows, i, s.Amount)
	if err != nil || series.Len() == 0 {
		return err
	}
	target := k.series(&r.Summary)
	if target.Len() > 0 && !slices.Equal(target.Values, series.Values) {
		return s.Errorf(s.header.Line, i+1, "another file in the folder has %s too; name one file", k.label)
	}
	*target = series
	caption := s.header.Cells[i]
	for _, row := range s.captions {
		caption += " " + row.Cell(i)
	}
	switch k.label {
	case "Recruits":
		r.RecruitAge = cmp.Or(ageIn(strings.ReplaceAll(caption, "_", " ")), r.RecruitAge)
	case "Fbar":
		r.Fbar = cmp.Or(spanIn(caption), r.Fbar)
	}
	return nil
}

// sagColumns reads what SAG repeats on every row, and moves a stock size that is
// no SSB to the index.
func (r *reader) sagColumns(s sheet, row textfile.Row) {
	text := func(names ...string) string {
		return row.Cell(slices.IndexFunc(s.header.Cells, func(h string) bool { return slices.Contains(names, squash(h)) }))
	}
	if age, ok := textfile.Integer(text("recage", "recruitmentage", "recruitage")); ok {
		r.RecruitAge = &age
	}
	r.Fbar, r.Name = cmp.Or(spanIn(text("fage")), r.Fbar), cmp.Or(r.Name, text("fishstock", "code"))
	description := text("stocksizedescription")
	isSSB := squash(description) == "ssb" || strings.HasPrefix(squash(description), "spawning") || (description == "" && r.Summary.Recruits.Len() > 0)
	if s.column("stocksize") >= 0 && s.column("ssb") < 0 && !isSSB && r.options.Columns.SSB == "" && r.Summary.Index.Len() == 0 {
		r.Summary.Index, r.Summary.SSB = r.Summary.SSB, fishref.Series{}
		r.note(fishref.NoteAssumed, "StockSize is not described as SSB, so it is read as an index; set Columns.SSB if it is SSB")
	}
	if pressure := text("fishingpressuredescription"); pressure != "" && squash(pressure) != "f" && r.options.Columns.Fbar == "" {
		r.Summary.Fbar = fishref.Series{}
		r.note(fishref.NoteLeftOut, "FishingPressure is described as %q, so it is not read as Fbar", pressure)
	}
}
