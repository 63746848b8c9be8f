package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/xmlfile"
)

// These limits, of a part that is held whole and of the shared texts, keep a workbook under
// 2 GiB. They are far beyond what a spreadsheet writes.
const (
	maxTags     = 500_000
	maxTextTags = 2_000_000
)

// walk calls visit with each token of a part. It finds the damage that excelize passes over.
func walk(f *zip.File, visit func(xml.Token, xmlfile.Place) error) error {
	if f == nil {
		return nil
	}
	in, err := f.Open()
	if err != nil {
		return faultIn(f, err)
	}
	return faultIn(f, errors.Join(xmlfile.Walk(in, visit), in.Close()))
}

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
	return walk(f, func(token xml.Token, _ xmlfile.Place) error { return tags.add(token) })
}

// textSizes screens the shared texts, and returns the length of each.
func textSizes(f *zip.File) (sizes []int32, err error) {
	const itemDepth = 2
	tags := tagCount{limit: maxTextTags}
	err = walk(f, func(token xml.Token, at xmlfile.Place) error {
		switch t := token.(type) {
		case xml.StartElement:
			if at.Depth == itemDepth && t.Name.Local == "si" {
				sizes = append(sizes, 0)
			}
			if at.Depth > itemDepth && len(sizes) > 0 {
				sizes[len(sizes)-1]++ // an empty run takes time too
			}
		case xml.CharData:
			if at.Depth > itemDepth && len(sizes) > 0 {
				sizes[len(sizes)-1] += int32(len(t))
			}
		}
		if len(sizes) > 0 && sizes[len(sizes)-1] > xmlfile.MaxText {
			return xmlfile.TooLong()
		}
		return tags.add(token)
	})
	return sizes, err
}
