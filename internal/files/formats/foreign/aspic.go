package foreign

import (
	"regexp"

	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

var aspicResult = regexp.MustCompile(`(?s)structure *\(.*\binfo *=.*[,=] *"ASPIC"`)

// IsASPICResult reports whether a file is ASPIC's .rdat, which is R code like ASAP's and BAM's.
func IsASPICResult(f textfile.File) bool {
	const infoBytes = 2000 // it follows some comments that hold a path
	return aspicResult.MatchString(f.Text[:min(len(f.Text), infoBytes)])
}

// ReadASPICResult refuses the file by name.
func ReadASPICResult(f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0,
		"this is ASPIC's output for R; read its input file with production.ReadASPIC")
}
