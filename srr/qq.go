package srr

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A QQPoint is one ordered residual, over sigma, with its normal quantile and
// the 95% envelope of that rank in refits to simulated data (Atkinson 1985).
type QQPoint struct {
	Normal   float64 `json:"normal"`
	Residual float64 `json:"residual"`
	Lower    float64 `json:"lower"`
	Upper    float64 `json:"upper"`
}

// qqPoints returns the Q-Q plot of the best hockey stick's residuals.
func qqPoints(s sample, seed uint64) []QQPoint {
	const (
		// This leaves about ten simulations beyond each side of the envelope.
		simulations = 399
		// Even about a perfect fit, the simulated errors stay well above minSigma.
		minSimulatedSigma = 1e-4
	)
	n := len(s.pairs)
	k := s.bestStick()
	sigma := max(math.Sqrt(k.rss/float64(n)), minSimulatedSigma)

	// Simulate recruitment about the fit, refit, and collect the residuals by rank.
	byRank := make([][]float64, n)
	simulated := sample{pairs: slices.Clone(s.pairs)}
	for i := range simulations {
		rng := random.Stream(seed, random.Observation, i)
		for j, p := range s.pairs {
			simulated.pairs[j].logR = k.logSlope + min(p.logS, k.logBreak) + sigma*rng.NormFloat64()
		}
		for rank, r := range simulated.orderedResiduals() {
			byRank[rank] = append(byRank[rank], r)
		}
	}

	points := make([]QQPoint, n)
	for rank, r := range s.orderedResiduals() {
		envelope := stats.Quantiles(byRank[rank], 0.025, 0.975)
		points[rank] = QQPoint{
			Normal:   stats.NormalQuantile(plottingPosition(rank, n)),
			Residual: r,
			Lower:    envelope[0],
			Upper:    envelope[1],
		}
	}
	return points
}

// orderedResiduals returns the best stick's residuals over their sigma.
func (s sample) orderedResiduals() []float64 {
	k := s.bestStick()
	sigma := max(math.Sqrt(k.rss/float64(len(s.pairs))), minSigma)
	residuals := stats.Map(s.pairs, func(p pair) float64 { return k.residual(p) / sigma })
	slices.Sort(residuals)
	return residuals
}

// plottingPosition returns the cumulative probability of a rank, counted from zero,
// among n values.
func plottingPosition(rank, n int) float64 { return (float64(rank) + 0.5) / float64(n) }

// plottingPositions returns the plotting position of each value.
func plottingPositions(xs []float64) []float64 {
	positions := make([]float64, len(xs))
	for rank, i := range stats.Order(xs) {
		positions[i] = plottingPosition(rank, len(xs))
	}
	return positions
}
