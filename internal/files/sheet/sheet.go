// Package sheet finds the header and the rows of a delimited table, for the
// formats that are such tables.
package sheet

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Sheet is a delimited table with its header found.
type Sheet struct {
	textfile.Numbers
	Header textfile.Row
	// Keys are the headers less their case, punctuation and units.
	Keys []string
	// Captions are rows between the header and the data, such as units.
	Captions, Rows []textfile.Row
	Notes          fishref.Notes
}

// The keys of the columns that say what a row is of.
var (
	YearKeys      = []string{"year", "years", "yr", "time"}
	YearClassKeys = []string{"yearclass", "cohort", "broodyear", "spawningyear", "spawnyear", "birthyear"}
	AgeKeys       = []string{"age", "ages"}
	LengthKeys    = []string{"length", "lengthclass", "len", "lngtclass", "lngtclas"}
)

// Find splits a file, and finds its header among any titles and units.
func Find(f textfile.File, want found.Request) (Sheet, error) {
	rows, delimiter, err := f.Grid()
	if err != nil {
		return Sheet{}, err
	}
	if len(rows) < 2 {
		return Sheet{}, f.Errorf(0, 0, "the file has a title or a header, but no data")
	}
	at, ok := headerRow(rows, want)
	if !ok {
		return Sheet{}, f.Errorf(rows[0].Line, 0,
			"the file is in no known format: a table needs a header that names its columns")
	}
	s := Sheet{Header: rows[at], Rows: rows[at+1:]}
	if i := slices.IndexFunc(rows[:at], func(row textfile.Row) bool { return row.Width() > 1 && textfile.IsNumber(row.Cell(1)) }); i >= 0 {
		s.note(fishref.NoteLeftOut, "line %d of %s stands above the header, and was not read",
			rows[i].Line, path.Base(f.Name))
	}
	const mostCaptions = 3
	for len(s.Rows) > 0 && len(s.Captions) < mostCaptions && isCaption(s.Rows[0]) {
		s.Captions = append(s.Captions, s.Rows[0])
		s.Rows = s.Rows[1:]
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(row textfile.Row) bool { return slices.Equal(row.Cells, s.Header.Cells) })
	if len(s.Rows) == 0 {
		return Sheet{}, f.Errorf(s.Header.Line, 0, "the table has a header, but no data")
	}

	if s.hasRowNames() {
		s.Header.Cells = append([]string{""}, s.Header.Cells...)
	}
	// There may be row names and a label before the years.
	if s.Header.Width() > check.MaxYears+2 {
		return Sheet{}, check.TooLarge("%s, line %d: the table has %d columns; the limit is %d",
			f.Name, s.Header.Line, s.Header.Width(), check.MaxYears+2)
	}
	s.Keys = stats.Map(s.Header.Cells, names.Key)
	s.Numbers, err = f.Numbers(s.Rows, delimiter)
	if err != nil {
		return Sheet{}, err
	}
	if s.Guessed != "" {
		s.note(fishref.NoteAssumed, "in %s, the commas of numbers such as %s are taken to group thousands",
			path.Base(f.Name), s.Guessed)
	}
	return s, nil
}

func (s *Sheet) note(code fishref.NoteCode, format string, args ...any) {
	s.Notes = s.Notes.With(code, format, args...)
}

