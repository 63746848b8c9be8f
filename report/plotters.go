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

// The geometry of a tag, in points.
const (
	tagHeight = 7
	// tagGap parts a tag from the centre of its point.
	tagGap = 3
	// tagDrop centres a tag on its point, when it stands to one side.
	tagDrop = 3
	// tagClearance is kept free to the left and the right of a tag.
	tagClearance = 0.5
	// tagBaseline is where the text is set, from the foot of its box.
	tagBaseline = -0.5
	// dotReach is kept free on each side of a point.
	dotReach = 2
)

func (t tags) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	centres := make([]vg.Point, len(t.points))
	var taken []vg.Rectangle
	for i, point := range t.points {
		centres[i] = vg.Point{X: x(point.X), Y: y(point.Y)}
		reach := vg.Point{X: dotReach, Y: dotReach}
		taken = append(taken, vg.Rectangle{Min: centres[i].Sub(reach), Max: centres[i].Add(reach)})
	}

	style := textStyle(tagSize)
	for i, label := range slices.Backward(t.labels) {
		box, found := freePlace(c, centres[i], style.Width(label), taken)
		if found {
			c.FillText(style, box.Min.Add(vg.Point{Y: tagBaseline}), label)
			taken = append(taken, box)
		}
	}
}

// freePlace returns a box beside a point that is on the canvas and covers nothing.
func freePlace(c draw.Canvas, centre vg.Point, width vg.Length, taken []vg.Rectangle) (vg.Rectangle, bool) {
	offsets := []vg.Point{
		{X: tagGap, Y: -tagDrop},                // right
		{X: -width / 2, Y: tagGap},              // above
		{X: -width - tagGap, Y: -tagDrop},       // left
		{X: -width / 2, Y: -tagHeight - tagGap}, // below
	}
	for _, offset := range offsets {
		corner := centre.Add(offset)
		box := vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: width, Y: tagHeight})}
		isCovered := func(other vg.Rectangle) bool { return overlap(box, other) }
		if c.Contains(box.Min) && c.Contains(box.Max) && !slices.ContainsFunc(taken, isCovered) {
			return box, true
		}
	}
	return vg.Rectangle{}, false
}

func overlap(tag, other vg.Rectangle) bool {
	inX := tag.Min.X < other.Max.X+tagClearance && other.Min.X-tagClearance < tag.Max.X
	inY := tag.Min.Y < other.Max.Y && other.Min.Y < tag.Max.Y
	return inX && inY
}

// A tile is a coloured cell with a sign, so that colour is never the only cue.
type tile struct {
	fill color.Color
	sign string
}

func (t tile) Thumbnail(c *draw.Canvas) {
	c.FillPolygon(t.fill, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
	style := textStyle(signSize)
	if min(c.Size().X, c.Size().Y) >= largeSignSize {
		style = textStyle(largeSignSize)
	}
	style.XAlign = text.XCenter
	style.YAlign = text.YCenter
	if style.Width(t.sign) < c.Size().X {
		c.FillText(style, c.Center(), t.sign)
	}
}

// tiles stand on a grid of whole numbers.
type tiles struct {
	points plotter.XYs
	tiles  []tile
}

// A tile is a little smaller than its cell of the grid, so that white parts it from
// the next.
const (
	halfCell       = 0.5
	halfTileWidth  = 0.47
	halfTileHeight = 0.46
)

func (t tiles) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for i, at := range t.points {
		box := vg.Rectangle{
			Min: vg.Point{X: x(at.X - halfTileWidth), Y: y(at.Y - halfTileHeight)},
			Max: vg.Point{X: x(at.X + halfTileWidth), Y: y(at.Y + halfTileHeight)},
		}
		t.tiles[i].Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: box})
	}
}

func (t tiles) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax, ymin, ymax = plotter.XYRange(t.points)
	return xmin - halfCell, xmax + halfCell, ymin - halfCell, ymax + halfCell
}
