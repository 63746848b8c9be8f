package srr

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// AICWeights returns the smooth AIC weights of models on the data, which are
// proportional to exp(-AIC/2) (Buckland, Burnham and Augustin 1997). Nil models
// means [DefaultModels].
func AICWeights(d Data, models []Model) ([]float64, error) {
	if len(models) == 0 {
		models = DefaultModels()
	}
	fits, err := fitAll(d, models)
	if err != nil {
		return nil, err
	}
	return softmax(stats.Map(fits, func(f Fit[Curve]) float64 { return -f.AIC / 2 })), nil
}

// HarmonicWeights returns weights proportional to the harmonic mean of each
// posterior's likelihoods, less a fraction trim of the least likely draws. This
// is PlotMSY's weighting. It is a noisy estimator (Raftery et al. 2007), so set
// it beside [AICWeights].
func HarmonicWeights(posteriors []Posterior, trim float64) ([]float64, error) {
	if len(posteriors) == 0 || !(trim >= 0 && trim < 1) {
		return nil, check.Invalid("harmonic weights need at least one posterior and a trim from 0 to below 1; there are %d and %g", len(posteriors), trim)
	}
	logs := make([]float64, len(posteriors))
	for i, p := range posteriors {
		if len(p.LogLik) == 0 {
			return nil, check.Invalid("posterior %d has no draws", i)
		}
		if err := check.Each("LogLik", p.LogLik, check.Finite); err != nil {
			return nil, err
		}
		kept := slices.Sorted(slices.Values(p.LogLik))[min(int(trim*float64(len(p.LogLik))+1e-9), len(p.LogLik)-1):]
		floats.Scale(-1, kept)
		logs[i] = math.Log(float64(len(kept))) - floats.LogSumExp(kept)
	}
	return softmax(logs), nil
}

// A TrimRow is the harmonic-mean weights at one trim.
type TrimRow struct {
	Trim    float64   `json:"trim"`
	Weights []float64 `json:"weights"`
	// Stable says that the next row changes no weight by 1% of itself or more.
	Stable bool `json:"stable"`
}

// TrimTable returns the weights for trims from 0 to 5% in steps of 0.1%. The
// first stable row is the customary choice.
func TrimTable(posteriors []Posterior) ([]TrimRow, error) {
	table := make([]TrimRow, 52)
	for i := range table {
		weights, err := HarmonicWeights(posteriors, float64(i)/1000)
		if err != nil {
			return nil, err
		}
		table[i] = TrimRow{Trim: float64(i) / 1000, Weights: weights}
		if i > 0 {
			table[i-1].Stable = slices.EqualFunc(table[i-1].Weights, weights, func(a, b float64) bool { return math.Abs(a-b) <= 0.01*a })
		}
	}
	return table[:len(table)-1], nil
}

// Mix returns n draws in which each posterior has its weight's share, for a
// simulation. The weights may be on any scale. The models are interleaved, so
// any first few draws have about the right shares too.
func Mix(posteriors []Posterior, weights []float64, n int) ([]Draw, error) {
	if len(weights) != len(posteriors) {
		return nil, check.Invalid("there are %d weights for %d posteriors", len(weights), len(posteriors))
	}
	total := floats.Sum(weights)
	if err := cmp.Or(check.Each("weights", weights, check.NonNegative), check.Positive("the sum of the weights", total),
		check.Between("the number of draws", n, 1, check.MaxReplicates)); err != nil {
		return nil, err
	}
	draws, owed, taken := make([]Draw, n), make([]float64, len(weights)), make([]int, len(weights))
	for i := range draws {
		floats.AddScaled(owed, 1/total, weights)
		m := floats.MaxIdx(owed)
		if len(posteriors[m].Draws) == 0 {
			return nil, check.Invalid("posterior %d has no draws", m)
		}
		draws[i] = posteriors[m].Draws[taken[m]%len(posteriors[m].Draws)]
		owed[m]--
		taken[m]++
	}
	return draws, nil
}
