package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A table has a column of years, in which a year may come many times.
type table struct {
	sheet.Sheet
	// isOnlyCopy says that package stock cannot read the path: it is a pipe, or JSON of columns.
	isOnlyCopy bool
	// year is the column of years, or -1. years has each row's, once the rows are chosen.
	year  int
	years []int
	// read lists the columns that have been used.
	read []int
	// namedStock says that -assessment chose an object of an R file.
	namedStock bool
}

// tableFlags are the shared flags about data that every table takes.
var tableFlags = []string{"year-column", "last-year", "decimal", "sheet", "assessment"}

// readTable returns the table that the path holds, or why there is none.
func (p *program) readTable() (*table, error) {
	if len(p.Paths) == 0 {
		return nil, errors.New("give the path of the table; the built-in data are only a yearly index")
	}
	d, err := decode(p.Paths[0], p.Reading)
	if err != nil {
		return nil, err
	}
	named := p.Reading.Columns
	s, err := sheet.Find(d.File, found.Request{
		YearColumn: named.Year,
		Columns:    map[names.Role]string{names.Catch: named.Catch, names.Index: named.Index},
	})
	if err != nil {
		return nil, err
	}
	s.Notes = d.notes.Merge(s.Notes)
	t := &table{Sheet: s, isOnlyCopy: d.isOnlyCopy, namedStock: d.usedAssessment}
	t.year = t.Column(sheet.YearKeys...)
	if named.Year != "" {
		t.year, _ = t.named(named.Year) // chooseRows reports a failure
		t.read = nil
	}
	if !d.usedSheet && p.Reading.Sheet != "" {
		t.Notes = t.Notes.With(fishref.NoteLeftOut, "-sheet is not used, as the file is no workbook")
	}
	return t, nil
}

// chooseRows keeps those of the stock and the years that the flags ask for.
func (p *program) chooseRows(t *table) error {
	p.Labels.Stock = cmp.Or(p.Labels.Stock, names.Stem(p.Paths[0]))
	if !t.namedStock {
		hasNames, err := t.ChooseAssessment(p.Reading.Assessment)
		if err != nil {
			return err
		}
		if !hasNames {
			p.Unused("the table names no stocks", "assessment")
		}
	}
	year, err := t.find(wanted{what: "year", header: p.Reading.Columns.Year, keys: sheet.YearKeys})
	if err != nil {
		return err
	}
	if year == t.Column(sheet.YearKeys...) {
		p.Unused("that column is taken for the year anyway", "year-column")
	}
	rows, err := t.Keyed(year, "a year", sheet.IsYear)
	if err != nil {
		return err
	}

	t.Rows = nil
	for _, row := range rows {
		if err := t.Aligned(row); err != nil {
			return err
		}
		y, _ := sheet.Year(row.Cell(year))
		if last := p.Reading.LastYear; last == 0 || y <= last {
			t.Rows = append(t.Rows, row)
			t.years = append(t.years, y)
		}
	}
	if len(t.Rows) == 0 {
		return t.Errorf(0, 0, "every row is after %d", p.Reading.LastYear)
	}
	if len(t.Rows) == len(rows) {
		p.Unused("no year is later", "last-year")
	}
	p.noteIdleDecimal(t)
	return nil
}

// noteIdleDecimal notes a decimal mark that the numbers would have shown by themselves.
func (p *program) noteIdleDecimal(t *table) {
	if !p.Given("decimal") {
		return
	}
	unmarked := t.File
	unmarked.Decimal = ""
	s, err := sheet.Find(unmarked, found.Request{})
	if err == nil && s.Guessed == "" && cmp.Or(s.Decimal, t.Decimal) == t.Decimal {
		p.Unused("the table can be read only one way", "decimal")
	}
}

// A wanted column is known by the header that its flag gives, or else by one of some keys.
type wanted struct {
	what, header string
	keys         []string
}

