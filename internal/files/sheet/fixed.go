package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/files/textfile"
)

var word = regexp.MustCompile(`[^ \n]+`)

// alignShortRows finds the gaps in a table that is printed in columns of fixed width. The
// values of a short row go under those of a full one, if each ends just where one of those does.
func (s *Sheet) alignShortRows(f textfile.File) {
	width := len(s.Header.Cells)
	full := slices.IndexFunc(s.Rows, func(row textfile.Row) bool { return len(row.Cells) == width })
	isShort := func(row textfile.Row) bool {
		return len(row.Cells) > 1 && len(row.Cells) < width && textfile.IsNumber(row.Cell(0))
	}
	// A last line with no end may have been cut short.
	isWhole := strings.HasSuffix(f.Text, "\n")
	if full < 0 || !isWhole || !slices.ContainsFunc(s.Rows, isShort) || len(s.Rows)*width > textfile.MaxLines {
		return
	}
	lines := map[int]string{s.Rows[full].Line: ""}
	for _, row := range s.Rows {
		if isShort(row) {
			lines[row.Line] = ""
		}
	}
	number := 0
	for text := range strings.Lines(f.Text) {
		number++
		if _, isNeeded := lines[number]; isNeeded {
			lines[number] = text
		}
	}

	columns := endsOf(lines[s.Rows[full].Line])
	for i, row := range s.Rows {
		if !isShort(row) || len(columns) != width {
			continue
		}
		if cells, ok := placed(row.Cells, endsOf(lines[row.Line]), columns); ok {
			s.Rows[i].Cells = cells
		}
	}
}

func endsOf(line string) (ends []int) {
	for _, span := range word.FindAllStringIndex(line, -1) {
		ends = append(ends, span[1])
	}
	return ends
}

// placed needs a gap between two values, since a row that only ends early shows no widths.
func placed(values []string, ends, columns []int) (cells []string, ok bool) {
	if len(ends) != len(values) {
		return nil, false
	}
	cells = make([]string, len(columns))
	last := 0
	for i, end := range ends {
		last, ok = slices.BinarySearch(columns, end)
		if !ok {
			return nil, false
		}
		cells[last] = values[i]
	}
	return cells, last >= len(values)
}
