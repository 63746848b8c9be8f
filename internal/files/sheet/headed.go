package sheet

import (
	"path"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Headed is [Find] for a table whose header the caller can recognise, and whose rows begin
// with names. No row is taken for a caption, since a name and a zero may be data. It
// reports whether there is such a header; if so, any error is a fault in that table.
func Headed(f textfile.File, isHeader func(cells []string) bool) (s Sheet, isFound bool, err error) {
	rows, delimiter, err := f.Grid()
	if err != nil {
		return Sheet{}, false, err
	}
	const deepest = 50 // rows of titles and remarks
	at := slices.IndexFunc(rows[:min(len(rows), deepest)], func(row textfile.Row) bool { return isHeader(row.Cells) })
	if at < 0 {
		return Sheet{}, false, nil
	}

	s = Sheet{Header: rows[at], Rows: rows[at+1:]}
	if i := slices.IndexFunc(rows[:at], isData); i >= 0 {
		s.note(fishref.NoteLeftOut, "line %d of %s stands above the header, and was not read",
			rows[i].Line, path.Base(f.Name))
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(row textfile.Row) bool { return slices.Equal(row.Cells, s.Header.Cells) })
	if len(s.Rows) == 0 {
		return Sheet{}, true, f.Errorf(s.Header.Line, 0, "the table has a header, but no data")
	}
	if s.hasRowNames() {
		s.Header.Cells = append([]string{""}, s.Header.Cells...)
	}
	s.Keys = stats.Map(s.Header.Cells, names.Key)

	s.Numbers, err = f.Numbers(s.Rows, delimiter)
	if err != nil {
		return Sheet{}, true, err
	}
	if s.Guessed != "" {
		s.note(fishref.NoteAssumed, "in %s, the commas of numbers such as %s are taken to group thousands",
			path.Base(f.Name), s.Guessed)
	}
	return s, true, nil
}
