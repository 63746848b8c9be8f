package report

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The palette of Okabe and Ito (2008), which colour-blind readers can tell apart.
var (
	black     = rgb(0x22, 0x22, 0x22)
	white     = rgb(0xff, 0xff, 0xff)
	grey      = rgb(0x88, 0x88, 0x88)
	blue      = rgb(0x00, 0x72, 0xb2)
	vermilion = rgb(0xd5, 0x5e, 0x00)
	green     = rgb(0x00, 0x9e, 0x73)
	orange    = rgb(0xe6, 0x9f, 0x00)
	purple    = rgb(0xcc, 0x79, 0xa7)
	sky       = rgb(0x56, 0xb4, 0xe9)
	yellow    = rgb(0xf0, 0xe4, 0x42)
	outerBand = rgb(0xdd, 0xee, 0xf9)
	innerBand = rgb(0xaa, 0xd4, 0xef)
)

func rgb(r, g, b uint8) color.NRGBA { return color.NRGBA{R: r, G: g, B: b, A: 0xff} }

// Lines, marks and symbols take these in turn.
var (
	dashes     = [][]vg.Length{nil, {6, 3}, {2, 2}, {8, 2, 2, 2}, {12, 3}, {1, 3}, {4, 4}}
	lineColors = []color.Color{blue, green, purple, sky, orange, black, grey}
	markColors = []color.Color{vermilion, orange, black, purple, green, grey, sky}
	shapes     = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{},
		draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{},
		draw.CrossGlyph{}, draw.PlusGlyph{},
	}
)

// Styles that each have one use. Widths and radii are in points.
var (
	thin          = draw.LineStyle{Color: grey, Width: 0.6}
	pathStyle     = draw.LineStyle{Color: sky, Width: 1}
	peelStyle     = draw.LineStyle{Color: orange, Width: 0.8}
	forecastStyle = draw.LineStyle{Color: blue, Width: 0.7}
	whiskerStyle  = draw.LineStyle{Color: blue, Width: 1}
	boxStyle      = draw.LineStyle{Color: sky, Width: 6}
	mixtureStyle  = draw.LineStyle{Color: black, Width: 2}
	ringStyle     = draw.GlyphStyle{Color: vermilion, Radius: 5, Shape: draw.RingGlyph{}}
)

func lineStyle(i int) draw.LineStyle {
	return draw.LineStyle{Color: inTurn(lineColors, i), Width: 1.5, Dashes: inTurn(dashes, i)}
}

func markStyle(i int) draw.LineStyle {
	// The dashes slip by one in each round, so that a colour comes back with another.
	round := i / len(dashes)
	return draw.LineStyle{Color: inTurn(markColors, i), Width: 1.1, Dashes: inTurn(dashes, i+round)}
}

// modelStyle draws the last of several models, which is their mixture, in bold.
func modelStyle(i, count int) draw.LineStyle {
	if i == count-1 {
		return mixtureStyle
	}
	return lineStyle(i)
}

func dotStyle(c color.Color) draw.GlyphStyle {
	return draw.GlyphStyle{Color: c, Radius: 1.8, Shape: draw.CircleGlyph{}}
}

func symbolStyle(i int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: inTurn(lineColors, i), Radius: 4, Shape: inTurn(shapes, i)}
}

// inTurn returns choice i, and starts again when the choices run out.
func inTurn[T any](choices []T, i int) T { return choices[i%len(choices)] }

// The sizes of text, in points.
const (
	titleSize      = 12
	largeSignSize  = 12
	panelTitleSize = 10
	axisLabelSize  = 9.5
	legendSize     = 9
	captionSize    = 9
	tickLabelSize  = 8.5
	signSize       = 8
	tagSize        = 7
)

func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color:   black,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: text.Plain{Fonts: font.DefaultCache},
	}
}

const (
	labelPadding vg.Length = 4
	tickLength   vg.Length = 4
)

func styleAxis(axis *plot.Axis, label string) {
	axis.Label.Text = plain(label)
	axis.Label.TextStyle.Font = textStyle(axisLabelSize).Font
	axis.Label.Padding = labelPadding
	axis.Padding = 0
	axis.Tick.Label.Font = textStyle(tickLabelSize).Font
	axis.Tick.Length = tickLength
	axis.Tick.Marker = ticks{}
}
