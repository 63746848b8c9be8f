package set

import (
	"github.com/fishref/fishref/internal/files/formats/rfile"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// rFile decodes a file once, however many of its assessments are read in a row. Only one
// file's objects are kept, as they may be large.
func (r *Reader) rFile(f textfile.File, want found.Request) (found.Content, error) {
	if r.rObjects == nil || !r.rObjects.IsOf(f) {
		r.rObjects = nil
		objects, err := rfile.Open(f)
		if err != nil {
			return found.Content{}, err
		}
		r.rObjects = objects
	}
	return r.rObjects.Read(want, r.table)
}
