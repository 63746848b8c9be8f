package set

import (
	"github.com/fishref/fishref/internal/files/formats/flr"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// TurnTo makes the reader ask for one of many iterations. From then on it splits each
// table of them only once.
func (r *Reader) TurnTo(iteration int) {
	r.Request.Iteration = iteration
	r.offers = nil // they are of another iteration
	if r.iterated == nil {
		r.iterated = map[string]*flr.Iterations{}
	}
}

// findIteration is [Reader.findTable], less the rows that the iteration does not need.
func (r *Reader) findIteration(f textfile.File, want found.Request) (sheet.Sheet, error) {
	if split := r.iterated[f.Name]; split != nil {
		return split.Sheet(want.Iteration), nil
	}
	s, err := r.findTable(f, want)
	if err != nil || r.iterated == nil || !flr.Is(&s, want) {
		return s, err
	}
	split := flr.Split(s)
	if split == nil {
		return s, nil
	}
	r.iterated[f.Name] = split
	return split.Sheet(want.Iteration), nil
}
