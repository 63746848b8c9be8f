package report

import (
	"bytes"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/fishref/fishref/internal/files/newfile"
)

// A Format is a kind of file.
type Format string

// The formats of figures and of tables.
const (
	SVG      Format = "svg"
	PNG      Format = "png"
	PDF      Format = "pdf"
	Text     Format = "txt"
	Markdown Format = "md"
	CSV      Format = "csv"
)

func formatOf(path string) Format {
	extension := strings.TrimPrefix(filepath.Ext(path), ".")
	return Format(strings.ToLower(extension))
}

// save creates a file in the format of the path's extension, whole or not at all.
func save(path string, write func(io.Writer, Format) error) error {
	var content bytes.Buffer
	if err := write(&content, formatOf(path)); err != nil {
		return err
	}
	return newfile.Write(path, content.Bytes())
}

// plain replaces control characters, which XML forbids and terminals obey.
func plain(s string) string {
	return strings.Map(func(r rune) rune {
		isNoCharacter := r == 0xfffe || r == 0xffff
		if unicode.IsControl(r) || isNoCharacter {
			return ' '
		}
		return r
	}, s)
}
