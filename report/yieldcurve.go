package report

import (
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/refpoints"
)

// YieldCurve draws the yield and SSB of some equilibria, in their order, with marks on F.
func YieldCurve(curve []refpoints.Equilibrium, marks []Mark, l Labels) (Figure, error) {
	b := newFigure("yield-curve", "equilibrium yield and SSB", l, twoColumns)
	fs := stats.Map(curve, func(e refpoints.Equilibrium) float64 { return e.F })
	addPanel := func(name string, of func(refpoints.Equilibrium) float64) {
		p := b.panel(fAxis, l.biomass(name)).fromOrigin()
		p.down(marks...)
		p.line("", fs, stats.Map(curve, of), lineStyle(0))
	}
	addPanel("Yield", func(e refpoints.Equilibrium) float64 { return e.Yield })
	addPanel("SSB", func(e refpoints.Equilibrium) float64 { return e.SSB })
	return b.done()
}
