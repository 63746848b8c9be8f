package report

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/risk"
)

// Kobe draws an ensemble's status: each member in the year of that status, the path of
// the medians up to it, and the chance of each quadrant.
func Kobe(r risk.EnsembleResult, l Labels) (Figure, error) {
	b := newFigure("kobe", fmt.Sprint("stock status in ", r.Status.Year), l, oneColumn)
	b.figure.PanelHeight = kobeHeight
	p := b.panel(ratioAxes(r.Settings)).fromOrigin()
	chances := r.Status.Kobe
	p.quadrant("Neither", chances.Green, quadrant{fill: paleGreen, isRight: true})
	p.quadrant("Overfished only", chances.Yellow, quadrant{fill: paleYellow})
	p.quadrant("Overfishing only", chances.Orange, quadrant{fill: paleOrange, isRight: true, isTop: true})
	p.quadrant("Both", chances.Red, quadrant{fill: paleRed, isTop: true})

	var xs, ys []float64
	for _, m := range r.Members {
		ssb, hasSSB := m.SSBRatio.Get()
		f, hasF := m.FRatio.Get()
		if hasSSB && hasF && m.Weight > 0 {
			xs = append(xs, ssb)
			ys = append(ys, f)
		}
	}
	if len(xs) == 0 {
		return b.abandon(check.Undefined("no member has an SSB, an F and both of its points"))
	}
	p.dots(fmt.Sprint("Members in ", r.Status.Year), xs, ys, blue)
	if chances.Unknown > 0 {
		b.caption("Members with %s of the weight lack an estimate or a point, and are in no quadrant.",
			chanceText(chances.Unknown))
	}

	var ssb, f []float64
	var years []int
	for _, y := range r.Years {
		if y.Year <= r.Status.Year && y.SSBRatio.Distribution != nil && y.FRatio.Distribution != nil {
			ssb = append(ssb, y.SSBRatio.Distribution.Median)
			f = append(f, y.FRatio.Distribution.Median)
			years = append(years, y.Year)
		}
	}
	p.line("", ssb, f, medianPathStyle)
	if last := len(years) - 1; last >= 0 {
		// The legend names the last year, whose symbol would cover a tag.
		p.symbol(fmt.Sprint("Median in ", years[last]), ssb[last], f[last], lastMedianStyle)
		p.tagged("Median by year", ssb[:last], f[:last], years[:last])
	}
	// That symbol could hide all of a few members, whereas many would hide it.
	const fewMembers = 10
	if len(xs) <= fewMembers {
		p.dots("", xs, ys, blue)
	}
	return b.done()
}

// EnsembleHistory draws the spread of SSB and F through time, each over its member's own point.
func EnsembleHistory(r risk.EnsembleResult, l Labels) (Figure, error) {
	b := newFigure("ensemble-history", "SSB and F against each member's own points", l, twoColumns)
	addPanel := func(axis string, ratio func(risk.EnsembleYear) *fishref.Distribution) {
		var xs []float64
		var spreads []fishref.Distribution
		for _, y := range r.Years {
			if d := ratio(y); d != nil {
				xs = append(xs, float64(y.Year))
				spreads = append(spreads, *d)
			}
		}
		p := b.yearPanel(yearAxis, axis).fromZero()
		p.fan(xs, spreads)
		p.level(1)
	}
	ssbAxis, fAxis := ratioAxes(r.Settings)
	addPanel(ssbAxis, func(y risk.EnsembleYear) *fishref.Distribution { return y.SSBRatio.Distribution })
	addPanel(fAxis, func(y risk.EnsembleYear) *fishref.Distribution { return y.FRatio.Distribution })
	return b.done()
}

func ratioAxes(o risk.EnsembleOptions) (ssb, f string) {
	switch o.Basis {
	case risk.AgainstSPR:
		return fmt.Sprintf("SSB / SSB at F%g%%", o.PercentSPR), fmt.Sprintf("F / F%g%%", o.PercentSPR)
	case risk.AgainstGiven:
		return "SSB / reference SSB", "F / reference F"
	default:
		return "SSB / Bmsy", "F / Fmsy"
	}
}

// chanceText rounds no chance to none or to certainty.
func chanceText(chance float64) string {
	const (
		finest   = 0.001
		rounding = 1e-9
	)
	switch {
	case chance > 0 && chance < finest:
		return "under 0.1%"
	case chance > 1-finest && chance < 1-rounding:
		return "over 99.9%"
	}
	return fmt.Sprintf("%.1f%%", 100*chance)
}

const kobeHeight = 13 * vg.Centimeter

// The customary colours, pale enough to draw on. A quadrant's place says the same.
var (
	paleGreen  = rgb(0xc4, 0xe8, 0xd2)
	paleYellow = rgb(0xfb, 0xf6, 0xc0)
	paleOrange = rgb(0xfb, 0xdd, 0xae)
	paleRed    = rgb(0xf2, 0xb8, 0xb0)

	medianPathStyle = draw.LineStyle{Color: grey, Width: 0.9}
	lastMedianStyle = draw.GlyphStyle{Color: vermilion, Radius: 4.5, Shape: draw.BoxGlyph{}}
)

func (p *panel) quadrant(name string, chance float64, q quadrant) {
	p.b.fail(check.Fraction("the chance of a quadrant", chance))
	p.add(name+": "+chanceText(chance), q)
}

// A quadrant fills the plot from the point (1, 1) to one corner.
type quadrant struct {
	fill           color.Color
	isRight, isTop bool
}

func (q quadrant) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	box := vg.Rectangle{Min: vg.Point{X: x(0), Y: y(0)}, Max: vg.Point{X: x(1), Y: y(1)}}
	if q.isRight {
		box.Min.X = x(1)
		box.Max.X = x(p.X.Max)
	}
	if q.isTop {
		box.Min.Y = y(1)
		box.Max.Y = y(p.Y.Max)
	}
	q.Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: box})
}

// DataRange keeps all four quadrants in view.
func (q quadrant) DataRange() (xmin, xmax, ymin, ymax float64) {
	const leastReach = 2
	return 0, leastReach, 0, leastReach
}

func (q quadrant) Thumbnail(c *draw.Canvas) {
	c.FillPolygon(q.fill, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
}
