package textfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
)

// A Line is a line of text and its number, from 1.
type Line struct {
	Number int
	Text   string
}

// Lines returns up to limit lines, trimmed, leaving out those that hold only
// blanks and separators. A negative limit returns all.
func (f File) Lines(limit int) []Line {
	var lines []Line
	if limit < 0 {
		lines = make([]Line, 0, min(strings.Count(f.Text, "\n")+1, MaxLines))
	}
	number := 0
	for text := range strings.Lines(f.Text) {
		if len(lines) == limit {
			break
		}
		number++
		text = strings.TrimSpace(text)
		if !isBlank(text) {
			lines = append(lines, Line{Number: number, Text: text})
		}
	}
	return lines
}

// Errorf returns an invalid-input error at a line and column, which counts
// fields from 1. A zero leaves that part out.
func (f File) Errorf(line, column int, format string, args ...any) error {
	place := f.Name
	if line > 0 {
		place += fmt.Sprintf(", line %d", line)
	}
	if column > 0 {
		place += fmt.Sprintf(", column %d", column)
	}
	if f.Place != nil {
		place = f.Place(line, column)
	}
	return check.Invalid("%s: %s", place, fmt.Sprintf(format, args...))
}

// Unquote trims a title or a name of its quotes and of a spreadsheet's padding.
func Unquote(text string) string { return strings.Trim(text, " \t,;\"'") }

// Fields splits a free-format line that should hold at least n values, up to any
// '#'. Runs of separators count as one. Commas separate values unless the line
// has enough without them, in which case they are part of the numbers.
func (l Line) Fields(n int) Row {
	const separators = " \t;\"\u00a0"
	text := beforeComment(l.Text)
	split := func(at string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(at, r) })
	}
	cells := split(separators)
	if commasSeparate(text, cells, n) {
		return Row{Line: l.Number, Cells: split(separators + ",")}
	}

	kept := cells[:0]
	for _, cell := range cells {
		cell = strings.Trim(cell, ",")
		if cell != "" {
			kept = append(kept, cell)
		}
	}
	return Row{Line: l.Number, Cells: kept}
}

// commasSeparate takes the cells that a line has if its commas are within numbers. That
// is wrong if they are too few, or if one of the first n has a comma at its end.
func commasSeparate(text string, cells []string, n int) bool {
	values := 0
	for _, cell := range cells {
		if cell != "," {
			values++
		}
	}
	if values < n {
		return true
	}
	hasOuterComma := func(cell string) bool { return strings.Trim(cell, ",") != cell }
	isQuoted := strings.Contains(text, `","`)
	return !isQuoted && slices.ContainsFunc(cells[:n], hasOuterComma)
}

func isBlank(text string) bool { return strings.Trim(text, " \t,;\"") == "" }
