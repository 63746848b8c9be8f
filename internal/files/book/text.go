package book

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
)

// maxSpan bounds the cells of a table with its gaps, since two cells can span a vast one.
const maxSpan = 20_000_000

// A Page is the cells of a sheet, to be written out as lines of text parted by tabs.
// Each row is on the line of its own number.
type Page struct {
	// place names the workbook and the sheet.
	place string
	rows  [][]Cell
	// first and last are the columns that the table spans.
	first, last int
}

// NewPage checks the cells of the sheet at a place. It takes them over.
func NewPage(place string, cells []Cell) (Page, error) {
	p := Page{place: place}
	if len(cells) > MaxCells {
		return Page{}, check.TooLarge("%s: the sheet has more than %d cells", place, MaxCells)
	}
	cells = slices.DeleteFunc(cells, func(c Cell) bool { return c.Text != "" && strings.TrimSpace(c.Text) == "" })
	from := 0
	for i, c := range cells {
		isOnSheet := c.Row >= 1 && c.Row <= MaxRows && c.Column >= 1 && c.Column <= MaxColumns
		if !isOnSheet || (i > 0 && compare(cells[i-1], c) >= 0) {
			return Page{}, check.Invalid("%s: the cell in row %d and column %d is out of its place",
				place, c.Row, c.Column)
		}
		if i+1 == len(cells) || cells[i+1].Row != c.Row {
			p.rows = append(p.rows, cells[from:i+1])
			from = i + 1
		}
	}
	p.findSpan()
	if len(p.rows)*(p.last-p.first+1) > maxSpan {
		return Page{}, check.TooLarge("%s: its %d rows reach to column %s, which spans more than %d cells",
			place, len(p.rows), ColumnName(p.last), maxSpan)
	}
	return p, nil
}

func compare(a, b Cell) int {
	return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
}

// findSpan leaves out the rows of one cell, as a title may stand anywhere.
func (p *Page) findSpan() {
	for _, row := range p.rows {
		if len(row) > 1 {
			p.first = min(cmp.Or(p.first, MaxColumns), row[0].Column)
			p.last = max(p.last, row[len(row)-1].Column)
		}
	}
}

// IsEmpty reports whether the sheet holds nothing.
func (p Page) IsEmpty() bool { return len(p.rows) == 0 }

// Table returns the sheet as a delimited table. The mark is that of the numbers that
// are stored as text, if the user gave it.
func (p Page) Table(name string, mark textfile.Decimal) (textfile.File, error) {
	return p.file(name, mark, func(_, _ int) string { return "" })
}

// FreeForm returns the sheet for a format that takes values in their order and not by
// their columns. A gap among numbers is written out, lest it shift those after it.
func (p Page) FreeForm(name string, mark textfile.Decimal) (textfile.File, error) {
	return p.file(name, mark, func(i, column int) string {
		row := p.rows[i]
		isInside := column > row[0].Column || p.lacksFirstValues(i, column)
		if isNumber(row[0]) && isInside && column < row[len(row)-1].Column {
			return "NA"
		}
		return ""
	})
}

// lacksFirstValues tells a row with gaps at its start from one that is indented: it
// ends where a row beside it does, and that row has the column.
func (p Page) lacksFirstValues(i, column int) bool {
	const widestHeader = 2 // the years or the ages
	end := func(row []Cell) int { return row[len(row)-1].Column }
	for _, step := range []int{-1, 1} {
		const farthest = 100 // rows, which bounds the search
		for j := i + step; j >= 0 && j < len(p.rows) && max(i-j, j-i) <= farthest; j += step {
			other := p.rows[j]
			if end(other) != end(p.rows[i]) {
				break
			}
			if len(other) > widestHeader && isNumber(other[0]) && other[0].Column <= column {
				return true
			}
		}
	}
	return false
}

func isNumber(c Cell) bool { return c.Text == "" || textfile.IsNumber(strings.TrimSpace(c.Text)) }

