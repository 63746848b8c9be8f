package report

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/risk"
)

// Fans draws the spread of SSB, F, catch and recruits in a projection or an
// evaluation.
func Fans(years []risk.Year, m Marks, l Labels) (Figure, error) {
	b := newFigure("fans", "projection", l, twoColumns)
	xs := stats.Map(years, func(y risk.Year) float64 { return float64(y.Year) })
	addPanel := func(axis string, marks []Mark, quantity func(risk.Year) fishref.Distribution) {
		p := b.yearPanel(yearAxis, axis).fromZero()
		p.fan(xs, stats.Map(years, quantity))
		p.across(marks...)
	}
	addPanel(l.biomass("SSB"), m.SSB, func(y risk.Year) fishref.Distribution { return y.SSB })
	addPanel(fAxis, m.F, func(y risk.Year) fishref.Distribution { return y.F })
	addPanel(l.biomass("Catch"), nil, func(y risk.Year) fishref.Distribution { return y.Catch })
	addPanel(l.recruits(), nil, func(y risk.Year) fishref.Distribution { return y.Recruits })
	return b.done()
}

// TradeOffs draws each procedure's mean yield against its risk, and against its
// variability of catch.
func TradeOffs(evaluations []hcr.Evaluation, l Labels) (Figure, error) {
	b := newFigure("trade-offs", "trade-offs between rules", l, twoColumns)
	yieldAxis := l.biomass("Mean yield")

	p := b.panel("Yearly change in catch (share)", yieldAxis).fromOrigin()
	for i, e := range evaluations {
		p.symbol(e.Name, e.Performance.CatchVariability.Value, e.Performance.MeanYield.Value, symbolStyle(i))
	}

	lacksRisk := func(e hcr.Evaluation) bool { return e.Performance.Risks == nil }
	if slices.ContainsFunc(evaluations, lacksRisk) {
		b.caption("Risk is not drawn: no Blim was given.")
		return b.done()
	}
	p = b.panel("Risk 3: highest yearly P(SSB < Blim)", yieldAxis).fromOrigin()
	for i, e := range evaluations {
		p.symbol(e.Name, e.Performance.Risks.Risk3.Value, e.Performance.MeanYield.Value, symbolStyle(i))
	}
	p.down(markAt("Limit", acceptedRisk))
	return b.done()
}
