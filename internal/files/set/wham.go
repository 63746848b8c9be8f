package set

import (
	"path"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/wham"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// whamExport reads WHAM's estimates. They have no years, but a table beside them may have
// the same SSB.
func (r *Reader) whamExport(f textfile.File, _ found.Request) (found.Content, error) {
	return wham.ReadCSV(f, func(yield func(string, fishref.Series) bool) {
		for _, name := range r.ofKind(r.folderOf(f), delimited) {
			if isCSV(name) && !yield(path.Base(name), r.publishedSSB(name)) {
				r.settled[name] = true
				return
			}
		}
	})
}

// publishedSSB returns no values for a file that has none, or is no table.
func (r *Reader) publishedSSB(name string) fishref.Series {
	f, err := r.load(name)
	if err != nil {
		return fishref.Series{}
	}
	c, err := r.table(f, found.Request{})
	if err != nil {
		return fishref.Series{}
	}
	column, err := c.Choose(names.SSB, nil)
	if err != nil {
		return fishref.Series{}
	}
	return column.Amounts
}
