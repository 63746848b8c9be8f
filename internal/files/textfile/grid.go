package textfile

import (
	"encoding/csv"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/fishref/fishref/internal/base/check"
)

// A Row is the cells of one line.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns cell i, or nothing if the row has none there.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Width returns the number of cells up to the last that is not empty.
func (r Row) Width() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

// Grid splits a delimited table, finding the delimiter. Cells are trimmed, an
// empty cell keeps its place, and blank rows and '#' comments are left out.
func (f File) Grid() (rows []Row, delimiter rune, err error) {
	delimiter = f.delimiter()
	lines := strings.Count(f.Text, "\n") + 1
	rows = make([]Row, 0, min(lines, MaxLines))
	var scratch, slab []string
	total := 0
	number := 1
	for rest := f.Text; rest != ""; {
		var used int
		scratch, used, err = record(scratch[:0], rest, delimiter)
		if err != nil {
			return nil, delimiter, f.Errorf(number, 0, "%v", err)
		}
		row := Row{Line: number, Cells: scratch}
		number += strings.Count(rest[:used], "\n")
		rest = rest[used:]
		if row.Width() == 0 {
			continue
		}

		total += len(scratch)
		if total > MaxCells {
			return nil, delimiter, check.TooLarge("%s: the table has more than %d cells", f.Name, MaxCells)
		}
		// Rows share slabs, so that a row is no allocation of its own.
		if cap(slab)-len(slab) < len(scratch) {
			const largestSlab = 1 << 16
			linesLeft := min(lines-row.Line+1, largestSlab/len(scratch))
			slab = make([]string, 0, max(linesLeft, 1)*len(scratch))
		}
		from := len(slab)
		slab = append(slab, scratch...)
		row.Cells = slices.Clip(slab[from:])
		rows = append(rows, row)
	}
	return rows, delimiter, nil
}

// record appends the cells of the first record of the text, and returns how many
// bytes it took. The cells are parts of the text, unless its quotes are unusual.
func record(cells []string, text string, delimiter rune) (_ []string, used int, err error) {
	line, _, _ := strings.Cut(text, "\n")
	used = min(len(line)+1, len(text))
	trimmed := strings.TrimSpace(line)
	switch {
	case trimmed == "" || isComment(line):
		return cells, used, nil
	case delimiter == ' ' && (isComment(trimmed) || isBlank(trimmed)):
		return cells, used, nil
	case delimiter == ' ':
		return append(cells, split(trimmed, ' ')...), used, nil
	case len(line) > 2*MaxLineBytes:
		return nil, 0, errors.New("the line has a vast run of blanks at one end")
	}

	for cell := range strings.SplitSeq(line, string(delimiter)) {
		if word, ok := bareWord(cell); ok {
			cells = append(cells, word)
			continue
		}
		if !isSimplyQuoted(cell) {
			return quotedRecord(cells[:0], text, delimiter)
		}
		cells = append(cells, clean(cell))
	}
	return cells, used, nil
}

// bareWord is a short cut for most cells: within any pair of quotes, they have nothing to trim.
func bareWord(cell string) (word string, ok bool) {
	if last := len(cell) - 1; last > 0 && cell[0] == '"' && cell[last] == '"' {
		cell = cell[1:last]
	}
	for i := range len(cell) {
		// Blanks and both kinds of quote come no later than this in ASCII.
		if cell[i] <= '\'' || cell[i] > unicode.MaxASCII {
			return "", false
		}
	}
	return cell, true
}

// isSimplyQuoted reports whether a cell has no quotes, or just one at each end.
func isSimplyQuoted(cell string) bool {
	first := strings.IndexByte(cell, '"')
	if first < 0 {
		return true
	}
	return first == 0 && len(cell) > 1 && strings.IndexByte(cell[1:], '"') == len(cell)-2
}

// quotedRecord reads a record whose quotes may hold a delimiter, a quote or a line end.
func quotedRecord(cells []string, text string, delimiter rune) (_ []string, used int, err error) {
	r := csv.NewReader(strings.NewReader(text[:min(len(text), 2*MaxLineBytes)]))
	r.Comma = delimiter
	r.LazyQuotes = true
	r.TrimLeadingSpace = delimiter != '\t'
	fields, err := r.Read()
	for _, field := range fields {
		cells = append(cells, clean(field))
	}
	return cells, int(r.InputOffset()), err
}

// A spreadsheet's errors begin with '#' too, and their rows must not vanish.
const errorCells = `#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)`

var leadingErrorCell = regexp.MustCompile(`^` + errorCells)

func isComment(text string) bool {
	return strings.HasPrefix(text, "#") && !leadingErrorCell.MatchString(text)
}

// beforeComment cuts a free-format line at its comment.
func beforeComment(text string) string {
	const longestError = 8 // bytes, which keeps the search short on a long line
	for i := range len(text) {
		if text[i] == '#' && isComment(text[i:min(len(text), i+longestError)]) {
			return text[:i]
		}
	}
	return text
}

func clean(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool {
		return r == '"' || r == '\'' || r == '\u200b' || r == '\ufeff' || unicode.IsSpace(r)
	})
}
