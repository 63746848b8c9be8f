// Package yearly interprets a table with a row for each year: a summary,
// stock-recruit pairs, or catch and indices.
package yearly

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/lengths"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// maxCells is below a file's own limit, since a series keeps a year beside each value.
const maxCells = 10_000_000

// A row is a row of the sheet, and the year that it stands for.
type row struct {
	textfile.Row
	year int
}

// Read returns every column that holds numbers, with the role that its header and
// its description suggest. Rivals for a role are settled once all files are read.
func Read(s *sheet.Sheet, want found.Request) (found.Content, error) {
	return ReadDescribed(s, nil, want)
}

// ReadDescribed is [Read] for a table of which some facts are given apart from its rows.
func ReadDescribed(s *sheet.Sheet, facts Facts, want found.Request) (found.Content, error) {
	c := found.Content{Format: found.Yearly, Used: found.Used{YearColumn: true}}
	var err error
	c.Used.Assessment, err = s.ChooseAssessment(want.Assessment)
	if err != nil {
		return found.Content{}, err
	}
	yearColumn, err := findYears(&c, s, want)
	if err != nil {
		return found.Content{}, err
	}
	rows, err := readRows(&c, s, yearColumn)
	if err != nil {
		return found.Content{}, err
	}
	if len(rows)*len(s.Header.Cells) > maxCells {
		return found.Content{}, check.TooLarge("%s: the yearly table has more than %d cells", s.Name, maxCells)
	}
	s.Rows = stats.Map(rows, func(r row) textfile.Row { return r.Row })

	d := newDescriber(s, &c, facts, want)
	isRead := d.isRead
	isRead[yearColumn] = true
	for i, header := range s.Header.Cells {
		if i == yearColumn || header == "" {
			continue
		}
		column := readColumn(s, rows, i)
		c.Columns = append(c.Columns, column)
		d.places = append(d.places, i)
		isRead[i] = column.Series.Len() > 0 || s.NamesStock(i)
		if column.MostlyNumbers && !isRead[i] {
			c.Note(fishref.NoteLeftOut, "the column %q was not read: %v", header, column.Err)
			isRead[i] = true
		}
	}
	if !slices.ContainsFunc(c.Columns, func(column found.Column) bool { return column.Series.Len() > 0 }) {
		return found.Content{}, noNumbers(s, c.Columns)
	}
	if names.IsSheet(s.Name) {
		if err := checkSheet(s, c.Columns, rows, want); err != nil {
			return found.Content{}, err
		}
	}

	if err := d.describe(); err != nil {
		return found.Content{}, err
	}
	s.NoteUnread(func(i int) bool { return isRead[i] })
	return c, nil
}

// noNumbers gives the fault in a column that should have held them, if there is one.
func noNumbers(s *sheet.Sheet, columns []found.Column) error {
	for _, column := range columns {
		if column.Err != nil && column.Match.Fit >= names.Qualified {
			return column.Err
		}
	}
	return s.Errorf(s.Header.Line, 0, "the file is in no known format: no column holds numbers by year")
}

// findYears returns the column of years, or -1 if the rows are only numbered.
func findYears(c *found.Content, s *sheet.Sheet, want found.Request) (int, error) {
	if want.YearColumn != "" {
		isWanted := func(header string) bool { return names.Squash(header) == names.Squash(want.YearColumn) }
		i := slices.IndexFunc(s.Header.Cells, isWanted)
		if i < 0 {
			return i, s.Errorf(s.Header.Line, 0, "there is no column %q; the columns are %q",
				want.YearColumn, s.Header.Cells)
		}
		if slices.Contains(sheet.YearClassKeys, s.Keys[i]) {
			c.Note(fishref.NoteAssumed,
				"the rows are year classes; if each recruitment stands beside its parent SSB, set Paired")
		}
		return i, nil
	}
	if i, err := s.Only("the year", sheet.YearKeys...); i >= 0 || err != nil {
		return i, err
	}
	if i := s.Column(sheet.YearClassKeys...); i >= 0 {
		c.Paired = true
		c.Note(fishref.NoteAssumed,
			"the rows are headed %q, so each recruitment is taken to stand beside its parent SSB", s.Header.Cells[i])
		return i, nil
	}

	year, ok := sheet.PlainYear(s.Rows[0].Cell(0))
	if ok && sheet.IsCalendarYear(year) && names.Column(s.Header.Cell(0), "").Fit < names.Qualified {
		return 0, nil
	}
	if labels, ok := sheet.Across(s.Header.Cells); ok && labels.AreYears && sheet.KnownNames(s.Header, want) == 0 {
		return -1, sheet.OnlyYears(s.File, s.Header)
	}
	if sheet.KnownNames(s.Header, want) == 0 {
		return -1, s.Errorf(s.Header.Line, 0,
			"the file is in no known format: the header %.80q names no year, SSB, recruits, catch or index; "+
				"set Columns", s.Header.Cells)
	}
	c.Note(fishref.NoteAssumed, "%s has no column of years, so its rows are taken as consecutive years from 1",
		path.Base(s.Name))
	return -1, nil
}

