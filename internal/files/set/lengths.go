package set

import (
	"github.com/fishref/fishref/internal/files/formats/lengths"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// table reads a delimited table. Lengths need no header if the user says that the file
// holds them, or if its name does and it can be nothing else. Neither speaks for the
// files of a folder.
func (r *Reader) table(f textfile.File, want found.Request) (found.Content, error) {
	want.Lengths = want.Lengths && !r.isFolder
	if want.Lengths {
		return r.lengthTable(f, want)
	}
	c, err := r.headedTable(f, want)
	if err != nil && !r.isFolder && want.Quantity == "" && lengths.IsNamed(f) {
		want.Lengths = true
		if ofLengths, err := r.lengthTable(f, want); err == nil {
			return ofLengths, nil
		}
	}
	return c, err
}

// lengthTable reads a file that is known to hold lengths.
func (r *Reader) lengthTable(f textfile.File, want found.Request) (found.Content, error) {
	if s, err := r.findTable(f, want); err != nil || !lengths.Is(&s, want) {
		if c, isBare, err := lengths.ReadBare(f); isBare {
			return c, err
		}
	}
	return r.headedTable(f, want)
}
