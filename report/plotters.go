package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A rule is a line across the whole plot.
type rule struct {
	at       float64
	vertical bool
	style    draw.LineStyle
}

func (r rule) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	line := []vg.Point{{X: c.Min.X, Y: y(r.at)}, {X: c.Max.X, Y: y(r.at)}}
	if r.vertical {
		line = []vg.Point{{X: x(r.at), Y: c.Min.Y}, {X: x(r.at), Y: c.Max.Y}}
	}
	c.StrokeLines(r.style, c.ClipLinesXY(line)...)
}

func (r rule) DataRange() (xmin, xmax, ymin, ymax float64) {
	if r.vertical {
		return r.at, r.at, math.Inf(1), math.Inf(-1)
	}
	return math.Inf(1), math.Inf(-1), r.at, r.at
}

func (r rule) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(r.style, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

// tags labels points, each in the first free place beside it. A label with no
// free place is left out, the later points being served first.
type tags struct {
	points plotter.XYs
	labels []string
}

func (t tags) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	style := textStyle(7)
	var taken []vg.Rectangle
	for _, point := range t.points {
		taken = append(taken, vg.Rectangle{Min: vg.Point{X: x(point.X) - 2, Y: y(point.Y) - 2}, Max: vg.Point{X: x(point.X) + 2, Y: y(point.Y) + 2}})
	}
	for i, label := range slices.Backward(t.labels) {
		const height, gap = 7, 3
		width, at := style.Width(label), vg.Point{X: x(t.points[i].X), Y: y(t.points[i].Y)}
		for _, offset := range []vg.Point{{X: gap, Y: -height / 2}, {X: -width / 2, Y: gap}, {X: -width - gap, Y: -height / 2}, {X: -width / 2, Y: -height - gap}} {
			box := vg.Rectangle{Min: at.Add(offset), Max: at.Add(offset).Add(vg.Point{X: width, Y: height})}
			overlaps := func(r vg.Rectangle) bool {
				return box.Min.X < r.Max.X+0.5 && r.Min.X-0.5 < box.Max.X && box.Min.Y < r.Max.Y && r.Min.Y < box.Max.Y
			}
			if c.Contains(box.Min) && c.Contains(box.Max) && !slices.ContainsFunc(taken, overlaps) {
				c.FillText(style, box.Min.Add(vg.Point{Y: -0.5}), label)
				taken = append(taken, box)
				break
			}
		}
	}
}

// A tile is a coloured cell with a sign, so that colour is never the only cue.
type tile struct {
	fill color.Color
	sign string
}

func (t tile) Thumbnail(c *draw.Canvas) {
	c.FillPolygon(t.fill, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
	style := textStyle(8)
	style.XAlign, style.YAlign = text.XCenter, text.YCenter
	if style.Width(t.sign) < c.Size().X {
		c.FillText(style, c.Center(), t.sign)
	}
}

type tiles struct {
	points plotter.XYs
	tiles  []tile
}

func (t tiles) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for i, at := range t.points {
		t.tiles[i].Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
			Min: vg.Point{X: x(at.X - 0.47), Y: y(at.Y - 0.46)}, Max: vg.Point{X: x(at.X + 0.47), Y: y(at.Y + 0.46)},
		}})
	}
}

func (t tiles) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax, ymin, ymax = plotter.XYRange(t.points)
	return xmin - 0.5, xmax + 0.5, ymin - 0.5, ymax + 0.5
}