// headerRow returns the row above the data with the most known names, or else the
// widest. A title or a row of units has fewer.
func headerRow(rows []textfile.Row, want found.Request) (at int, ok bool) {
	const deepest = 50
	bestKnown, bestWidth := -1, 0
	for i, row := range rows[:min(len(rows)-1, deepest)] {
		known := KnownNames(row, want)
		if isLabels(row, rows[i+1]) {
			known++
		} else if known == 0 && isData(row) && row.Width() > 1 && (i > 0 || textfile.IsNumber(row.Cell(0))) {
			break
		}
		if known > bestKnown || (known == bestKnown && row.Width() > bestWidth) {
			at, bestKnown, bestWidth = i, known, row.Width()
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
	for _, cell := range row.Cells[:min(len(row.Cells), 200)] {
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

func isData(row textfile.Row) bool {
	numbers, words := 0, 0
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
	if _, ok := Across(s.Header.Cells); ok || s.Rows[0].Cell(0) == "1" {
		return true
	}
	year, ok := PlainYear(s.Rows[0].Cell(0))
	if slices.Contains(YearKeys, names.Key(s.Header.Cell(0))) {
		second, isYear := PlainYear(s.Rows[0].Cell(1))
		return ok && isYear && IsCalendarYear(second)
	}
	return ok && IsCalendarYear(year) && names.Column(s.Header.Cell(0), "").Fit >= names.Qualified
}

// Column returns the index of the first of the keys that the sheet has, or -1.
func (s *Sheet) Column(keys ...string) int {
	for _, key := range keys {
		if i := slices.Index(s.Keys, key); i >= 0 {
			return i
		}
	}
	return -1
}

// Only is [Sheet.Column] for a column that may have rivals. Another of the same
// name that differs from it is an error, and one of another name gets a note.
func (s *Sheet) Only(what string, keys ...string) (int, error) {
	chosen := s.Column(keys...)
	for i, key := range s.Keys {
		if i == chosen || !slices.Contains(keys, key) {
			continue
		}
		at := slices.IndexFunc(s.Rows, func(row textfile.Row) bool { return row.Cell(i) != row.Cell(chosen) })
		switch {
		case at < 0:
		case key == s.Keys[chosen]:
			return -1, s.Errorf(s.Rows[at].Line, i+1,
				"two columns are headed %q, and they differ; give each table its own file", s.Header.Cell(i))
		default:
			s.note(fishref.NoteAssumed, "%q was taken as %s, and not %q", s.Header.Cell(chosen), what, s.Header.Cell(i))
		}
	}
	return chosen, nil
}

// Aligned refuses a row whose cells cannot all be under their own headers.
func (s *Sheet) Aligned(row textfile.Row) error {
	if len(row.Cells) >= s.Header.Width() && row.Width() <= len(s.Header.Cells) {
		return nil
	}
	return s.Errorf(row.Line, 0,
		"the row has %d cells and the header %d; a separator is missing, or a number holds one",
		len(row.Cells), s.Header.Width())
}

// Keyed returns the rows whose cell in a column is a key. Rows after the last
// of them are a footer, such as a mean; any other in between is an error.
func (s *Sheet) Keyed(column int, what string, isKey func(string) bool) ([]textfile.Row, error) {
	isFooter := func(row textfile.Row) bool {
		cell := row.Cell(column)
		return !isKey(cell) && !textfile.IsNumber(strings.TrimRight(cell, "*+ "))
	}
	end := len(s.Rows)
	for end > 1 && isFooter(s.Rows[end-1]) {
		end--
	}
	if end < len(s.Rows) {
		s.note(fishref.NoteLeftOut, "%s was not read from line %d on, where the rows no longer have %s",
			path.Base(s.Name), s.Rows[end].Line, what)
	}
	for _, row := range s.Rows[:end] {
		if !isKey(row.Cell(column)) {
			return nil, s.Errorf(row.Line, column+1, "%.40q is not %s", row.Cell(column), what)
		}
	}
	return s.Rows[:end], nil
}

// Distinct returns up to limit different cells of a column that are not missing.
func (s *Sheet) Distinct(column, limit int) []string {
	var cells []string
	for _, row := range s.Rows {
		cell := row.Cell(column)
		if !textfile.IsMissing(cell) && !slices.Contains(cells, cell) {
			cells = append(cells, cell)
		}
		if len(cells) == limit {
			break
		}
	}
	return cells
}

// NoteUnread notes the columns that hold anything and that were not read. Row
// names hold nothing of the stock.
func (s *Sheet) NoteUnread(isRead func(column int) bool) {
	var unread []string
	for i, header := range s.Header.Cells {
		isRowNames := i == 0 && header == ""
		if isRead(i) || isRowNames || len(s.Distinct(i, 1)) == 0 {
			continue
		}
		if header == "" {
			unread = append(unread, fmt.Sprintf("column %d, which has no header", i+1))
		} else {
			unread = append(unread, strconv.Quote(header))
		}
	}
	if len(unread) > 0 {
		s.note(fishref.NoteLeftOut, "these columns of %s were not read: %s", path.Base(s.Name), format.List(unread))
	}
}
