package sheet

import (
	"maps"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// headerRow returns the row above the data with the most known names, or else the
// widest. A title or a row of units has fewer.
func headerRow(rows []textfile.Row, want found.Request) (at int, ok bool) {
	const deepest = 50 // rows of titles and remarks
	bestKnown := -1
	bestWidth := 0
	for i, row := range rows[:min(len(rows)-1, deepest)] {
		known := KnownNames(row, want)
		if isLabels(row, rows[i+1]) || isYearsThenLength(row) {
			known++
		}
		// A first row that begins with a word may be a title with numbers in it.
		mayBeTitle := i == 0 && !textfile.IsNumber(row.Cell(0))
		if known == 0 && isData(row) && row.Width() > 1 && !mayBeTitle {
			break
		}
		if known > bestKnown || (known == bestKnown && row.Width() > bestWidth) {
			at = i
			bestKnown = known
			bestWidth = row.Width()
		}
	}
	return at, bestKnown >= 0
}

// KnownNames counts the cells of a row that a header would hold.
func KnownNames(row textfile.Row, want found.Request) (n int) {
	if row.Width() < 2 {
		return 0
	}
	known := slices.Concat(YearKeys, YearClassKeys, LengthKeys, AgeKeys, []string{"slot", "data"})
	asked := stats.Map(append(slices.Collect(maps.Values(want.Columns)), want.YearColumn), names.Squash)
	const mostCells = 200 // a wider row is of years or values
	for _, cell := range row.Cells[:min(len(row.Cells), mostCells)] {
		if textfile.IsNumber(cell) && !slices.Contains(asked, cell) {
			continue
		}
		isAsked := names.Squash(cell) != "" && slices.Contains(asked, names.Squash(cell))
		if isAsked || names.Column(cell, "").Fit >= names.Qualified || slices.Contains(known, names.Key(cell)) {
			n++
		}
	}
	return n
}

// isLabels reports whether a row is ages or years, after a corner or, as R's
// write.table leaves it, with none.
func isLabels(row, next textfile.Row) bool {
	if !textfile.IsNumber(row.Cell(0)) {
		_, ok := Across(row.Cells[1:])
		return ok
	}
	labels, ok := Across(row.Cells)
	return ok && len(labels.Values) > 1 && slices.IsSorted(labels.Values) && len(next.Cells) == len(row.Cells)+1
}

// isYearsThenLength reports whether a row is years, and last the header of their length classes.
func isYearsThenLength(row textfile.Row) bool {
	last := row.Width() - 1
	if last < 1 || !slices.Contains(MidpointKeys, names.Key(row.Cell(last))) {
		return false
	}
	labels, ok := Across(row.Cells[:last])
	return ok && labels.AreYears
}

func isData(row textfile.Row) bool {
	var numbers, words int
	for _, cell := range row.Cells {
		if textfile.IsNumber(cell) {
			numbers++
		} else if !textfile.IsMissing(cell) {
			words++
		}
	}
	return numbers > 0 && (words == 0 || textfile.IsNumber(row.Cell(0)) || numbers > 1)
}

// isCaption tells a row of units, such as '000, from one of values.
func isCaption(row textfile.Row) bool {
	isValue := func(cell string) bool {
		return textfile.IsNumber(cell) && strings.Trim(cell, "0") != "" && cell != "1000"
	}
	return !slices.ContainsFunc(row.Cells, isValue) && !isData(row)
}

// hasRowNames reports whether R has left out the header over its row names. A
// number that holds a comma also makes a row one longer, so the names must be
// counting from 1, or be years or ages that no header accounts for.
func (s *Sheet) hasRowNames() bool {
	isOneLonger := func(row textfile.Row) bool { return len(row.Cells) == len(s.Header.Cells)+1 }
	if s.Header.Cell(0) == "" || slices.ContainsFunc(s.Rows, func(row textfile.Row) bool { return !isOneLonger(row) }) {
		return false
	}
	if !slices.ContainsFunc(s.Rows, func(row textfile.Row) bool { return row.Width() == len(row.Cells) }) {
		return false // only a separator at the end of each row
	}
	_, isWide := Across(s.Header.Cells)
	if isWide || s.Rows[0].Cell(0) == "1" {
		return true
	}
	year, ok := PlainYear(s.Rows[0].Cell(0))
	if slices.Contains(YearKeys, names.Key(s.Header.Cell(0))) {
		second, isYear := PlainYear(s.Rows[0].Cell(1))
		return ok && isYear && IsCalendarYear(second)
	}
	return ok && IsCalendarYear(year) && names.Column(s.Header.Cell(0), "").Fit >= names.Qualified
}
