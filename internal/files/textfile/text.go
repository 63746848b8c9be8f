// Package textfile turns files, as people save them, into lines, cells and
// numbers, and keeps the place of each for error messages.
package textfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/unpack"
)

// The limits of one file. Together they keep reading it under 2 GiB of memory.
const (
	MaxBytes = 256 << 20
	// MaxLines does not count blank lines, nor MaxLineBytes the blanks at a line's ends.
	MaxLines     = 5_000_000
	MaxLineBytes = 1 << 20
	MaxCells     = 50_000_000
)

// A File is decoded text whose lines end in a line feed.
type File struct {
	Name, Text string
	// Decimal is the decimal mark, if the user gave it.
	Decimal Decimal
	// Binary holds an R file or a zip archive, unpacked. Such a file has no Text.
	Binary string
	// Place names a line and a column of text that was made from a sheet. It may be nil.
	Place func(line, column int) string
}

// Read decodes UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252. The code
// page can only affect names, as all that is parsed is ASCII.
func Read(r io.Reader, name string) (File, error) {
	if r == nil {
		return File{}, check.Invalid("the reader is nil")
	}
	raw, err := readAll(r, MaxBytes)
	if errors.Is(err, fishref.ErrTooLarge) {
		return File{}, TooLarge(name)
	}
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", name, err)
	}
	raw, err = unpacked(raw, name)
	if err != nil {
		return File{}, err
	}
	if isBinary(raw) {
		return File{Name: name, Binary: raw}, nil
	}
	if what := packedFormat(raw); what != "" {
		return File{}, check.Invalid("%s: this is %s", name, what)
	}

	text := raw
	if e := encodingOf(raw); e != nil {
		// Only a file that is mostly not ASCII grows by half, and that is no table.
		text, err = readAll(e.NewDecoder().Reader(strings.NewReader(raw)), MaxBytes*3/2)
		if err != nil {
			return File{}, check.Invalid("%s: the text cannot be decoded: %v", name, err)
		}
	}
	text = strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a\x00")
	if strings.ContainsRune(text, 0) {
		return File{}, check.Invalid("%s: this is a binary file, not text; export it as CSV", name)
	}
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	if strings.TrimSpace(text) == "" {
		return File{}, check.Invalid("%s: the file is empty", name)
	}
	f := File{Name: name, Text: text}
	if f.IsJSON() {
		return f, nil // which is often all on one line, and has limits of its own
	}
	if err := f.checkLines(); err != nil {
		return File{}, err
	}
	return f, nil
}

// unpacked returns what a compressed file holds, and any other as it is.
func unpacked(raw, name string) (string, error) {
	in, err := unpack.Reader(raw)
	if unpack.IsXZ(raw) {
		raw, err = unpack.XZ(raw, MaxBytes)
	} else if err == nil && in != nil {
		raw, err = readAll(in, MaxBytes)
	}
	switch {
	case errors.Is(err, fishref.ErrTooLarge):
		return "", check.TooLarge("%s: the file unpacks to more than %d MiB", name, MaxBytes>>20)
	case err != nil:
		return "", check.Invalid("%s: the compressed file is cut short or damaged: %v", name, err)
	}
	return raw, nil
}

// readAll reads in pieces and joins them once, which takes twice the text's size
// where a growing buffer would take several times that.
func readAll(r io.Reader, limit int) (string, error) {
	const firstPiece, largestPiece = 16 << 10, 8 << 20
	var pieces [][]byte
	total := 0
	for size := firstPiece; ; size = min(4*size, largestPiece) {
		piece := make([]byte, size)
		n, err := fill(piece, r)
		pieces = append(pieces, piece[:n])
		total += n
		if total > limit {
			return "", fishref.ErrTooLarge
		}
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return "", err
		}
	}
	var text strings.Builder
	text.Grow(total)
	for _, piece := range pieces {
		text.Write(piece)
	}
	return text.String(), nil
}

// fill is io.ReadFull, but keeps a stream's end apart from a stream that was cut short.
func fill(piece []byte, r io.Reader) (n int, err error) {
	for n < len(piece) && err == nil {
		var more int
		more, err = r.Read(piece[n:])
		n += more
	}
	return n, err
}

func (f File) checkLines() error {
	var number, filled int
	for line := range strings.Lines(f.Text) {
		number++
		size := len(strings.TrimSpace(line))
		if size > MaxLineBytes {
			return check.TooLarge("%s, line %d: the line is longer than %d MiB", f.Name, number, MaxLineBytes>>20)
		}
		if size > 0 {
			filled++
		}
		if filled > MaxLines {
			return check.TooLarge("%s: the file has more than %d lines", f.Name, MaxLines)
		}
	}
	return nil
}

// TooLarge is the error for a file beyond MaxBytes.
func TooLarge(name string) error {
	return check.TooLarge("%s: the file is larger than %d MiB", name, MaxBytes>>20)
}
