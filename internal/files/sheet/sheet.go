// Package sheet finds the header and the rows of a delimited table, for the
// formats that are such tables.
package sheet

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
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
	// MidpointKeys head a length class only where years go across; in a yearly table,
	// mean length is an indicator.
	MidpointKeys = strings.Fields("meanlength midlength midpoint midpoints lengthmidpoint lmid lmids lmidp")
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
	if labels, _ := Across(rows[0].Cells); !ok && labels.AreYears && IsCalendarYear(labels.Values[0]) {
		return Sheet{}, OnlyYears(f, rows[0])
	}
	if !ok {
		return Sheet{}, f.Errorf(rows[0].Line, 0,
			"the file is in no known format: a table needs a header that names its columns")
	}
	s := Sheet{Header: rows[at], Rows: rows[at+1:]}
	hasValues := func(row textfile.Row) bool { return row.Width() > 1 && textfile.IsNumber(row.Cell(1)) }
	if i := slices.IndexFunc(rows[:at], hasValues); i >= 0 {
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
	if delimiter == ' ' {
		s.alignShortRows(f)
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
		return !isKey(cell) && cell != book.Uncalculated && !textfile.IsNumber(strings.TrimRight(cell, "*+ "))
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
			unread = append(unread, s.columnName(i)+", which has no header")
		} else {
			unread = append(unread, strconv.Quote(header))
		}
	}
	if len(unread) > 0 {
		s.note(fishref.NoteLeftOut, "these columns of %s were not read: %s", path.Base(s.Name), format.List(unread))
	}
}

// columnName names a column as an error about it would: in a workbook, by its letters.
func (s *Sheet) columnName(i int) string {
	if s.Place == nil {
		return fmt.Sprintf("column %d", i+1)
	}
	place := strings.Split(s.Place(s.Header.Line, i+1), ", ")
	return place[len(place)-1]
}
