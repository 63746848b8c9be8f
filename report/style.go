package report

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The palette of Okabe and Ito (2008), which colour-blind readers can tell apart.
var (
	black      = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	white      = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	grey       = color.NRGBA{0x88, 0x88, 0x88, 0xff}
	blue       = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion  = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	green      = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	orange     = color.NRGBA{0xe6, 0x9f, 0x00, 0xff}
	purple     = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	sky        = color.NRGBA{0x56, 0xb4, 0xe9, 0xff}
	yellow     = color.NRGBA{0xf0, 0xe4, 0x42, 0xff}
	outerBand  = color.NRGBA{0xdd, 0xee, 0xf9, 0xff}
	innerBand  = color.NRGBA{0xaa, 0xd4, 0xef, 0xff}
	dashes     = [][]vg.Length{nil, {6, 3}, {2, 2}, {8, 2, 2, 2}, {12, 3}, {1, 3}, {4, 4}}
	lineColors = []color.Color{blue, green, purple, sky, orange, black, grey}
	markColors = []color.Color{vermilion, orange, black, purple, green, grey, sky}
)

func lineStyle(i int) draw.LineStyle {
	return draw.LineStyle{Color: lineColors[i%len(lineColors)], Width: 1.5, Dashes: dashes[i%len(dashes)]}
}

func markStyle(i int) draw.LineStyle {
	return draw.LineStyle{Color: markColors[i%len(markColors)], Width: 1.1, Dashes: dashes[(i+i/len(dashes))%len(dashes)]}
}

var thin = draw.LineStyle{Color: grey, Width: 0.6}

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: text.Plain{Fonts: font.DefaultCache}}
}

// ticks marks round numbers, and never writes an exponent.
type ticks struct {
	// whole is for years and counts, which take no fractions and no grouping.
	whole bool
}

func (t ticks) Ticks(low, high float64) (marks []plot.Tick) {
	unit := math.Pow10(int(math.Floor(math.Log10((high - low) / 6))))
	step := unit
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step = multiple * unit; (high-low)/step <= 6 {
			break
		}
	}
	if t.whole {
		step = max(step, 1)
	}
	scale, suffix := 1.0, ""
	for _, name := range []string{"k", "M", "G", "T"} {
		if largest := max(math.Abs(low), math.Abs(high)); !t.whole && largest >= 1e5 && largest >= 1000*scale {
			scale, suffix = 1000*scale, name
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step/scale)+1e-9)))
	for i := math.Ceil(low/step - 1e-9); i*step <= high+1e-9*step && len(marks) < 12; i++ {
		label := strconv.FormatFloat(i*step/scale, 'f', decimals, 64) + suffix
		if i == 0 {
			label = "0"
		}
		marks = append(marks, plot.Tick{Value: min(max(i*step, low), high), Label: strings.Replace(label, "-", "−", 1)})
	}
	return marks
}
