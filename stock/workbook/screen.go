package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// A few bytes of XML can take a hundred times that in memory. These limits keep a
// workbook under 2 GiB, and are far beyond what a spreadsheet writes.
const (
	// maxText is of one tag or one cell. Excel allows 32,767 characters in a cell.
	maxText  = 256 << 10
	maxDepth = 64
	// maxTags is of a part that is held whole, and maxTextTags of the shared texts.
	maxTags     = 500_000
	maxTextTags = 3_000_000
)

// walk calls visit with each token of a part, and the depth of the element that it
// begins, ends or lies in. It also finds the damage that excelize would pass over.
func walk(f *zip.File, visit func(token xml.Token, depth int) error) error {
	if f == nil {
		return nil
	}
	in, err := f.Open()
	if err != nil {
		return faultIn(f, err)
	}
	return faultIn(f, errors.Join(walkTokens(in, visit), in.Close()))
}

func walkTokens(in io.Reader, visit func(token xml.Token, depth int) error) error {
	limited := &io.LimitedReader{R: in}
	decoder := xml.NewDecoder(limited)
	depth := 0
	for {
		limited.N = maxText
		token, err := decoder.Token()
		switch {
		case limited.N == 0:
			return tooLong()
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		if _, begins := token.(xml.StartElement); begins {
			depth++
		}
		if depth > maxDepth {
			return check.TooLarge("its XML is nested more than %d deep", maxDepth)
		}
		if err := visit(token, depth); err != nil {
			return err
		}
		if _, ends := token.(xml.EndElement); ends {
			depth--
		}
	}
}

func tooLong() error { return check.TooLarge("one text is longer than %d KiB", maxText>>10) }

// faultIn names the part that an error is of.
func faultIn(f *zip.File, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fishref.ErrTooLarge):
		return check.In(f.Name, err)
	}
	return damaged("%s: %v", f.Name, err)
}

// A tagCount counts elements and their attributes, up to a limit.
type tagCount struct{ n, limit int }

func (c *tagCount) add(token xml.Token) error {
	if start, ok := token.(xml.StartElement); ok {
		const attributesToATag = 8 // in the memory that they take
		c.n += 1 + len(start.Attr)/attributesToATag
	}
	if c.n > c.limit {
		return check.TooLarge("it has more than %d XML elements in one place", c.limit)
	}
	return nil
}

// screen checks a part that will be held whole.
func screen(f *zip.File) error {
	tags := tagCount{limit: maxTags}
	return walk(f, func(token xml.Token, _ int) error { return tags.add(token) })
}

// textSizes screens the shared texts, and returns the length of each.
func textSizes(f *zip.File) (sizes []int32, err error) {
	const itemDepth = 2
	tags := tagCount{limit: maxTextTags}
	err = walk(f, func(token xml.Token, depth int) error {
		switch t := token.(type) {
		case xml.StartElement:
			if depth == itemDepth && t.Name.Local == "si" {
				sizes = append(sizes, 0)
			}
			if depth > itemDepth && len(sizes) > 0 {
				sizes[len(sizes)-1]++ // an empty run takes time too
			}
		case xml.CharData:
			if depth > itemDepth && len(sizes) > 0 {
				sizes[len(sizes)-1] += int32(len(t))
			}
		}
		if len(sizes) > 0 && sizes[len(sizes)-1] > maxText {
			return tooLong()
		}
		return tags.add(token)
	})
	return sizes, err
}
