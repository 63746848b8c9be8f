package textfile

import (
	"slices"
	"strings"
	"unicode"
)

// delimiter returns the one that gives the most lines the same number of cells.
func (f File) delimiter() rune {
	lines := f.sampleLines()
	best := ','
	most := 0
	for _, d := range ";\t,| " {
		if agreeing := agreeingLines(lines, d); agreeing > most {
			best = d
			most = agreeing
		}
	}
	return best
}

// sampleLines returns the beginnings of the first lines that are not blank or comments.
func (f File) sampleLines() []string {
	// These are enough to outweigh any title.
	const mostLines, mostBytes = 60, 1 << 16
	var lines []string
	for text := range strings.Lines(f.Text) {
		if len(lines) == mostLines {
			break
		}
		text = strings.TrimRight(text, "\n")
		if strings.TrimSpace(text) != "" && text[0] != '#' {
			lines = append(lines, text[:min(len(text), mostBytes)])
		}
	}
	return lines
}

// agreeingLines counts the lines that a delimiter cuts into one same number of cells.
// It is zero unless they are more than half.
func agreeingLines(lines []string, delimiter rune) int {
	endsInOther := func(cell string) bool { return strings.TrimRight(cell, ",;|") != cell }
	byWidth := map[int]int{}
	padded := 0
	for _, text := range lines {
		cells := split(text, delimiter)
		byWidth[len(cells)]++
		if unicode.IsSpace(delimiter) && slices.ContainsFunc(cells, endsInOther) {
			padded++
		}
	}
	// Blanks that only pad another delimiter are not the delimiter.
	if 2*padded >= len(lines) {
		return 0
	}
	for width, count := range byWidth {
		if width > 1 && 2*count > len(lines) {
			return count
		}
	}
	return 0
}

// split cuts a line outside quotes. A space stands for any run of blanks.
func split(text string, delimiter rune) []string {
	var cells []string
	start := 0
	quoted := false
	cut := func(end int) {
		if delimiter != ' ' || end > start {
			cells = append(cells, clean(text[start:end]))
		}
		start = end + 1
	}
	for i := range len(text) {
		switch c := rune(text[i]); {
		case c == '"':
			quoted = !quoted
		case !quoted && (c == delimiter || (delimiter == ' ' && c == '\t')):
			cut(i)
		}
	}
	cut(len(text))
	return cells
}
