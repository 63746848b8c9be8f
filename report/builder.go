package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A builder gathers a figure's panels, and keeps the first error.
type builder struct {
	figure Figure
	panels []*panel
	// marks are the names drawn so far. A name has one style throughout.
	marks []string
	err   error
}

type panel struct {
	Panel
	b *builder
	// top, if set, cuts off the y axis.
	top float64
}

const (
	yearAxis = "Year"
	fAxis    = "F (per year)"
)

func newFigure(name, title string, l Labels, columns int, errs ...error) *builder {
	f := Figure{Name: name, Title: titled(l.Stock, title), Columns: columns, PanelWidth: 10.5 * vg.Centimeter, PanelHeight: 7.5 * vg.Centimeter}
	if columns == 1 {
		f.PanelWidth, f.PanelHeight = 16*vg.Centimeter, 10*vg.Centimeter
	}
	return &builder{figure: f, err: cmp.Or(errs...)}
}

func (b *builder) fail(err error) { b.err = cmp.Or(b.err, err) }

func (b *builder) caption(text string, args ...any) {
	if sentence := fmt.Sprintf(text, args...); !strings.Contains(b.figure.Caption, sentence) {
		b.figure.Caption = strings.TrimSpace(b.figure.Caption + " " + sentence)
	}
}

func (b *builder) panel(x, y string) *panel {
	p := &panel{Panel: Panel{Plot: plot.New()}, b: b}
	p.Title.TextStyle.Font = textStyle(10).Font
	p.Title.Padding = 4
	p.BackgroundColor = nil
	styleAxis(&p.X, x)
	styleAxis(&p.Y, y)
	b.panels = append(b.panels, p)
	return p
}

func styleAxis(axis *plot.Axis, label string) {
	axis.Label.Text = plain(label)
	axis.Label.TextStyle.Font = textStyle(9.5).Font
	axis.Label.Padding = 4
	axis.Padding = 0
	axis.Tick.Label.Font = textStyle(8.5).Font
	axis.Tick.Length = 4
	axis.Tick.Marker = ticks{}
}

// yearPanel is a panel with years along its x axis.
func (b *builder) yearPanel(x, y string) *panel {
	p := b.panel(x, y)
	p.X.Tick.Marker = ticks{whole: true}
	return p
}

// fromZero starts the y axis at zero, and fromOrigin both.
func (p *panel) fromZero() *panel   { p.Y.Min = min(p.Y.Min, 0); return p }
func (p *panel) fromOrigin() *panel { p.X.Min = min(p.X.Min, 0); return p.fromZero() }

func (b *builder) done() (Figure, error) {
	for _, p := range b.panels {
		if p.top > 0 {
			p.Y.Max = min(p.Y.Max, p.top)
		}
		for _, axis := range []*plot.Axis{&p.X, &p.Y} {
			if !(axis.Max >= axis.Min) {
				b.fail(check.Invalid("there is nothing to draw for %q", p.Y.Label.Text))
			}
			room := 0.04 * (axis.Max - axis.Min)
			if room <= 1e-9*math.Abs(axis.Max) {
				room = cmp.Or(0.1*math.Abs(axis.Max), 1)
			}
			if axis.Max += room; axis.Min != 0 {
				axis.Min -= room
			}
		}
		b.figure.Panels = append(b.figure.Panels, p.Panel)
	}
	if len(b.panels) == 0 {
		b.fail(check.Invalid("there is nothing to draw"))
	}
	if b.err != nil {
		return Figure{}, fmt.Errorf("the %s figure: %w", b.figure.Name, b.err)
	}
	b.figure.Columns = min(b.figure.Columns, len(b.panels))
	return b.figure, nil
}

func (p *panel) xys(xs, ys []float64) plotter.XYs {
	if len(xs) != len(ys) {
		p.b.fail(check.Invalid("%q has %d values for %d positions", p.Y.Label.Text, len(ys), len(xs)))
		return nil
	}
	points := make(plotter.XYs, len(xs))
	for i := range xs {
		if points[i] = (plotter.XY{X: xs[i], Y: ys[i]}); !(math.Abs(xs[i])+math.Abs(ys[i]) < 1e200) {
			p.b.fail(check.Invalid("%q has a value that is not finite", p.Y.Label.Text))
			return nil
		}
	}
	return points
}

type drawable interface {
	plot.Plotter
	plot.Thumbnailer
}

