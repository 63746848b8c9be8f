// Package textfile turns files, as people save them, into lines, cells and
// numbers, and keeps the place of each for error messages.
package textfile

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fishref/fishref/internal/check"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 256 << 20

// A File is decoded text whose lines end in a line feed.
type File struct {
	Name, Text string
	// Decimal is the decimal mark, if the user gave it.
	Decimal Decimal
}

// Read decodes UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252. The code
// page can only affect names, as all that is parsed is ASCII.
func Read(r io.Reader, name string) (File, error) {
	if r == nil {
		return File{}, check.Invalid("the reader is nil")
	}
	raw, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	switch {
	case err != nil:
		return File{}, fmt.Errorf("%s: %w", name, err)
	case len(raw) > MaxBytes:
		return File{}, TooLarge(name)
	case bytes.HasPrefix(raw, []byte("PK\x03\x04")), bytes.HasPrefix(raw, []byte("\xd0\xcf\x11\xe0")):
		return File{}, check.Invalid("%s: this is an Excel workbook or another archive; save the sheet as CSV", name)
	}
	if e := encodingOf(raw); e != nil {
		if raw, err = e.NewDecoder().Bytes(raw); err != nil {
			return File{}, check.Invalid("%s: the text cannot be decoded: %v", name, err)
		}
	}
	text := strings.TrimRight(strings.TrimLeft(string(raw), "\ufeff"), "\x1a\x00")
	if strings.ContainsRune(text, 0) {
		return File{}, check.Invalid("%s: this is a binary file, not text; export it as CSV", name)
	}
	if strings.ContainsRune(text, '\r') {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if strings.TrimSpace(text) == "" {
		return File{}, check.Invalid("%s: the file is empty", name)
	}
	return File{Name: name, Text: text}, nil
}

// TooLarge is the error for a file beyond MaxBytes.
func TooLarge(name string) error {
	return check.TooLarge("%s: the file is larger than %d MiB", name, MaxBytes>>20)
}

func encodingOf(raw []byte) encoding.Encoding {
	var zeros [2]int
	head := raw[:min(len(raw), 200)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(raw, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(raw, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(raw, []byte("\xff\xfe")), zeros[1] > len(head)/3 && zeros[0] < len(head)/20+1:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(raw, []byte("\xfe\xff")), zeros[0] > len(head)/3 && zeros[1] < len(head)/20+1:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(raw):
		return charmap.Windows1252
	}
	return nil
}

// A Line is a line of text and its number, from 1.
type Line struct {
	Number int
	Text   string
}

// Lines returns up to limit lines, trimmed, leaving out those that hold only
// blanks and separators. A negative limit returns all.
func (f File) Lines(limit int) []Line {
	var lines []Line
	number := 0
	for text := range strings.Lines(f.Text) {
		if number++; len(lines) == limit {
			break
		}
		if text = strings.TrimSpace(text); strings.Trim(text, " \t,;\"") != "" {
			lines = append(lines, Line{number, text})
		}
	}
	return lines
}

// Errorf returns an invalid-input error at a line and column, which counts
// fields from 1. A zero leaves that part out.
func (f File) Errorf(line, column int, format string, args ...any) error {
	place := f.Name
	if line > 0 {
		place += fmt.Sprintf(", line %d", line)
	}
	if column > 0 {
		place += fmt.Sprintf(", column %d", column)
	}
	return check.Invalid("%s: %s", place, fmt.Sprintf(format, args...))
}

// Unquote trims a title or a name of its quotes and of a spreadsheet's padding.
func Unquote(text string) string { return strings.Trim(text, " \t,;\"'") }

// Fields splits a free-format line that should hold at least n values, up to any
// '#'. Runs of separators count as one. Commas separate values unless the line
// has enough without them, in which case they are part of the numbers.
func (l Line) Fields(n int) Row {
	text := beforeComment(l.Text)
	split := func(separators string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
	}
	cells := split(" \t;\"\u00a0")
	enough := 0
	for _, cell := range cells {
		if cell != "," {
			enough++
		}
	}
	quoted := strings.Contains(text, `","`)
	for _, cell := range cells[:min(n, len(cells))] {
		if !quoted && strings.Trim(cell, ",") != cell {
			enough = 0
		}
	}
	if enough < n {
		return Row{l.Number, split(" \t;\"\u00a0,")}
	}
	kept := cells[:0]
	for _, cell := range cells {
		if cell = strings.Trim(cell, ","); cell != "" {
			kept = append(kept, cell)
		}
	}
	return Row{l.Number, kept}
}
