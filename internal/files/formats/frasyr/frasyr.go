// Package frasyr interprets frasyr's results.
package frasyr

import (
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

// Is reports whether an object is frasyr's results.
func Is(*robject.Object) bool { return false }

// Read reads the object, which came from a file.
func Read(_ *robject.Object, f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0, "this is frasyr's results, which is not read yet")
}

// IsCSV reports whether a file is frasyr's results as CSV.
func IsCSV(textfile.File) bool { return false }

// ReadCSV reads the file.
func ReadCSV(f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0, "this is frasyr's results as CSV, which is not read yet")
}
