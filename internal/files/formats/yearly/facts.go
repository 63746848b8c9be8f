package yearly

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A Fact is something that is said once of a whole table, such as its Fbar ages.
type Fact struct{ Name, Value string }

// Facts are matched by name, without regard to case or punctuation.
type Facts []Fact

// Text returns the first value under any of some squashed names, or nothing.
func (facts Facts) Text(keys ...string) string {
	for _, f := range facts {
		if slices.Contains(keys, names.Squash(f.Name)) && !textfile.IsMissing(f.Value) {
			return f.Value
		}
	}
	return ""
}

// repeated returns the columns that say the same on every row that says anything.
func (d *describer) repeated() (facts Facts) {
	// A stray separator shifts the cells after it.
	isShifted := func(r textfile.Row) bool { return d.sheet.Aligned(r) != nil }
	rows := slices.DeleteFunc(slices.Clone(d.sheet.Rows), isShifted)
	for i, header := range d.sheet.Header.Cells {
		if value, ok := onlyValue(rows, i); ok {
			facts = append(facts, Fact{Name: header, Value: value})
		}
	}
	return facts
}

func onlyValue(rows []textfile.Row, column int) (value string, ok bool) {
	for _, row := range rows {
		cell := row.Cell(column)
		switch {
		case textfile.IsMissing(cell):
		case value == "":
			value = cell
		case cell != value:
			return "", false
		}
	}
	return value, value != ""
}

// number reads a fact's value under the file's decimal mark.
func (d *describer) number(text string) (float64, bool) {
	x, err := d.sheet.Parse(textfile.Row{Cells: []string{text}}, 0)
	return x, err == nil && !math.IsNaN(x)
}
