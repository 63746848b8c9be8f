package set

import (
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// stored reads the library's own JSON of a stock.
func (r *Reader) stored(f textfile.File, _ found.Request) (found.Content, error) {
	if r.Stored == nil {
		return found.Content{}, f.Errorf(0, 0, "this is JSON; save it as a file of its own")
	}
	s, err := r.Stored(f)
	if err != nil {
		return found.Content{}, err
	}
	return found.Content{Stored: &s}, nil
}
