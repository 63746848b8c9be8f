// Package asap interprets ASAP's results.
package asap

import (
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

// Is reports whether an object is ASAP's results.
func Is(*robject.Object) bool { return false }

// Read reads the object, which came from a file.
func Read(_ *robject.Object, f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0, "this is ASAP's results, which is not read yet")
}