// readRows returns the rows in order of year.
func readRows(c *found.Content, s *sheet.Sheet, yearColumn int) ([]row, error) {
	all := s.Rows
	if yearColumn >= 0 {
		var err error
		all, err = s.Keyed(yearColumn, "a year", sheet.IsYear)
		if err != nil {
			return nil, err
		}
	}

	// One row more than the limit shows a repeated year or too many.
	all = all[:min(len(all), check.MaxYears+1)]
	rows := make([]row, len(all))
	for i, r := range all {
		if err := s.Aligned(r); err != nil {
			// In SAG's downloads a stray comma shifts only the free text at the end.
			if s.Column("assessmentkey") < 0 {
				return nil, err
			}
			c.Note(fishref.NoteInconsistent,
				"rows of %s have more or fewer cells than its header, so its last columns may be shifted",
				path.Base(s.Name))
		}
		rows[i] = row{Row: r, year: i + 1}
		if yearColumn >= 0 {
			rows[i].year, _ = sheet.Year(r.Cell(yearColumn))
		}
	}

	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.year, b.year) })
	for i, r := range rows[1:] {
		if r.year == rows[i].year {
			return nil, s.Errorf(r.Line, yearColumn+1, "%d was given before, on line %d%s",
				r.year, rows[i].Line, s.SplitBy(rows[i].Row, r.Row)+lengths.Hint(s))
		}
	}
	years := fishref.Range{First: rows[0].year, Last: rows[len(rows)-1].year}
	return rows, check.In(s.Name, atage.CheckExtent(fishref.Range{}, years))
}

func readColumn(s *sheet.Sheet, rows []row, i int) found.Column {
	header := s.Header.Cells[i]
	caption := strings.Join(stats.Map(s.Captions, func(r textfile.Row) string { return r.Cell(i) }), " ")
	column := found.Column{
		Name:   header,
		File:   s.Name,
		Match:  names.Column(header, caption),
		Age:    names.Age(header + " " + caption),
		Ages:   names.Span(header + " " + caption),
		Tonnes: names.Tonnes(header + " " + caption),
	}

	cells := make([]found.Cell, 0, len(rows))
	signed := false
	for _, r := range rows {
		x, err := s.Parse(r.Row, i)
		if err != nil {
			column.Err = err
			const sampled = 5 // different cells
			column.MostlyNumbers = slices.ContainsFunc(s.Distinct(i, sampled), textfile.IsNumber)
			return column
		}
		cells = append(cells, found.NewCell(0, r.year, r.Row, i, x))
		signed = signed || (x < 0 && !textfile.IsCode(x))
	}

	// In a column with other negative values, -1 is a value too.
	if signed {
		column.Series = seriesOf(cells)
	}
	var remarks found.Content
	column.Err = remarks.Amounts(s.File, strconv.Quote(header), cells)
	column.Notes = remarks.Notes
	if column.Err == nil {
		column.Amounts = seriesOf(cells)
	}
	if !signed {
		column.Series = column.Amounts
	}
	return column
}

func seriesOf(cells []found.Cell) fishref.Series {
	var s fishref.Series
	for _, cell := range cells {
		if !math.IsNaN(cell.Value) {
			s.Years = append(s.Years, int(cell.Year))
			s.Values = append(s.Values, cell.Value)
		}
	}
	return s
}
