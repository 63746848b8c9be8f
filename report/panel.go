package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A panel is a [Panel] that is being drawn. Whatever is drawn with a label gets
// a key in the legend, and whatever cannot be drawn fails the builder.
type panel struct {
	Panel
	b *builder
	// top, if set, cuts off the y axis.
	top float64
}

// fromZero starts the y axis at zero.
func (p *panel) fromZero() *panel {
	p.Y.Min = min(p.Y.Min, 0)
	return p
}

// fromOrigin starts both axes at zero.
func (p *panel) fromOrigin() *panel {
	p.X.Min = min(p.X.Min, 0)
	return p.fromZero()
}

// largestCoordinate leaves room to widen an axis without overflow.
const largestCoordinate = 1e200

// xys pairs the coordinates. It returns nil if they cannot be drawn.
func (p *panel) xys(xs, ys []float64) plotter.XYs {
	if len(xs) != len(ys) {
		p.b.fail(check.Invalid("%q has %d values for %d positions", p.Y.Label.Text, len(ys), len(xs)))
		return nil
	}
	points := make(plotter.XYs, len(xs))
	for i := range xs {
		isFinite := math.Abs(xs[i])+math.Abs(ys[i]) < largestCoordinate
		if !isFinite {
			p.b.fail(check.Invalid("%q has a value that is not finite", p.Y.Label.Text))
			return nil
		}
		points[i] = plotter.XY{X: xs[i], Y: ys[i]}
	}
	return points
}

type drawable interface {
	plot.Plotter
	plot.Thumbnailer
}

func (p *panel) add(label string, d drawable) {
	p.Add(d)
	if label != "" {
		p.Keys = append(p.Keys, Key{Label: label, Symbol: d})
	}
}

func (p *panel) line(label string, xs, ys []float64, style draw.LineStyle) {
	points := p.xys(xs, ys)
	if len(points) > 0 {
		p.add(label, &plotter.Line{XYs: points, LineStyle: style})
	}
}

// lineOrDot shows a lone point, which as a line would be invisible.
func (p *panel) lineOrDot(label string, xs, ys []float64, style draw.LineStyle) {
	p.line(label, xs, ys, style)
	if len(xs) == 1 {
		p.dots("", xs, ys, style.Color)
	}
}

// series breaks its line at gaps, and shows a lone year as a dot.
func (p *panel) series(label string, s fishref.Series, style draw.LineStyle) {
	if err := s.Validate(); err != nil {
		p.b.fail(err)
		return
	}
	from := 0
	for i, year := range s.Years {
		next := i + 1
		if next == s.Len() || s.Years[next] != year+1 {
			p.lineOrDot(label, floatsOf(s.Years[from:next]), s.Values[from:next], style)
			from = next
		}
	}
}

func (p *panel) dots(label string, xs, ys []float64, c color.Color) {
	points := p.xys(xs, ys)
	if len(points) > 0 {
		p.add(label, &plotter.Scatter{XYs: points, GlyphStyle: dotStyle(c)})
	}
}

// symbol draws one point in a style of its own.
func (p *panel) symbol(label string, x, y float64, style draw.GlyphStyle) {
	point := p.xys([]float64{x}, []float64{y})
	p.add(label, &plotter.Scatter{XYs: point, GlyphStyle: style})
}

// tagged draws points with the last two digits of their years.
func (p *panel) tagged(label string, xs, ys []float64, years []int) {
	p.dots(label, xs, ys, black)
	points := p.xys(xs, ys)
	if len(points) == len(years) {
		p.Add(tags{points: points, labels: stats.Map(years, lastTwoDigits)})
	}
}

func lastTwoDigits(year int) string { return fmt.Sprintf("%02d", year%100) }

func (p *panel) band(label string, xs, low, high []float64, c color.Color) {
	// The outline goes out along the lower edge and back along the upper.
	upper := p.xys(xs, high)
	slices.Reverse(upper)
	outline := append(p.xys(xs, low), upper...)
	if len(outline) > 0 {
		p.add(label, &plotter.Polygon{XYs: []plotter.XYs{outline}, Color: c})
	}
}

// fan draws the median within its 50% and 90% ranges.
func (p *panel) fan(xs []float64, ds []fishref.Distribution) {
	p05 := stats.Map(ds, func(d fishref.Distribution) float64 { return d.P05 })
	p25 := stats.Map(ds, func(d fishref.Distribution) float64 { return d.P25 })
	p75 := stats.Map(ds, func(d fishref.Distribution) float64 { return d.P75 })
	p95 := stats.Map(ds, func(d fishref.Distribution) float64 { return d.P95 })
	p.band("5–95%", xs, p05, p95, outerBand)
	p.band("25–75%", xs, p25, p75, innerBand)
	p.line("Median", xs, medians(ds), lineStyle(0))
}

// level draws a thin horizontal line to guide the eye.
func (p *panel) level(at float64) { p.Add(rule{at: at, style: thin}) }

// across draws reference points as horizontal lines.
func (p *panel) across(marks ...Mark) { p.marks(marks, rule{}) }

// down draws reference points as vertical lines.
func (p *panel) down(marks ...Mark) { p.marks(marks, rule{vertical: true}) }

// marks draws a copy of the line at each mark, or says in the caption why not.
func (p *panel) marks(marks []Mark, line rule) {
	for _, m := range marks {
		at, ok := m.Value.Get()
		if !ok {
			p.b.caption("%s is not drawn: %s.", m.Name, m.Value.Reason())
			continue
		}
		line.at = at
		line.style = p.b.styleOfMark(m.Name)
		p.add(m.Name+" "+format.Number(at), line)
	}
}

// nameRows writes a name at each whole number of the y axis, from 0 at the top down.
func (p *panel) nameRows(names []string) {
	var marks plot.ConstantTicks
	for i, name := range names {
		marks = append(marks, plot.Tick{Value: float64(-i), Label: plain(name) + " "})
	}
	p.Y.Tick.Marker = marks
	p.Y.Min = halfCell - float64(len(names))
	p.Y.Max = halfCell
}
