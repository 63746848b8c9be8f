// Package sagxml interprets the XML of ICES's Stock Assessment Graphs.
package sagxml

import (
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// Is reports whether a file is SAG's XML.
func Is(textfile.File) bool { return false }

// Read reads the file.
func Read(f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0, "this is SAG's XML, which is not read yet")
}
