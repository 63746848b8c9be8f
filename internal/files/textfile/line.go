package textfile

import (
	"fmt"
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
		if number++; len(lines) == limit {
			break
		}
		if text = strings.TrimSpace(text); !isBlank(text) {
			lines = append(lines, Line{number, text})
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
	return check.Invalid("%s: %s", place, fmt.Sprintf(format, args...))
}

// Unquote trims a title or a name of its quotes and of a spreadsheet's padding.
func Unquote(text string) string { return strings.Trim(text, " \t,;\"'") }

// Fields splits a free-format line that should hold at least n values, up to any
// '#'. Runs of separators count as one. Commas separate values unless the line
// has enough without them, in which case they are part of the numbers.
func (l Line) Fields(n int) Row {
	text := beforeComment(l.Text)
	split := func(separators string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
	}
	cells := split(" \t;\"\u00a0")
	enough := 0
	for _, cell := range cells {
		if cell != "," {
			enough++
		}
	}
	quoted := strings.Contains(text, `","`)
	for _, cell := range cells[:min(n, len(cells))] {
		if !quoted && strings.Trim(cell, ",") != cell {
			enough = 0
		}
	}
	if enough < n {
		return Row{l.Number, split(" \t;\"\u00a0,")}
	}
	kept := cells[:0]
	for _, cell := range cells {
		if cell = strings.Trim(cell, ","); cell != "" {
			kept = append(kept, cell)
		}
	}
	return Row{l.Number, kept}
}

func isBlank(text string) bool { return strings.Trim(text, " \t,;\"") == "" }
