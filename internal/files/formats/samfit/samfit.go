// Package samfit interprets a SAM fit.
package samfit

import (
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

// Is reports whether an object is a SAM fit.
func Is(*robject.Object) bool { return false }

// Read reads the object, which came from a file.
func Read(_ *robject.Object, f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0, "this is a SAM fit, which is not read yet")
}