func (p *panel) add(label string, d drawable) {
	if p.Add(d); label != "" {
		p.Keys = append(p.Keys, Key{label, d})
	}
}

func (p *panel) line(label string, xs, ys []float64, style draw.LineStyle) {
	if points := p.xys(xs, ys); len(points) > 0 {
		p.add(label, &plotter.Line{XYs: points, LineStyle: style})
	}
}

// series breaks its line at gaps, and shows a lone year as a dot.
func (p *panel) series(label string, s fishref.Series, style draw.LineStyle) {
	if err := s.Validate(); err != nil {
		p.b.fail(err)
		return
	}
	for from, i := 0, 1; i <= s.Len(); i++ {
		if i < s.Len() && s.Years[i] == s.Years[i-1]+1 {
			continue
		}
		if p.line(label, floatsOf(s.Years[from:i]), s.Values[from:i], style); i == from+1 {
			p.dots("", floatsOf(s.Years[from:i]), s.Values[from:i], style.Color)
		}
		from = i
	}
}

func (p *panel) dots(label string, xs, ys []float64, c color.Color) {
	if points := p.xys(xs, ys); len(points) > 0 {
		p.add(label, &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: c, Radius: 1.8, Shape: draw.CircleGlyph{}}})
	}
}

// tagged draws points with the last two digits of their years.
func (p *panel) tagged(label string, xs, ys []float64, years []int) {
	p.dots(label, xs, ys, black)
	if points := p.xys(xs, ys); len(points) == len(years) {
		p.Add(tags{points, stats.Map(years, func(y int) string { return fmt.Sprintf("%02d", y%100) })})
	}
}

func (p *panel) band(label string, xs, low, high []float64, c color.Color) {
	upper := p.xys(xs, high)
	slices.Reverse(upper)
	if outline := append(p.xys(xs, low), upper...); len(outline) > 0 {
		p.add(label, &plotter.Polygon{XYs: []plotter.XYs{outline}, Color: c})
	}
}

// fan draws the median within its 50% and 90% ranges.
func (p *panel) fan(xs []float64, ds []fishref.Distribution) {
	of := func(pick func(fishref.Distribution) float64) []float64 { return stats.Map(ds, pick) }
	medians := of(func(d fishref.Distribution) float64 { return d.Median })
	p.band("5–95%", xs, of(func(d fishref.Distribution) float64 { return d.P05 }), of(func(d fishref.Distribution) float64 { return d.P95 }), outerBand)
	p.band("25–75%", xs, of(func(d fishref.Distribution) float64 { return d.P25 }), of(func(d fishref.Distribution) float64 { return d.P75 }), innerBand)
	p.line("Median", xs, medians, lineStyle(0))
}

func (p *panel) level(at float64) { p.Add(rule{at: at, style: thin}) }

func (p *panel) across(marks ...Mark) { p.mark(false, marks) }
func (p *panel) down(marks ...Mark)   { p.mark(true, marks) }

func (p *panel) mark(vertical bool, marks []Mark) {
	for _, m := range marks {
		at, ok := m.Value.Get()
		if !ok {
			p.b.caption("%s is not drawn: %s.", m.Name, m.Value.Reason())
			continue
		}
		if !slices.Contains(p.b.marks, m.Name) {
			p.b.marks = append(p.b.marks, m.Name)
		}
		p.add(m.Name+" "+format.Number(at), rule{at, vertical, markStyle(slices.Index(p.b.marks, m.Name))})
	}
}

// names writes a name at each whole number of the y axis, the first at the top.
func (p *panel) names(names []string) {
	var marks plot.ConstantTicks
	for i, name := range names {
		marks = append(marks, plot.Tick{Value: float64(-i), Label: plain(name) + " "})
	}
	p.Y.Tick.Marker, p.Y.Min, p.Y.Max = marks, 0.5-float64(len(names)), 0.5
}

func floatsOf(years []int) []float64 {
	return stats.Map(years, func(y int) float64 { return float64(y) })
}

// paired returns two series' values in the years that both have.
func paired(a, b fishref.Series) (xs, ys []float64, years []int) {
	for i, year := range a.Years[:a.Len()] {
		if y, ok := b.At(year); ok {
			xs, ys, years = append(xs, a.Values[i]), append(ys, y), append(years, year)
		}
	}
	return xs, ys, years
}

func largest(xs ...[]float64) float64 { return slices.Max(append(slices.Concat(xs...), 0)) }
