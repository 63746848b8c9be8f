// Package rfile finds the assessments and tables among the objects of an R file.
package rfile

import "github.com/fishref/fishref/internal/files/textfile"

// Is reports whether a file holds R objects.
func Is(f textfile.File) bool { return f.Binary != "" }
