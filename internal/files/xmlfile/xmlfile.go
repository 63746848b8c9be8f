// Package xmlfile steps through XML within bounded memory.
package xmlfile

import (
	"encoding/xml"
	"errors"
	"io"

	"github.com/fishref/fishref/internal/base/check"
)

// A few bytes of XML can take a hundred times that in memory.
const (
	// MaxText is of one tag or one text. Excel allows 32,767 characters in a cell.
	MaxText  = 256 << 10
	maxDepth = 64
)

// A Place is where a token ends. Depth is that of the element that it begins, ends or
// lies in, from 1.
type Place struct{ Line, Depth int }

// Walk calls visit with each token of a text in UTF-8, whatever encoding that declares.
// A token is valid only during the call.
func Walk(in io.Reader, visit func(xml.Token, Place) error) error {
	limited := &io.LimitedReader{R: in}
	decoder := xml.NewDecoder(limited)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var at Place
	for {
		limited.N = MaxText
		token, err := decoder.Token()
		switch {
		case limited.N == 0:
			return TooLong()
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		at.Line, _ = decoder.InputPos()
		if _, begins := token.(xml.StartElement); begins {
			at.Depth++
		}
		if at.Depth > maxDepth {
			return check.TooLarge("the XML is nested more than %d deep", maxDepth)
		}
		if err := visit(token, at); err != nil {
			return err
		}
		if _, ends := token.(xml.EndElement); ends {
			at.Depth--
		}
	}
}

// TooLong is the error for a text beyond MaxText.
func TooLong() error { return check.TooLarge("one text is longer than %d KiB", MaxText>>10) }
