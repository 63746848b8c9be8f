package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/risk"
)

// PlotMSY draws the distributions of Fmsy and Fcrash by model and weighted, those
// of the per-recruit points, and the risk by F.
func PlotMSY(r risk.PlotMSYResult, l Labels) (Figure, error) {
	b := newFigure("plotmsy", "uncertainty in the deterministic points", l, twoColumns)

	// The mixture comes last, and is the only one whose name has no weight.
	models := append(slices.Clone(r.Models), r.Weighted)
	names := stats.Map(models, func(m risk.ModelPoints) string { return m.Model })
	for i, m := range r.Models {
		names[i] += " (" + format.Number(float64(wholePercent(m.Weight))) + "%)"
	}

	if len(r.Models) > 0 {
		fmsy := stats.Map(models, func(m risk.ModelPoints) risk.Uncertain { return m.Fmsy })
		fcrash := stats.Map(models, func(m risk.ModelPoints) risk.Uncertain { return m.Fcrash })
		b.densities("Fmsy", names, fmsy)
		b.densities("Fcrash", names, fcrash)
	}
	b.pointSpreads(r)
	if len(r.F) > 0 {
		p := b.riskPanel("P(equilibrium SSB < Blim)", r.Weighted.F05)
		for i, m := range models {
			p.line(names[i], r.F, m.BelowBlim, modelStyle(i, len(models)))
		}
	}
	return b.done()
}

// wholePercent rounds a model's weight to the nearest per cent.
func wholePercent(weight float64) int { return int(100*weight + 0.5) }

// pointSpreads sets the per-recruit points beside the weighted Fmsy.
func (b *builder) pointSpreads(r risk.PlotMSYResult) {
	var spreads []Spread
	add := func(name string, u risk.Uncertain) {
		if u.Distribution != nil {
			spreads = append(spreads, Spread{Name: name, Distribution: *u.Distribution})
		} else if u.Undefined > 0 {
			b.caption("%s is undefined in every draw.", name)
		}
	}
	add("F0.1", r.PerRecruit.F01)
	add("Fmax", r.PerRecruit.Fmax)
	add("F35%", r.PerRecruit.F35)
	add("F40%", r.PerRecruit.F40)
	add("Fmsy", r.Weighted.Fmsy)
	b.spreads(fAxis, spreads)
}

// densities draws the outline of a histogram of one point for each model, the last
// of which is their mixture.
func (b *builder) densities(point string, names []string, byModel []risk.Uncertain) {
	var ends []float64
	for i, u := range byModel {
		if u.Distribution != nil {
			ends = append(ends, u.Distribution.P025, u.Distribution.P975)
		}
		isMixture := i == len(byModel)-1
		if u.Undefined > 0 && !isMixture {
			b.caption("%s is undefined in %d draws of %s.", point, u.Undefined, names[i])
		}
	}
	if len(ends) == 0 {
		return
	}
	if !slices.ContainsFunc(byModel, func(u risk.Uncertain) bool { return len(u.Draws) > 0 }) {
		b.caption("The density of %s is not drawn: a stored result has no draws.", point)
		return
	}

	// The bins reach a little beyond every model's 95% range, and have some width
	// even if all the draws are zero.
	const belowRanges, aboveRanges, leastSpan = 0.8, 1.1, 1e-9
	h := histogram{
		low:  belowRanges * slices.Min(ends),
		high: aboveRanges*slices.Max(ends) + leastSpan,
	}
	p := b.panel(point+" (per year)", "Probability density").fromZero()
	for i, u := range byModel {
		if density, ok := h.density(u); ok {
			p.line(names[i], h.centres(), density, modelStyle(i, len(byModel)))
		}
	}
}

// A histogram has equal bins from low to high.
type histogram struct{ low, high float64 }

const histogramBins = 36

func (h histogram) binWidth() float64 { return (h.high - h.low) / histogramBins }

func (h histogram) centres() []float64 {
	half := h.binWidth() / 2
	return solve.Linear(h.low+half, h.high-half, histogramBins)
}

// density returns the probability density in each bin, and false if no draw has
// weight. Draws outside the bins count in the total.
func (h histogram) density(u risk.Uncertain) ([]float64, bool) {
	width := h.binWidth()
	hasFiniteBins := width < math.MaxFloat64
	density := make([]float64, histogramBins)
	var total float64
	for i, x := range u.Draws {
		weight := 1.0
		if i < len(u.Weights) {
			weight = u.Weights[i]
		}
		total += weight
		if x >= h.low && x < h.high && hasFiniteBins {
			bin := min(int((x-h.low)/width), histogramBins-1)
			density[bin] += weight
		}
	}
	if !(total > 0) {
		return nil, false
	}
	floats.Scale(1/(total*width), density)
	return density, true
}
