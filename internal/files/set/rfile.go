package set

import (
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

func (r *Reader) rFile(f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0, "this is an Excel workbook or one of R's binary files; export it as CSV")
}
