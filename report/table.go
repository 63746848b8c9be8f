package report

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/newfile"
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
		return Cell{format.Number(x), v}
	}
	return Cell{"undefined", fishref.Undefined(v.Reason())}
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
func (t Table) Save(path string) error {
	var content bytes.Buffer
	if err := t.Write(&content, formatOf(path)); err != nil {
		return err
	}
	return newfile.Write(path, content.Bytes())
}

// Write writes the table as aligned text, Markdown or CSV. CSV has no title, has
// numbers in full and NA for undefined, and puts an apostrophe before any text
// that a spreadsheet would run as a formula.
func (t Table) Write(w io.Writer, format Format) error {
	if w == nil || len(t.Header) == 0 || slices.ContainsFunc(t.Rows, func(row []Cell) bool { return len(row) != len(t.Header) }) {
		return check.Invalid("the table %q needs a writer, a header, and a cell in every row for each column", t.Name)
	}
	rows := append([][]Cell{stats.Map(t.Header, Word)}, t.Rows...)
	texts := func(show func(Cell) string) [][]string {
		return stats.Map(rows, func(row []Cell) []string { return stats.Map(row, show) })
	}
	var out string
	switch format {
	case CSV:
		return csv.NewWriter(w).WriteAll(texts(csvText))
	case Text:
		out = t.aligned(texts(func(c Cell) string { return plain(c.Text) }))
	case Markdown:
		out = t.markdown(texts(func(c Cell) string {
			if c.Value.IsDefined() && strings.Trim(c.Text, "0123456789.e+-") == "" {
				return c.Text
			}
			return markdownText(c.Text)
		}))
	default:
		return check.Invalid("a table's format is txt, md or csv, not %q", format)
	}
	_, err := io.WriteString(w, out)
	return err
}

func (t Table) isNumeric(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[column].isNumber() })
}

func csvText(c Cell) string {
	text := plain(c.Text)
	switch x, ok := c.Value.Get(); {
	case ok:
		if size := math.Abs(x); size >= 1 && size < 1e15 {
			return strconv.FormatFloat(x, 'f', -1, 64)
		}
		return strconv.FormatFloat(x, 'g', -1, 64)
	case c.isNumber():
		return "NA"
	case strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0:
		return "'" + text
	}
	return text
}

func markdownText(s string) string {
	var out strings.Builder
	for _, r := range plain(s) {
		switch {
		case strings.ContainsRune("<>&", r):
			out.WriteString(map[rune]string{'<': "&lt;", '>': "&gt;", '&': "&amp;"}[r])
		case strings.ContainsRune("\\`*_[]|~$#", r):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

func (t Table) markdown(rows [][]string) string {
	var out strings.Builder
	if t.Title != "" {
		out.WriteString("### " + markdownText(t.Title) + "\n\n")
	}
	rule := make([]string, len(t.Header))
	for j := range rule {
		if rule[j] = "---"; t.isNumeric(j) {
			rule[j] = "---:"
		}
	}
	for _, row := range slices.Insert(rows, 1, rule) {
		out.WriteString("| " + strings.Join(row, " | ") + " |\n")
	}
	return out.String()
}

func (t Table) aligned(rows [][]string) string {
	for j := range t.Header {
		width, right := slices.Max(stats.Map(rows, func(row []string) int { return utf8.RuneCountInString(row[j]) })), t.isNumeric(j)
		for _, row := range rows {
			if padding := strings.Repeat(" ", width-utf8.RuneCountInString(row[j])); right {
				row[j] = padding + row[j]
			} else {
				row[j] += padding
			}
		}
	}
	var out strings.Builder
	if t.Title != "" {
		out.WriteString(plain(t.Title) + "\n\n")
	}
	for _, row := range rows {
		out.WriteString(strings.TrimRight(strings.Join(row, "  "), " ") + "\n")
	}
	return out.String()
}
