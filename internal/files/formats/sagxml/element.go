package sagxml

import (
	"encoding/xml"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/files/xmlfile"
)

// These hold a download of every stock's assessments.
const (
	maxBytes    = 64 << 20
	maxElements = 2_000_000
)

// An element holds either text or other elements.
type element struct {
	name, text string
	line       int
	children   []*element
}

func (e *element) isLeaf() bool { return len(e.children) == 0 }

// isRecord reports whether an element is one year's values.
func (e *element) isRecord() bool {
	isYear := func(c *element) bool { return c.isLeaf() && strings.EqualFold(c.name, "year") }
	return slices.ContainsFunc(e.children, isYear)
}

// unescaped finds what the usual writers leave raw in a name, as in "Catch < 20 cm & IBC".
var unescaped = regexp.MustCompile(`(?s)<!\[CDATA\[.*?\]\]>|&(?:#?\w+;)?|<[\s0-9=]`)

func escape(match string) string {
	switch {
	case match == "&":
		return "&amp;"
	case len(match) == len("< ") && match[0] == '<':
		return "&lt;" + match[1:]
	}
	return match
}

// parse returns the document, whose children are the outermost elements.
func parse(f textfile.File) (*element, error) {
	if len(f.Text) > maxBytes {
		return nil, check.TooLarge("%s: the XML is larger than %d MiB", f.Name, maxBytes>>20)
	}
	open := []*element{{}}
	var text []byte
	count := 0
	visit := func(token xml.Token, at xmlfile.Place) error {
		inside := open[len(open)-1]
		switch t := token.(type) {
		case xml.StartElement:
			count++
			if count > maxElements {
				return check.TooLarge("the XML has more than %d elements", maxElements)
			}
			e := &element{name: t.Name.Local, line: at.Line}
			inside.children = append(inside.children, e)
			open = append(open, e)
			text = text[:0]
		case xml.CharData:
			text = append(text, t...)
		case xml.EndElement:
			if inside.isLeaf() {
				inside.text = strings.TrimSpace(string(text))
			}
			open = open[:len(open)-1]
		}
		return nil
	}

	err := xmlfile.Walk(strings.NewReader(unescaped.ReplaceAllStringFunc(f.Text, escape)), visit)
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return nil, f.Errorf(syntax.Line, 0, "the XML is cut short or damaged: %s", syntax.Msg)
	}
	if errors.Is(err, fishref.ErrTooLarge) {
		return nil, check.In(f.Name, err)
	}
	if err != nil {
		return nil, f.Errorf(0, 0, "the XML is damaged: %v", err)
	}
	return open[0], nil
}
