package report

import (
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/risk"
)

// Fans draws the spread of SSB, F, catch and recruits in a projection or an
// evaluation.
func Fans(years []risk.Year, m Marks, l Labels) (Figure, error) {
	b := newFigure("fans", "projection", l, 2)
	xs := stats.Map(years, func(y risk.Year) float64 { return float64(y.Year) })
	for i, axis := range []string{l.biomass("SSB"), fAxis, l.biomass("Catch"), l.recruits()} {
		p := b.yearPanel(yearAxis, axis).fromZero()
		p.fan(xs, stats.Map(years, func(y risk.Year) fishref.Distribution {
			return []fishref.Distribution{y.SSB, y.F, y.Catch, y.Recruits}[i]
		}))
		p.across([][]Mark{m.SSB, m.F, nil, nil}[i]...)
	}
	return b.done()
}

// TradeOffs draws each procedure's mean yield against its risk, and against its
// variability of catch.
func TradeOffs(evaluations []hcr.Evaluation, l Labels) (Figure, error) {
	b := newFigure("trade-offs", "trade-offs between rules", l, 2)
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{}, draw.PlusGlyph{}}
	against := func(axis string, of func(hcr.Performance) float64) *panel {
		p := b.panel(axis, l.biomass("Mean yield"))
		for i, e := range evaluations {
			p.fromOrigin().add(e.Name, &plotter.Scatter{XYs: p.xys([]float64{of(e.Performance)}, []float64{e.Performance.MeanYield.Value}),
				GlyphStyle: draw.GlyphStyle{Color: lineStyle(i).Color, Radius: 4, Shape: shapes[i%len(shapes)]}})
		}
		return p
	}
	against("Yearly change in catch (share)", func(p hcr.Performance) float64 { return p.CatchVariability.Value })
	for _, e := range evaluations {
		if e.Performance.Risks == nil {
			b.caption("Risk is not drawn: no Blim was given.")
			return b.done()
		}
	}
	against("Risk 3: highest yearly P(SSB < Blim)", func(p hcr.Performance) float64 { return p.Risks.Risk3.Value }).down(Mark{"Limit", fishref.Defined(0.05)})
	return b.done()
}

// ring circles one point.
func (p *panel) ring(label string, x, y float64) {
	p.add(label, &plotter.Scatter{XYs: p.xys([]float64{x}, []float64{y}), GlyphStyle: draw.GlyphStyle{Color: vermilion, Radius: 5, Shape: draw.RingGlyph{}}})
}
