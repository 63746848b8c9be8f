// Package chain holds what the library's Markov chains share: a slice sampler
// and the convergence diagnostics.
package chain

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref/internal/numerics/stats"
)

// Slice moves x by one slice-sampling step, shrinking from the whole range
// between the bounds (Neal 2003).
func Slice(rng *rand.Rand, logDensity func(float64) float64, x, low, high float64) float64 {
	// Each miss shrinks the range, so after this many next to nothing is left but x.
	const maxTrials = 100
	level := logDensity(x) - rng.ExpFloat64()
	for range maxTrials {
		trial := low + (high-low)*rng.Float64()
		switch {
		case logDensity(trial) > level:
			return trial
		case trial < x:
			low = trial
		default:
			high = trial
		}
	}
	return x
}

// Split parts draws that were dealt to the chains in turn, dropping any last
// round that is not whole.
func Split(values []float64, count int) [][]float64 {
	chains := make([][]float64, count)
	rounds := len(values) / count
	for i, x := range values[:rounds*count] {
		chains[i%count] = append(chains[i%count], x)
	}
	return chains
}

// Diagnose returns the effective sample size and split R-hat of equally long
// chains of at least four draws (Gelman et al. 2013, section 11.5).
func Diagnose(chains [][]float64) (ess, rhat float64) {
	// Halve each chain, so that a drift shows as a disagreement.
	n := len(chains[0]) / 2
	halves := make([][]float64, 0, 2*len(chains))
	for _, c := range chains {
		halves = append(halves, c[:n], c[len(c)-n:])
	}
	draws := float64(n * len(halves))

	// Estimate the variance from within the halves, and pooled with that between them.
	means := make([]float64, len(halves))
	centred := make([][]float64, len(halves))
	var within float64
	for i, half := range halves {
		mean, variance := stat.MeanVariance(half, nil)
		means[i] = mean
		centred[i] = stats.Map(half, func(x float64) float64 { return x - mean })
		within += variance / float64(len(halves))
	}
	pooled := within*float64(n-1)/float64(n) + stat.Variance(means, nil)
	if within == 0 && pooled == 0 {
		return draws, 1 // a constant
	}
	if within == 0 {
		return float64(len(halves)), math.MaxFloat32 // stuck at different values
	}

	correlation := func(lag int) float64 {
		var products float64
		for _, half := range centred {
			products += floats.Dot(half[lag:], half[:n-lag])
		}
		return 1 - (within-products/draws)/pooled
	}
	ess = draws / max(autocorrelationTime(correlation, n), 1)
	rhat = math.Sqrt(pooled / within)
	return ess, rhat
}

// autocorrelationTime returns 1 plus twice the sum of the correlations from lag 1
// to below n. It sums Geyer's initial monotone sequence: the lags go in pairs,
// none may exceed the pair before, and the first that is not positive ends it.
func autocorrelationTime(correlation func(lag int) float64, n int) float64 {
	time := -1.0 // the pairs count lag 0 twice
	pair := math.Inf(1)
	for lag := 0; lag+1 < n; lag += 2 {
		pair = min(pair, correlation(lag)+correlation(lag+1))
		if pair <= 0 {
			break
		}
		time += 2 * pair
	}
	return time
}
