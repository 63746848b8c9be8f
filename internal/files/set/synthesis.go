package set

import (
	"github.com/fishref/fishref/internal/files/formats/synthesis"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

func (r *Reader) synthesis(f textfile.File, want found.Request) (found.Content, error) {
	return synthesis.Read(f, want)
}
