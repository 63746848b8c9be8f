package report

import (
	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// ProductionPhase draws the path of a posterior's medians through B/Bmsy and Z/Zmsy
// (NAFO 2003). A second panel has the future under each catch of a risk table, which
// may be empty.
func ProductionPhase(years []production.StatusYear, risks []production.CatchRisk, l Labels) (Figure, error) {
	// A catch that empties the stock has a Z that would squash the rest.
	const highestFutureRatio = 4

	columns := twoColumns
	if len(risks) == 0 {
		columns = oneColumn
	}
	b := newFigure("production-phase", "biomass and mortality against their MSY values", l, columns)
	if len(years) == 0 {
		return b.abandon(check.Invalid("there are no years"))
	}
	b.caption("Points are medians, and bars span the 25th to the 75th percentile in the last year of each path.")

	p := b.statusPanel()
	biomass, mortality := medianRatios(years)
	last := len(years) - 1
	p.line("", biomass, mortality, medianPathStyle)
	p.quartileBars(years[last])
	p.tagged("Year", biomass, mortality, stats.Map(years, func(y production.StatusYear) int { return y.Year }))
	p.symbol("Last year", biomass[last], mortality[last], ringStyle)
	if len(risks) == 0 {
		return b.done()
	}

	p.Title.Text = "The past"
	p = b.statusPanel()
	p.Title.Text = "Under a constant catch"
	var offAxis []string
	for i, r := range risks {
		if len(r.Years) == 0 {
			return b.abandon(check.Invalid("the catch of %g has no years", r.Catch))
		}
		end := r.Years[len(r.Years)-1]
		label := "Catch " + format.Number(r.Catch)
		biomass, mortality = medianRatios(r.Years)
		style := lineStyle(i)
		style.Dashes = nil // the symbols tell the paths apart
		p.quartileBars(end)
		p.line("", biomass, mortality, style)
		p.symbol(label, end.BOverBmsy.Median, end.ZOverZmsy.Median, solidSymbolStyle(i))
		if end.ZOverZmsy.Median > highestFutureRatio {
			offAxis = append(offAxis, format.Number(r.Catch))
		}
	}
	if len(offAxis) > 0 {
		b.caption("These catches end above the top of the axis: %s.", format.List(offAxis))
	}
	p.top = highestFutureRatio
	return b.done()
}

// solidSymbolStyle avoids the hollow shapes, which are lost on a coloured ground.
func solidSymbolStyle(i int) draw.GlyphStyle {
	const solidShapes = 3
	style := symbolStyle(i)
	style.Shape = inTurn(shapes[:solidShapes], i)
	return style
}

// statusPanel has the quadrants of a Kobe plot.
func (b *builder) statusPanel() *panel {
	p := b.panel("B / Bmsy", "Z / Zmsy").fromOrigin()
	p.Add(
		quadrant{fill: paleGreen, isRight: true},
		quadrant{fill: paleYellow},
		quadrant{fill: paleOrange, isRight: true, isTop: true},
		quadrant{fill: paleRed, isTop: true},
	)
	return p
}

func medianRatios(years []production.StatusYear) (biomass, mortality []float64) {
	for _, y := range years {
		biomass = append(biomass, y.BOverBmsy.Median)
		mortality = append(mortality, y.ZOverZmsy.Median)
	}
	return biomass, mortality
}

func (p *panel) quartileBars(y production.StatusYear) {
	const label = "25–75%"
	b := y.BOverBmsy
	z := y.ZOverZmsy
	style := thin
	style.Color = black
	p.line(label, []float64{b.P25, b.P75}, []float64{z.Median, z.Median}, style)
	p.line(label, []float64{b.Median, b.Median}, []float64{z.P25, z.P75}, style)
}
