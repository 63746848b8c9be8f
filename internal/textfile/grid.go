package textfile

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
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
	if delimiter == ' ' {
		for _, l := range f.Lines(-1) {
			if !isComment(l.Text) {
				rows = append(rows, Row{l.Number, split(l.Text, ' ')})
			}
		}
		return rows, delimiter, nil
	}
	r := csv.NewReader(strings.NewReader(quoteErrorCells(f.Text)))
	r.Comma, r.Comment, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = delimiter, '#', -1, true, delimiter != '\t'
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return rows, delimiter, nil
		}
		if err != nil {
			return nil, delimiter, f.Errorf(0, 0, "%v", err)
		}
		for i, cell := range cells {
			cells[i] = clean(cell)
		}
		line, _ := r.FieldPos(0)
		if row := (Row{line, cells}); row.Width() > 0 {
			rows = append(rows, row)
		}
	}
}

// A spreadsheet's errors begin with '#' too, and their rows must not vanish.
const errorCells = `#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)`

var leadingErrorCell = regexp.MustCompile(`(?m)^` + errorCells)

func isComment(text string) bool {
	return strings.HasPrefix(text, "#") && !leadingErrorCell.MatchString(text)
}

func quoteErrorCells(text string) string {
	if !strings.Contains(text, "\n#") {
		return text
	}
	return leadingErrorCell.ReplaceAllString(text, `"$0"`)
}

// beforeComment cuts a free-format line at its comment.
func beforeComment(text string) string {
	for i := range len(text) {
		if text[i] == '#' && isComment(text[i:min(len(text), i+8)]) {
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

// delimiter returns the one that gives the most lines the same number of cells.
func (f File) delimiter() rune {
	lines := make([]string, 0, 60)
	for text := range strings.Lines(f.Text) {
		if len(lines) == cap(lines) {
			break
		}
		if text = strings.TrimRight(text, "\n"); strings.TrimSpace(text) != "" && text[0] != '#' {
			lines = append(lines, text[:min(len(text), 1<<16)])
		}
	}
	best, most := ',', 0
	for _, d := range ";\t,| " {
		counts, dangling := map[int]int{}, 0
		for _, text := range lines {
			cells := split(text, d)
			counts[len(cells)]++
			// Blanks that only pad another delimiter are not the delimiter.
			if unicode.IsSpace(d) && slices.ContainsFunc(cells, func(c string) bool { return strings.TrimRight(c, ",;|") != c }) {
				dangling++
			}
		}
		for width, n := range counts {
			if width > 1 && n > most && 2*n > len(lines) && 2*dangling < len(lines) {
				best, most = d, n
			}
		}
	}
	return best
}

// split cuts a line outside quotes. A space stands for any run of blanks.
func split(text string, delimiter rune) []string {
	var cells []string
	start, quoted := 0, false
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
