package frasyr

import (
	"math"
	"regexp"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// wordedAge is an age before a word that is not in Latin letters, as in 4歳以上.
var wordedAge = regexp.MustCompile(`^([0-9]{1,3}) *\+? *[^\x00-\x7f]`)

func ageOf(label string) (int, bool) {
	if m := wordedAge.FindStringSubmatch(label); m != nil {
		return textfile.Integer(m[1])
	}
	return sheet.Age(label)
}

// A block is a header of years, and some rows that each begin with a label.
type block struct {
	textfile.Numbers
	header textfile.Row
	rows   []textfile.Row
}

// years reads the header. Every row must have a cell for each.
func (b block) years() ([]int, error) {
	var years []int
	for i := 1; i < b.header.Width(); i++ {
		year, ok := sheet.Year(b.header.Cell(i))
		if !ok {
			return nil, b.Errorf(b.header.Line, i+1, "%.40q is not a year", b.header.Cell(i))
		}
		years = append(years, year)
	}
	if len(years) == 0 || len(b.rows) == 0 {
		return nil, b.Errorf(b.header.Line, 0, "the table has no years or no rows; the file may be cut short")
	}
	if len(years) > check.MaxYears || len(b.rows) > check.MaxAges {
		return nil, check.TooLarge("%s, line %d: the table has %d rows of %d years; the limit is %d of %d",
			b.Name, b.header.Line, len(b.rows), len(years), check.MaxAges, check.MaxYears)
	}
	for _, row := range b.rows {
		if len(row.Cells) <= len(years) || row.Width() > len(years)+1 {
			return nil, b.Errorf(row.Line, 0, "the row has %d values and the header %d years; "+
				"the file is cut short, or a number holds a separator", max(row.Width()-1, 0), len(years))
		}
	}
	return years, nil
}

// table reads a block whose rows are ages.
func (b block) table(c *found.Content, what string) (atage.Table, error) {
	years, err := b.years()
	if err != nil {
		return atage.Table{}, err
	}
	var cells []found.Cell
	for _, row := range b.rows {
		age, ok := ageOf(row.Cell(0))
		if !ok {
			return atage.Table{}, b.Errorf(row.Line, 1, "%.40q is not an age", row.Cell(0))
		}
		c.MarksPlusGroup = c.MarksPlusGroup || strings.Contains(row.Cell(0), "+")
		cells, err = b.appendCells(cells, age, years, row)
		if err != nil {
			return atage.Table{}, err
		}
	}
	return c.TableOf(b.File, what, cells)
}

// series reads one row of a block whose rows are no ages.
func (b block) series(c *found.Content, row textfile.Row) (fishref.Series, error) {
	b.rows = []textfile.Row{row}
	years, err := b.years()
	if err != nil {
		return fishref.Series{}, err
	}
	cells, err := b.appendCells(nil, 0, years, row)
	if err != nil {
		return fishref.Series{}, err
	}
	t, err := c.TableOf(b.File, row.Cell(0), cells)
	return t.FirstAge(), err
}

func (b block) appendCells(cells []found.Cell, age int, years []int, row textfile.Row) ([]found.Cell, error) {
	for i, year := range years {
		x, err := b.Parse(row, i+1)
		if err != nil {
			return nil, err
		}
		cells = append(cells, found.NewCell(age, year, row, i+1, x))
	}
	return cells, nil
}

// addIndex keeps an index as a column. It has no role, as it may be of any ages, or of recruits.
func addIndex(c *found.Content, label string, s fishref.Series, f textfile.File) {
	if _, isCount := textfile.Integer(label); isCount {
		label = "index " + label
	}
	if s.Len() > 0 {
		c.AddColumn(label, s, f)
	}
}

func isAmount(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
