package report

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

func csvText(c Cell) string {
	if x, ok := c.Value.Get(); ok {
		return csvNumber(x)
	}
	if c.isNumber() {
		return "NA"
	}
	text := plain(c.Text)
	readsAsFormula := strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0
	if readsAsFormula {
		return "'" + text
	}
	return text
}

// csvNumber writes every digit, with an exponent only for the very large and the
// very small.
func csvNumber(x float64) string {
	const largestInFull = 1e15 // near the end of the whole numbers that a float64 holds
	size := math.Abs(x)
	if size >= 1 && size < largestInFull {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func (t Table) markdown() string {
	alignments := make([]string, len(t.Header))
	for j := range alignments {
		alignments[j] = "---"
		if t.isNumeric(j) {
			alignments[j] = "---:"
		}
	}
	rows := slices.Insert(t.texts(markdownCell), 1, alignments)

	var out strings.Builder
	if t.Title != "" {
		out.WriteString("### " + markdownText(t.Title) + "\n\n")
	}
	for _, row := range rows {
		out.WriteString("| " + strings.Join(row, " | ") + " |\n")
	}
	return out.String()
}

func markdownCell(c Cell) string {
	isBareNumber := c.Value.IsDefined() && strings.Trim(c.Text, "0123456789.e+-") == ""
	if isBareNumber {
		return c.Text
	}
	return markdownText(c.Text)
}

// markdownText escapes whatever Markdown or HTML would take for markup.
func markdownText(s string) string {
	var out strings.Builder
	for _, r := range plain(s) {
		switch r {
		case '<':
			out.WriteString("&lt;")
		case '>':
			out.WriteString("&gt;")
		case '&':
			out.WriteString("&amp;")
		case '\\', '`', '*', '_', '[', ']', '|', '~', '$', '#':
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// aligned sets numbers to the right of their columns, and words to the left.
func (t Table) aligned() string {
	rows := t.texts(func(c Cell) string { return plain(c.Text) })
	for j := range t.Header {
		width := 0
		for _, row := range rows {
			width = max(width, utf8.RuneCountInString(row[j]))
		}
		isNumeric := t.isNumeric(j)
		for _, row := range rows {
			padding := strings.Repeat(" ", width-utf8.RuneCountInString(row[j]))
			if isNumeric {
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
		line := strings.Join(row, "  ")
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}