// file writes the rows, with what gap gives for row i where it has no cell.
func (p Page) file(name string, mark textfile.Decimal, gap func(i, column int) string) (textfile.File, error) {
	f := textfile.File{Name: name, Decimal: mark, Place: p.placeOf}
	var err error
	f.Decimal, err = p.decimalMark(f)
	if err != nil {
		return textfile.File{}, err
	}

	var text strings.Builder
	line := 1
	for i, row := range p.rows {
		text.WriteString(strings.Repeat("\n", row[0].Row-line))
		line = row[0].Row
		start := text.Len()
		for column := p.first; column <= p.last; column++ {
			if column > p.first {
				text.WriteByte('\t')
			}
			if len(row) == 0 || p.columnOf(i, row[0]) != column {
				text.WriteString(gap(i, column))
				continue
			}
			text.WriteString(p.textOf(row[0], f.Decimal))
			row = row[1:]
			if text.Len()-start > textfile.MaxLineBytes || text.Len() > textfile.MaxBytes {
				return textfile.File{}, check.TooLarge("%s: the sheet holds too much text", p.placeOf(line, 0))
			}
		}
	}
	text.WriteByte('\n')
	f.Text = text.String()
	return f, nil
}

// columnOf brings a lone cell that stands outside the table to its first column.
func (p Page) columnOf(i int, c Cell) int {
	if len(p.rows[i]) == 1 && (c.Column < p.first || c.Column > p.last) {
		return p.first
	}
	return c.Column
}

// holdsLines reports whether no row has two cells. Each is then a line of a pasted file.
func (p Page) holdsLines() bool { return p.last == 0 }

var (
	lineEnds = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ", "\x00", "")
	inQuotes = strings.NewReplacer(`"`, `""`, "\t", " ")
)

func (p Page) textOf(c Cell, mark textfile.Decimal) string {
	if c.Text == "" {
		return numberText(c.Number, mark)
	}
	text := lineEnds.Replace(c.Text)
	if p.holdsLines() || !strings.ContainsAny(text, "\t\";") {
		return text
	}
	if strings.HasPrefix(text, "#") { // a comment must stay one
		return strings.NewReplacer("\t", " ", `"`, "'", ";", ",").Replace(text)
	}
	return `"` + inQuotes.Replace(text) + `"`
}

func numberText(x float64, mark textfile.Decimal) string {
	const smallestPlain, largestPlain = 1e-9, 1e21
	style := byte('f')
	if size := math.Abs(x); size < smallestPlain || size > largestPlain {
		style = 'g'
	}
	return strings.Replace(strconv.FormatFloat(x, style, -1, 64), ".", string(cmp.Or(mark, ".")), 1)
}

// decimalMark returns the mark in which to write the true numbers: that of the numbers
// that are stored as text. Where none needs a mark, the readers settle it as in any file.
func (p Page) decimalMark(f textfile.File) (textfile.Decimal, error) {
	if f.Decimal != "" {
		return f.Decimal, nil
	}
	hasFractions := false
	var typed []textfile.Row
	var places []Cell
	for _, row := range p.rows {
		for _, c := range row {
			hasFractions = hasFractions || (c.Text == "" && strings.Contains(numberText(c.Number, "."), "."))
			if strings.ContainsAny(c.Text, ".,") && isNumber(c) {
				typed = append(typed, textfile.Row{Line: len(places), Cells: []string{strings.TrimSpace(c.Text)}})
				places = append(places, c)
			}
		}
	}
	if !hasFractions {
		return "", nil
	}
	f.Place = func(i, _ int) string { return p.cellPlace(places[i].Row, places[i].Column) }
	numbers, err := f.Numbers(typed, '\t')
	return numbers.Decimal, err
}

// placeOf names a line and a field of the text as the spreadsheet does.
func (p Page) placeOf(line, field int) string {
	switch {
	case line <= 0:
		return p.place
	case field <= 0:
		return fmt.Sprintf("%s, row %d", p.place, line)
	case p.holdsLines():
		return fmt.Sprintf("%s, row %d, value %d", p.place, line, field)
	}
	return p.cellPlace(line, p.first+field-1)
}

func (p Page) cellPlace(row, column int) string {
	return fmt.Sprintf("%s, row %d, column %s", p.place, row, ColumnName(column))
}
