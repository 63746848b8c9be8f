package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// Overlay is what to draw over the stock-recruit pairs. Any part may be empty.
type Overlay struct {
	// Curves are drawn as lines, as from [srr.Fit.Draw].
	Curves []srr.Draw
	// Band gives the 90% range of recruitment, lognormal errors included.
	Band []srr.Draw
	// Marks are SSBs, such as Blim and Bpa.
	Marks []Mark
}

func yearClasses(d srr.Data) []int {
	years := make([]int, d.Len())
	for i := range years {
		years[i] = d.Year(i)
	}
	return years
}

// StockRecruit draws the pairs, labelled by year class.
func StockRecruit(d srr.Data, o Overlay, l Labels) (Figure, error) {
	const (
		// The curves run a little beyond the last pair or mark.
		beyondData  = 1.03
		curvePoints = 120
		// A wide band is cut off, so that it does not squash the pairs.
		timesHighestRecruits = 1.5
	)
	b := newFigure("stock-recruit", "stock and recruitment", l, oneColumn)
	if err := d.Validate(); err != nil {
		return b.abandon(err)
	}
	for _, draw := range slices.Concat(o.Curves, o.Band) {
		if err := draw.Validate(); err != nil {
			return b.abandon(err)
		}
	}

	p := b.panel(l.biomass("SSB"), l.recruits()).fromOrigin()
	ssb := solve.Linear(0, beyondData*largest(d.SSB, positions(o.Marks)), curvePoints)
	if len(o.Band) > 0 {
		low, high := predictionBand(o.Band, ssb)
		p.band("90% of predicted recruitment", ssb, low, high, outerBand)
	}
	for i, c := range o.Curves {
		p.line(cmp.Or(c.Model, "curve"), ssb, stats.Map(ssb, c.Curve.Recruitment), lineStyle(i))
	}
	p.down(o.Marks...)
	p.tagged("Year class", d.SSB, d.Recruits, yearClasses(d))
	p.top = timesHighestRecruits * largest(d.Recruits)
	return b.done()
}

// predictionBand returns the 5th and 95th percentiles of recruitment at each SSB,
// over the draws and their lognormal errors.
func predictionBand(draws []srr.Draw, ssb []float64) (low, high []float64) {
	const samples = 4000

	// Steps of the golden ratio spread the probabilities evenly, which gives a smooth
	// band with no random numbers. The samples take the draws in turn.
	factors := make([]float64, samples)
	for i := range factors {
		probability := math.Mod((float64(i)+0.5)*math.Phi, 1)
		sigma := draws[i%len(draws)].Sigma
		factors[i] = math.Exp(sigma * stats.NormalQuantile(probability))
	}

	recruits := make([]float64, samples)
	for _, s := range ssb {
		for i, factor := range factors {
			median := draws[i%len(draws)].Curve.Recruitment(s)
			recruits[i] = fishref.Defined(median * factor).Or(0) // what is not finite counts as none
		}
		limits := stats.Quantiles(recruits, 0.05, 0.95)
		low = append(low, limits[0])
		high = append(high, limits[1])
	}
	return low, high
}
