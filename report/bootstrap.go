package report

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/xsa"
)

// XSABootstrap draws XSA's estimates of SSB, F and recruits, within the spread of its bootstrap.
func XSABootstrap(r xsa.BootstrapResult, l Labels) (Figure, error) {
	b := newFigure("bootstrap", "XSA and its bootstrap", l, twoColumns)
	b.bootstrapPanel(l.biomass("SSB"), r.SSB)
	b.bootstrapPanel(fAxis, r.F)
	b.bootstrapPanel(l.recruits(), r.Recruits)
	b.caption("The spread is that of %d replicates, and comes from the surveys alone: "+
		"the catch and M are taken as exact.", r.Settings.Replicates-r.NotConverged)
	return b.done()
}

func (b *builder) bootstrapPanel(axis string, years []xsa.BootstrapYear) {
	if len(years) == 0 {
		return
	}
	xs := stats.Map(years, func(y xsa.BootstrapYear) float64 { return float64(y.Year) })
	estimates := stats.Map(years, func(y xsa.BootstrapYear) float64 { return y.Estimate })
	p := b.yearPanel(yearAxis, axis).fromZero()
	p.fan(xs, stats.Map(years, func(y xsa.BootstrapYear) fishref.Distribution { return y.Replicates }))
	p.line("Estimate", xs, estimates, markStyle(0))
}
