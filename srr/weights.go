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
		return nil, check.Invalid(
			"harmonic weights need at least one posterior and a trim from 0 to below 1; there are %d and %g",
			len(posteriors), trim)
	}
	logMeans := make([]float64, len(posteriors))
	for i, p := range posteriors {
		if len(p.LogLik) == 0 {
			return nil, check.Invalid("posterior %d has no draws", i)
		}
		if err := check.Each("LogLik", p.LogLik, check.Finite); err != nil {
			return nil, err
		}
		logMeans[i] = logHarmonicMean(p.LogLik, trim)
	}
	return softmax(logMeans), nil
}

// logHarmonicMean returns the log of the harmonic mean of likelihoods, less a
// fraction trim of the lowest. At least one is kept.
func logHarmonicMean(logLiks []float64, trim float64) float64 {
	const rounding = 1e-9 // keeps a whole number of draws from being cut to one fewer

	sorted := slices.Sorted(slices.Values(logLiks))
	dropped := min(int(trim*float64(len(sorted))+rounding), len(sorted)-1)
	logInverses := sorted[dropped:]
	floats.Scale(-1, logInverses)
	return math.Log(float64(len(logInverses))) - floats.LogSumExp(logInverses)
}

// softmax turns log weights into weights that sum to 1, in place.
func softmax(w []float64) []float64 {
	top := slices.Max(w)
	for i := range w {
		w[i] = math.Exp(w[i] - top)
	}
	floats.Scale(1/floats.Sum(w), w)
	return w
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
	const (
		rows         = 51   // 0 to 5%
		stepsPerUnit = 1000 // of 0.1% each
		stableChange = 0.01
	)
	barelyChanges := func(weight, next float64) bool { return math.Abs(weight-next) <= stableChange*weight }

	// One more row says whether the last is stable.
	table := make([]TrimRow, rows+1)
	for i := range table {
		trim := float64(i) / stepsPerUnit
		weights, err := HarmonicWeights(posteriors, trim)
		if err != nil {
			return nil, err
		}
		table[i] = TrimRow{Trim: trim, Weights: weights}
	}
	for i := range rows {
		table[i].Stable = slices.EqualFunc(table[i].Weights, table[i+1].Weights, barelyChanges)
	}
	return table[:rows], nil
}

// Mix returns n draws in which each posterior has its weight's share, for a
// simulation. The weights may be on any scale. The models are interleaved, so
// any first few draws have about the right shares too.
func Mix(posteriors []Posterior, weights []float64, n int) ([]Draw, error) {
	if len(weights) != len(posteriors) {
		return nil, check.Invalid("there are %d weights for %d posteriors", len(weights), len(posteriors))
	}
	total := floats.Sum(weights)
	if err := cmp.Or(
		check.Each("weights", weights, check.NonNegative),
		check.Positive("the sum of the weights", total),
		check.Between("the number of draws", n, 1, check.MaxReplicates),
	); err != nil {
		return nil, err
	}

	// Each turn goes to the posterior that is furthest behind its share.
	draws := make([]Draw, n)
	owed := make([]float64, len(weights))
	taken := make([]int, len(weights))
	for i := range draws {
		floats.AddScaled(owed, 1/total, weights)
		next := floats.MaxIdx(owed)
		available := posteriors[next].Draws
		if len(available) == 0 {
			return nil, check.Invalid("posterior %d has no draws", next)
		}
		draws[i] = available[taken[next]%len(available)]
		owed[next]--
		taken[next]++
	}
	return draws, nil
}
