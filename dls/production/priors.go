package production

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/internal/solve"
	"github.com/fishref/fishref/internal/stats"
)

// A Prior is a density for a quantity above zero, on its own scale and up to a
// constant. The distributions of gonum's distuv are priors.
type Prior interface {
	LogProb(x float64) float64
}

// LogUniform is flat on the log scale between two bounds.
type LogUniform Bounds

// LogProb implements [Prior].
func (p LogUniform) LogProb(x float64) float64 {
	if !(x > 0 && x >= p.Low && x <= p.High) {
		return math.Inf(-1)
	}
	return -math.Log(x)
}

// Priors are those of [StateSpace]. Any may be nil for its default.
type Priors struct {
	// K is by default lognormal about 8 times the largest catch, with a log sd of
	// 1, and R lognormal about 0.3 with 0.7. Replace both with what is known.
	K, R Prior
	// Q is each index's catchability: by default flat on the log scale.
	Q Prior
	// The precisions are 1 / variance on the log scale. The defaults are those of
	// Meyer and Millar (1999): gamma(3.79, 0.0102) and gamma(1.71, 0.0086).
	ProcessPrecision, ObservationPrecision Prior
	// Depletion is the median of first-year biomass over K: by default exactly 1.
	Depletion Prior
	// MaxPredation is the most that one unit of the predator eats in a year, and
	// is required with a predator. HalfSaturation is the B/K at which it eats half
	// of that: by default lognormal about 0.5, with a log sd of 0.5.
	MaxPredation, HalfSaturation Prior
}

func (p *Priors) resolve(catch []float64) {
	for _, d := range []struct {
		prior    *Prior
		fallback Prior
	}{
		{&p.K, distuv.LogNormal{Mu: math.Log(8 * slices.Max(catch)), Sigma: 1}}, {&p.R, distuv.LogNormal{Mu: math.Log(0.3), Sigma: 0.7}},
		{&p.Q, LogUniform{1e-30, 1e30}}, {&p.HalfSaturation, distuv.LogNormal{Mu: math.Log(0.5), Sigma: 0.5}},
		{&p.ProcessPrecision, distuv.Gamma{Alpha: 3.79, Beta: 0.0102}}, {&p.ObservationPrecision, distuv.Gamma{Alpha: 1.71, Beta: 0.0086}},
	} {
		if *d.prior == nil {
			*d.prior = d.fallback
		}
	}
}

// logMoments returns the mean and standard deviation of a prior's logarithm, by
// a grid that closes in on it. They are NaN if the grid finds no density.
func logMoments(p Prior) (mean, sd float64) {
	low, high := -70.0, 70.0
	for range 3 {
		grid := solve.Linear(low, high, 4001)
		weights := stats.Map(grid, func(x float64) float64 { return p.LogProb(math.Exp(x)) + x })
		top := slices.Max(weights)
		mean, sd = stat.PopMeanStdDev(grid, stats.Map(weights, func(w float64) float64 { return math.Exp(w - top) }))
		reach := 8*sd + grid[1] - grid[0]
		low, high = max(low, mean-reach), min(high, mean+reach)
	}
	return mean, sd
}
