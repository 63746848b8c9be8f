package report

import (
	"slices"

	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// Kernel draws the chance of recruitment at or below poor against SSB, with
// marks such as NP50, and the cross-validation of the bandwidth.
func Kernel(k srr.KernelFit, poor float64, marks []Mark, l Labels) (Figure, error) {
	b := newFigure("kernel", "the chance of poor recruitment", l, twoColumns)
	ssb := k.Fit.Curve.SSB
	chances := make([]float64, len(ssb))
	for i, s := range ssb {
		chance, err := k.ProbabilityPoor(s, poor)
		if err != nil {
			return b.abandon(err)
		}
		chances[i] = chance
	}
	p := b.panel(l.biomass("SSB"), "P(recruits ≤ "+format.Number(poor)+")").fromOrigin()
	p.down(marks...)
	p.line("", ssb, chances, lineStyle(0))

	if len(k.Scores) > 0 {
		bandwidths := stats.Map(k.Scores, func(s srr.BandwidthScore) float64 { return s.Bandwidth })
		p = b.panel(l.biomass("Bandwidth"), "Prediction error over its least")
		p.down(markAt("Bandwidth", k.Settings.Bandwidth))
		p.line("", bandwidths, relativeErrors(k), lineStyle(0))
	}
	return b.done()
}

// relativeErrors returns the score by which the bandwidth was chosen, over its least.
func relativeErrors(k srr.KernelFit) []float64 {
	scores := stats.Map(k.Scores, func(s srr.BandwidthScore) float64 {
		if k.Settings.CrossValidation == srr.ByMedian {
			return s.MedianSSQ
		}
		return s.MeanSSQ
	})
	const nearlyZero = 1e-300 // a perfect fit must not divide by zero
	least := max(slices.Min(scores), nearlyZero)
	return stats.Map(scores, func(score float64) float64 { return score / least })
}