func (t *table) find(w wanted) (int, error) {
	if w.header != "" {
		return t.named(w.header)
	}
	column, err := t.Only("the "+w.what, w.keys...)
	if err != nil {
		return -1, err
	}
	if column < 0 {
		return -1, t.Errorf(t.Header.Line, 0, "no column is known as the %s; set -%s-column to one of %q",
			w.what, w.what, t.Header.Cells)
	}
	return column, t.use(column)
}

// named finds a header as it is spelt, or else whatever its case, punctuation and units.
func (t *table) named(header string) (int, error) {
	for _, spelling := range []func(string) string{strings.TrimSpace, names.Squash, names.Key} {
		matches := func(cell string) bool { return cell != "" && spelling(cell) == spelling(header) }
		column := slices.IndexFunc(t.Header.Cells, matches)
		if column < 0 {
			continue
		}
		if slices.ContainsFunc(t.Header.Cells[column+1:], matches) {
			return -1, t.Errorf(t.Header.Line, 0, "more than one column could be %q", header)
		}
		return column, t.use(column)
	}
	return -1, t.Errorf(t.Header.Line, 0, "there is no column %q; the headers are %q", header, t.Header.Cells)
}

func (t *table) use(column int) error {
	if slices.Contains(t.read, column) {
		return fmt.Errorf("the column %q is given two parts to play", t.Header.Cell(column))
	}
	t.read = append(t.read, column)
	return nil
}

// notes returns those of the reading, which must be over.
func (t *table) notes() fishref.Notes {
	t.NoteUnread(func(column int) bool { return slices.Contains(t.read, column) || t.NamesStock(column) })
	return t.Notes
}

// numbers reads a column. A missing value is NaN, as is a code for one.
func (t *table) numbers(column int, isCode func(float64) bool) ([]float64, error) {
	values := make([]float64, len(t.Rows))
	for i, row := range t.Rows {
		x, err := t.Parse(row, column)
		if err != nil {
			return nil, err
		}
		if isCode(x) {
			t.Notes = t.Notes.With(fishref.NoteAssumed, "%g is taken as missing in %q", x, t.Header.Cell(column))
			x = math.NaN()
		}
		values[i] = x
	}
	return values, nil
}

// amounts reads a column that cannot be negative.
func (t *table) amounts(column int) ([]float64, error) {
	if err := t.refuseChangeOfUnit(column); err != nil {
		return nil, err
	}
	values, err := t.numbers(column, textfile.IsCode)
	if i := slices.IndexFunc(values, func(x float64) bool { return x < 0 }); i >= 0 {
		return nil, t.Errorf(t.Rows[i].Line, column+1, "%q cannot be negative, and is %g", t.Header.Cell(column), values[i])
	}
	return values, err
}

// measurements reads a column in which -1 and -9 may be real, as temperatures are.
func (t *table) measurements(column int) ([]float64, error) {
	if err := t.refuseChangeOfUnit(column); err != nil {
		return nil, err
	}
	const highestCode = -99
	return t.numbers(column, func(x float64) bool { return x <= highestCode && textfile.IsCode(x) })
}

// series reads a column of a table that has one row for each year, in any order.
func (t *table) series(w wanted) (fishref.Series, error) {
	column, err := t.find(w)
	if err != nil {
		return fishref.Series{}, err
	}
	values, err := t.amounts(column)
	if err != nil {
		return fishref.Series{}, err
	}
	rowOf := map[int]int{}
	for i, year := range t.years {
		if earlier, isRepeat := rowOf[year]; isRepeat {
			return fishref.Series{}, t.Errorf(t.Rows[i].Line, 0, "the year %d is also on line %d", year, t.Rows[earlier].Line)
		}
		rowOf[year] = i
	}
	var s fishref.Series
	for _, year := range slices.Sorted(slices.Values(t.years)) {
		if x := values[rowOf[year]]; !math.IsNaN(x) {
			s.Years = append(s.Years, year)
			s.Values = append(s.Values, x)
		}
	}
	return s, nil
}
