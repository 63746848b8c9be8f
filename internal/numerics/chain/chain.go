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
	level := logDensity(x) - rng.ExpFloat64()
	for range 100 {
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
	for i, x := range values[:len(values)/count*count] {
		chains[i%count] = append(chains[i%count], x)
	}
	return chains
}

// Diagnose returns the effective sample size and split R-hat of equally long
// chains of at least four draws (Gelman et al. 2013, section 11.5).
func Diagnose(chains [][]float64) (ess, rhat float64) {
	n := len(chains[0]) / 2
	var halves [][]float64
	var means []float64
	var within float64
	for _, c := range chains {
		for _, half := range [][]float64{c[:n], c[len(c)-n:]} {
			mean, variance := stat.MeanVariance(half, nil)
			means, within = append(means, mean), within+variance/float64(2*len(chains))
			halves = append(halves, stats.Map(half, func(x float64) float64 { return x - mean }))
		}
	}
	total := float64(n * len(halves))
	pooled := within*float64(n-1)/float64(n) + stat.Variance(means, nil)
	if within == 0 {
		if pooled == 0 {
			return total, 1
		}
		return float64(len(halves)), math.MaxFloat32
	}
	correlation := func(lag int) float64 {
		var sum float64
		for _, h := range halves {
			sum += floats.Dot(h[lag:], h[:n-lag])
		}
		return 1 - (within-sum/total)/pooled
	}
	// Geyer's initial monotone sequence.
	time, previous := -1.0, math.Inf(1)
	for lag := 0; lag+1 < n; lag += 2 {
		if previous = min(previous, correlation(lag)+correlation(lag+1)); previous <= 0 {
			break
		}
		time += 2 * previous
	}
	return total / max(time, 1), math.Sqrt(pooled / within)
}
