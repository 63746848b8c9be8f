package mixed

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A table is a sheet whose layout is known. Its cells are read only if it is used.
type table struct {
	sheet.Sheet
	layout *layout
	// at has the place of each column that the table has.
	at map[*column]int
}

// A record is one row of a table.
type record struct {
	table   *table
	row     textfile.Row
	numbers map[*column]fishref.Value
}

func (r record) name(c *column) string {
	if i, has := r.table.at[c]; has {
		return tidy(r.row.Cell(i))
	}
	return ""
}

// tidy gives one form to names that look alike, and differ in how accents or spaces are encoded.
func tidy(name string) string { return strings.Join(strings.Fields(norm.NFKC.String(name)), " ") }

// number is zero where the cell is empty.
func (r record) number(c *column) float64 { return r.numbers[c].Or(0) }

// lacks reports whether the table has a column in which this row is empty.
func (r record) lacks(c *column) bool { return r.table.has(c) && !r.numbers[c].IsDefined() }

func (r record) errorf(format string, args ...any) error {
	return r.table.Errorf(r.row.Line, 0, format, args...)
}

// key says what the row is of, as in `fleet "beam", year 2019`.
func (r record) key() string {
	var parts []string
	for _, c := range r.table.layout.keys {
		if c.whole != nil {
			parts = append(parts, fmt.Sprintf("%s %.0f", c.name, r.number(c)))
		} else {
			parts = append(parts, fmt.Sprintf("%s %q", c.name, r.name(c)))
		}
	}
	return strings.Join(parts, ", ")
}

// has reports whether the table has a column, once its rows have been read.
func (t *table) has(c *column) bool {
	_, isLocated := t.at[c]
	return isLocated
}

// addDelimited adds the table of a text file, if it has one.
func (s *source) addDelimited(file textfile.File) error {
	var l *layout
	found, isFound, err := sheet.Headed(file, func(cells []string) bool {
		l = layoutOf(cells)
		return l != nil
	})
	if isFound {
		s.tables = append(s.tables, &table{Sheet: found, layout: l})
	}
	return err
}

// records reads the table's rows.
func (t *table) records() ([]record, error) {
	if err := t.locateColumns(); err != nil {
		return nil, err
	}
	var records []record
	for _, row := range t.body() {
		r, err := t.record(row)
		if err != nil {
			return nil, err
		}
		records = append(records, r)
	}
	if len(records) == 0 {
		return nil, t.Errorf(t.Header.Line, 0, "the table of %s has no row with all its names", t.layout.name)
	}
	return records, nil
}

func (t *table) locateColumns() error {
	t.at = map[*column]int{}
	isRead := make([]bool, len(t.Header.Cells))
	for _, c := range slices.Concat(t.layout.keys, t.layout.needed, t.layout.optional) {
		i := slices.IndexFunc(t.Header.Cells, c.isHeaded)
		switch {
		case i < 0 && slices.Contains(t.layout.needed, c):
			return t.Errorf(t.Header.Line, 0, "the table of %s has no column %q", t.layout.name, c.name)
		case i < 0:
			continue
		case c.isAmong(t.Header.Cells[i+1:]):
			return t.Errorf(t.Header.Line, i+1, "two columns could be %q; rename or remove one", c.name)
		}
		t.at[c] = i
		isRead[i] = true
		if byRow := t.unitColumn(c); byRow >= 0 {
			isRead[byRow] = true
		}
	}
	t.NoteUnread(func(i int) bool { return isRead[i] })
	return nil
}

// body returns the rows less any of units at the top, and any totals or remarks at the foot.
func (t *table) body() []textfile.Row {
	rows := t.Rows[len(t.unitRows()):]
	end := len(rows)
	for end > 0 && t.isFooter(rows[end-1]) {
		end--
	}
	if end < len(rows) {
		t.Notes = t.Notes.With(fishref.NoteLeftOut, "%s was not read from line %d on, where totals or remarks begin",
			t.Name, rows[end].Line)
	}
	return rows[:end]
}

// unitRows returns the rows of units that stand under the header.
func (t *table) unitRows() []textfile.Row {
	end := 0
	for end < len(t.Rows) && t.isUnits(t.Rows[end]) {
		end++
	}
	return t.Rows[:end]
}

// isUnits reports whether a row has no number, and begins with nothing or with a bracket.
func (t *table) isUnits(row textfile.Row) bool {
	if slices.ContainsFunc(row.Cells, textfile.IsNumber) {
		return false
	}
	first := row.Cell(t.at[t.layout.keys[0]])
	return textfile.IsMissing(first) || strings.ContainsAny(first[:1], "([")
}

var totalWords = []string{"total", "totals", "sum", "mean", "average"}

func (t *table) isFooter(row textfile.Row) bool {
	isRemark := row.Width() == 1 && (len(t.layout.keys) > 1 || strings.Contains(row.Cell(0), " "))
	first := strings.ToLower(row.Cell(t.at[t.layout.keys[0]]))
	return isRemark || slices.Contains(totalWords, first)
}

func (t *table) record(row textfile.Row) (record, error) {
	if err := t.Aligned(row); err != nil {
		return record{}, err
	}
	r := record{table: t, row: row, numbers: make(map[*column]fishref.Value, len(t.at))}
	for _, columns := range [][]*column{t.layout.keys, t.layout.needed, t.layout.optional} {
		for _, c := range columns {
			if err := r.read(c); err != nil {
				return record{}, err
			}
		}
	}
	return r, nil
}

// read checks one cell, and keeps it if it is a number.
func (r record) read(c *column) error {
	t := r.table
	i, has := t.at[c]
	cell := r.row.Cell(i)
	switch {
	case !has:
	case cell == "" && slices.Contains(t.layout.keys, c):
		return t.Errorf(r.row.Line, i+1, "the row has no %s", c.name)
	case c.whole != nil && (!textfile.IsMissing(cell) || slices.Contains(t.layout.keys, c)):
		n, ok := c.whole(cell)
		if !ok || n < -check.MaxYear || n > check.MaxYear {
			return t.Errorf(r.row.Line, i+1, "%.40q cannot be read as %s", cell, c.name)
		}
		r.numbers[c] = fishref.Defined(float64(n))
	case c.test != nil:
		x, err := t.Parse(r.row, i)
		if err != nil || math.IsNaN(x) {
			return err
		}
		if err := c.test(c.name, x); err != nil {
			return t.Errorf(r.row.Line, i+1, "%v", err)
		}
		r.numbers[c] = fishref.Defined(x)
	}
	return nil
}
