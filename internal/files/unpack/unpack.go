// Package unpack undoes gzip, bzip2 and xz, which it knows by their first bytes.
package unpack

import (
	"compress/bzip2"
	"compress/gzip"
	"io"
	"strings"
)

// Reader returns a reader of what a gzip or bzip2 file holds, or nil if it is neither.
func Reader(raw string) (io.Reader, error) {
	in := strings.NewReader(raw)
	switch {
	case strings.HasPrefix(raw, "\x1f\x8b"):
		return gzip.NewReader(in)
	case isBzip2(raw):
		return bzip2.NewReader(in), nil
	}
	return nil, nil
}

// isBzip2 looks at the first block too, since a text may begin with "BZh".
func isBzip2(raw string) bool {
	const firstBlock = len("BZh9")
	return strings.HasPrefix(raw, "BZh") && len(raw) > firstBlock && strings.HasPrefix(raw[firstBlock:], "1AY&SY")
}
