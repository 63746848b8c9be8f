// Package freeform reads the files of the old Fortran suites: a title, a header
// that is taken by position, and rows of numbers parted by blanks or commas.
package freeform

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// AfterTitle returns up to limit lines after a title, which may be blank.
func AfterTitle(f textfile.File, limit int) []textfile.Line {
	lines := f.Lines(limit)
	if len(lines) == 0 {
		return lines
	}
	// After a blank line, one or two whole numbers are the header and no title.
	isHeader := Integers(lines, 0, 1) != nil && lines[0].Fields(3).Width() <= 2
	if lines[0].Number > 1 && isHeader {
		return lines
	}
	return lines[1:]
}

// Title returns the file's title, or nothing if it is blank.
func Title(f textfile.File) string {
	all := f.Lines(2)
	if len(all) > len(AfterTitle(f, 2)) {
		return textfile.Unquote(all[0].Text)
	}
	return ""
}

// Integers returns the first n whole numbers of line i, or nil.
func Integers(lines []textfile.Line, i, n int) []int {
	if i < 0 || i >= len(lines) {
		return nil
	}
	row := lines[i].Fields(n + 1)
	values := make([]int, n)
	for j := range values {
		var ok bool
		values[j], ok = textfile.Integer(row.Cell(j))
		if !ok {
			return nil
		}
	}
	return values
}

// Span returns the first two whole numbers of line i as a range.
func Span(lines []textfile.Line, i int) (fishref.Range, bool) {
	ends := Integers(lines, i, 2)
	if ends == nil {
		return fishref.Range{}, false
	}
	return fishref.Range{First: ends[0], Last: ends[1]}, true
}

// LoneInteger returns the whole number that is all of the first line.
func LoneInteger(lines []textfile.Line) (int, bool) {
	first := Integers(lines, 0, 1)
	if first == nil || len(lines) < 2 || lines[0].Fields(2).Width() > 1 {
		return 0, false
	}
	return first[0], true
}

// Block reads rows of numbers line by line, so that a short row cannot shift those
// after it. Any negative value is missing. It returns the lines that follow too.
func Block(
	c *found.Content, f textfile.File, lines []textfile.Line, height, width int,
) (values [][]float64, rest []textfile.Line, err error) {
	var rows []textfile.Row
	surplus := false
	for ; len(lines) > 0 && len(rows) < height; lines = lines[1:] {
		row := lines[0].Fields(width)
		if len(row.Cells) == 0 { // a comment
			continue
		}
		if len(row.Cells) < width {
			return nil, nil, f.Errorf(row.Line, len(row.Cells)+1,
				"the row is short: it has %d values, and the header declares %d", len(row.Cells), width)
		}
		next := row.Cells[width:min(len(row.Cells), width+2)] // numbers further on are in a remark
		surplus = surplus || slices.ContainsFunc(next, textfile.IsNumber)
		rows = append(rows, textfile.Row{Line: row.Line, Cells: slices.Clone(row.Cells[:width])})
	}
	if len(rows) < height {
		lastLine := strings.Count(strings.TrimSpace(f.Text), "\n") + 1
		return nil, nil, f.Errorf(lastLine, 0,
			"too few rows: the file ends after %d of the %d that its header declares", len(rows), height)
	}
	if surplus {
		c.Note(fishref.NoteLeftOut,
			"%s has rows with more than the %d values that its header declares; the rest were not read",
			path.Base(f.Name), width)
	}

	numbers, err := f.Numbers(rows, ' ')
	if err != nil {
		return nil, nil, err
	}
	for _, row := range rows {
		xs := make([]float64, width)
		for i := range xs {
			xs[i], err = numbers.Parse(row, i)
			if err != nil {
				return nil, nil, err
			}
		}
		values = append(values, xs)
	}
	clearNegatives(c, f, values)
	return values, lines, nil
}

func clearNegatives(c *found.Content, f textfile.File, values [][]float64) {
	var largest float64
	for _, row := range values {
		for _, x := range row {
			if x > largest {
				largest = x
			}
		}
	}
	var rounded, odd bool
	for _, row := range values {
		for i, x := range row {
			switch {
			case !(x < 0):
			case textfile.IsCode(x):
				row[i] = math.NaN()
			case found.IsRounding(x, largest):
				row[i] = 0
				rounded = true
			default:
				row[i] = math.NaN()
				odd = true
			}
		}
	}
	if rounded {
		c.Note(fishref.NoteCapped, "%s has values below zero by no more than rounding, which are taken as zero",
			path.Base(f.Name))
	}
	if odd {
		c.Note(fishref.NoteAssumed, "%s has negative values, which are taken as missing", path.Base(f.Name))
	}
}

// NoteRest notes the first of some unread lines that begins with a number. Lines
// of text after the data are remarks.
func NoteRest(c *found.Content, f textfile.File, rest []textfile.Line, declared string) {
	i := slices.IndexFunc(rest, func(l textfile.Line) bool { return textfile.IsNumber(l.Fields(1).Cell(0)) })
	if i >= 0 {
		c.Note(fishref.NoteLeftOut, "%s goes on past %s that its header declares; from line %d on it was not read",
			path.Base(f.Name), declared, rest[i].Number)
	}
}

// Columns returns the series of rows that each begin with a year.
func Columns(f textfile.File, rows [][]float64) ([]fishref.Series, error) {
	slices.SortStableFunc(rows, func(a, b []float64) int { return cmp.Compare(a[0], b[0]) })
	columns := make([]fishref.Series, len(rows[0])-1)
	for i, row := range rows {
		year := row[0]
		if year != math.Round(year) || year > check.MaxYear || (i > 0 && year == rows[i-1][0]) {
			return nil, f.Errorf(0, 1, "%g is not a year, or is there twice", year)
		}
		for j, x := range row[1:] {
			if !math.IsNaN(x) {
				columns[j].Years = append(columns[j].Years, int(year))
				columns[j].Values = append(columns[j].Values, x)
			}
		}
	}
	return columns, nil
}
