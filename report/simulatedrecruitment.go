package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// SimulatedRecruitment checks a scan's long-term recruitment against the year classes
// of the past (Skagen and Aglen 2002). One panel has their cumulative distributions, at
// the Fs whose median SSB is nearest to each quartile of past SSB. The other has
// recruitment at every F against that median.
func SimulatedRecruitment(r risk.ScanResult, d srr.Data, l Labels) (Figure, error) {
	const (
		// Both panels reach so far beyond the pairs, and no further.
		timesHighestSSB      = 1.5
		timesHighestRecruits = 1.5
	)
	b := newFigure("simulated-recruitment", "simulated and past recruitment", l, twoColumns)
	if err := d.Validate(); err != nil {
		return b.abandon(err)
	}
	rows := r.Rows()
	if len(rows) == 0 {
		return b.abandon(check.Invalid("the scan has no rows"))
	}
	slices.SortStableFunc(rows, func(a, b risk.Row) int { return cmp.Compare(a.SSB.Median, b.SSB.Median) })
	nearest := rowsNearest(rows, stats.Quantiles(d.SSB, 0.25, 0.5, 0.75))

	p := b.panel(l.recruits(), "Cumulative probability").fromOrigin()
	p.Y.Max = 1
	for i, row := range nearest {
		label := fmt.Sprintf("F %.3g, median SSB %s", row.F, format.Number(row.SSB.Median))
		p.cumulative(label, row.Recruits, i+1) // the first style is the median's
		if row.SSB.Median < slices.Min(d.SSB) || row.SSB.Median > slices.Max(d.SSB) {
			b.caption("At an F of %.3g the SSB is outside that of the past, so recruitment need not agree.", row.F)
		}
	}
	ranks := make([]float64, d.Len())
	for i := range ranks {
		ranks[i] = (float64(i) + 0.5) / float64(d.Len())
	}
	p.dots("Past year classes", slices.Sorted(slices.Values(d.Recruits)), ranks, black)

	p = b.panel(l.biomass("SSB"), l.recruits()).fromOrigin()
	p.fan(
		stats.Map(rows, func(row risk.Row) float64 { return row.SSB.Median }),
		stats.Map(rows, func(row risk.Row) fishref.Distribution { return row.Recruits }),
	)
	p.dots("Past year classes", d.SSB, d.Recruits, black)
	p.X.Max = min(p.X.Max, max(timesHighestSSB*largest(d.SSB), nearest[0].SSB.Median))
	p.top = timesHighestRecruits * max(largest(d.Recruits), nearest[0].Recruits.P75)
	b.caption("The bands show recruitment at each F, against the median SSB at that F.")
	return b.done()
}

// rowsNearest returns the row whose median SSB is nearest to each value, with no repeats.
func rowsNearest(rows []risk.Row, ascendingSSB []float64) []risk.Row {
	nearest := stats.Map(ascendingSSB, func(ssb float64) risk.Row {
		return slices.MinFunc(rows, func(a, b risk.Row) int {
			return cmp.Compare(math.Abs(a.SSB.Median-ssb), math.Abs(b.SSB.Median-ssb))
		})
	})
	return slices.CompactFunc(nearest, func(a, b risk.Row) bool { return a.F == b.F })
}

// cumulative joins the quantiles of a distribution.
func (p *panel) cumulative(label string, d fishref.Distribution, style int) {
	quantiles := []float64{d.P025, d.P05, d.P25, d.Median, d.P75, d.P95, d.P975}
	probabilities := []float64{0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975}
	p.line(label, quantiles, probabilities, lineStyle(style))
}
