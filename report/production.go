package report

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
)

// Production draws each index with its fit, and biomass and F against their MSY
// values.
func Production(r production.Result, l Labels) (Figure, error) {
	b := newFigure("production", "production model", l, twoColumns)
	for _, index := range r.Indices {
		p := b.yearPanel(yearAxis, "Index (its own units)").fromZero()
		p.Title.Text = plain(index.Name)
		p.series("Fitted", index.Fitted, lineStyle(0))
		p.dots("Observed", floatsOf(index.Observed.Years), index.Observed.Values, black)
	}

	p := b.yearPanel(yearAxis, l.biomass("Biomass")).fromZero()
	p.across(markAt("Bmsy", r.Bmsy))
	p.series("", r.Biomass, lineStyle(0))

	p = b.yearPanel(yearAxis, fAxis).fromZero()
	p.across(markAt("Fmsy", r.Fmsy))
	p.series("", r.F, lineStyle(0))
	return b.done()
}

// ProductionStatus draws B/Bmsy and Z/Zmsy through the years of a posterior, or
// of a row of its risk table.
func ProductionStatus(years []production.StatusYear, l Labels) (Figure, error) {
	var xs []float64
	var biomass, mortality []fishref.Distribution
	for _, y := range years {
		xs = append(xs, float64(y.Year))
		biomass = append(biomass, y.BOverBmsy)
		mortality = append(mortality, y.ZOverZmsy)
	}
	b := newFigure("production-status", "state-space production model", l, twoColumns)
	b.ratioPanel("B / Bmsy", xs, biomass)
	b.ratioPanel("Z / Zmsy", xs, mortality)
	return b.done()
}

// ratioPanel draws the ratio of a quantity to its value at MSY.
func (b *builder) ratioPanel(axis string, years []float64, ratios []fishref.Distribution) {
	// A long upper tail would squash the ratios near 1, which are those that matter.
	const highestRatio = 6
	p := b.yearPanel(yearAxis, axis).fromZero()
	p.fan(years, ratios)
	p.level(1)
	p.top = highestRatio
}
