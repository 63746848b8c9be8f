// Package synthesis interprets Stock Synthesis's Report.sso.
package synthesis

import (
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// Is reports whether a file is a Stock Synthesis report.
func Is(textfile.File) bool { return false }

// Read reads the file.
func Read(f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0, "this is a Stock Synthesis report, which is not read yet")
}
