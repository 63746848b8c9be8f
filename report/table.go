package report

import (
	"encoding/csv"
	"io"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Cell is text, or a number and the way to show it.
type Cell struct {
	Text string
	// Value is a number's, in full for CSV. It is the zero Value for text.
	Value fishref.Value
}

// Word returns a cell of text.
func Word(text string) Cell { return Cell{Text: text} }

// Number returns a cell that shows four significant figures, or a whole number
// in full.
func Number(x float64) Cell { return Optional(fishref.Defined(x)) }

// Optional is [Number] for a value that may be undefined.
func Optional(v fishref.Value) Cell {
	if x, ok := v.Get(); ok {
		return Cell{Text: format.Number(x), Value: v}
	}
	return Cell{Text: "undefined", Value: fishref.Undefined(v.Reason())}
}

// Row returns a row of a name and then numbers.
func Row(name string, numbers ...float64) []Cell {
	return append([]Cell{Word(name)}, stats.Map(numbers, Number)...)
}

func (c Cell) isNumber() bool { return c.Value != fishref.Value{} }

// A Table is rows of cells under a header.
type Table struct {
	// Name suits a file, as in "reference-points".
	Name, Title string
	Header      []string
	Rows        [][]Cell
}

// Save creates a file in the format of the path's extension.
func (t Table) Save(path string) error { return save(path, t.Write) }

// Write writes the table as aligned text, Markdown or CSV. CSV has no title, has
// numbers in full and NA for undefined, and puts an apostrophe before any text
// that a spreadsheet would run as a formula.
func (t Table) Write(w io.Writer, format Format) error {
	isRagged := slices.ContainsFunc(t.Rows, func(row []Cell) bool { return len(row) != len(t.Header) })
	if w == nil || len(t.Header) == 0 || isRagged {
		return check.Invalid("the table %q needs a writer, a header, and a cell in every row for each column", t.Name)
	}
	var out string
	switch format {
	case CSV:
		return csv.NewWriter(w).WriteAll(t.texts(csvText))
	case Text:
		out = t.aligned()
	case Markdown:
		out = t.markdown()
	default:
		return check.Invalid("a table's format is txt, md or csv, not %q", format)
	}
	_, err := io.WriteString(w, out)
	return err
}

// texts returns the header and then the rows, with each cell as show writes it.
func (t Table) texts(show func(Cell) string) [][]string {
	header := stats.Map(t.Header, Word)
	texts := [][]string{stats.Map(header, show)}
	for _, row := range t.Rows {
		texts = append(texts, stats.Map(row, show))
	}
	return texts
}

func (t Table) isNumeric(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[column].isNumber() })
}
