package report

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// Arial has the same metrics, where Liberation is not installed.
const (
	ownFont           = "font-family:Liberation Sans;"
	fontWithFallbacks = "font-family:Liberation Sans,Arial,Helvetica,sans-serif;"
)

// svgText finds text in the figures' own font: its style, its size and its words.
var svgText = regexp.MustCompile(`(style="` + ownFont +
	`[^"]*font-weight:normal;[^"]*font-size:([0-9.]+)px[^"]*")>([^<]+)</text>`)

// forAnyFont holds each text of an SVG to the width for which it was laid out. A viewer
// with only a wider font would otherwise run the labels into the axes and the keys.
func forAnyFont(svg []byte) []byte {
	svg = svgText.ReplaceAllFunc(svg, withWidth)
	return bytes.ReplaceAll(svg, []byte(ownFont), []byte(fontWithFallbacks))
}

func withWidth(element []byte) []byte {
	parts := svgText.FindStringSubmatch(string(element))
	style, words := parts[1], parts[3]
	size, err := strconv.ParseFloat(parts[2], 64)
	if err != nil {
		return element
	}
	shown := strings.TrimSpace(html.UnescapeString(words)) // as a viewer trims it
	width := textStyle(vg.Length(size)).Width(shown)
	return fmt.Appendf(nil, `%s textLength="%.2f" lengthAdjust="spacingAndGlyphs">%s</text>`, style, width, words)
}
