package production

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Prior is a density for a quantity above zero, on its own scale and up to a
// constant. The distributions of gonum's distuv are priors.
type Prior interface {
	LogProb(x float64) float64
}

// LogUniform is flat on the log scale between two bounds. Equal bounds fix the
// quantity, to within a millionth.
type LogUniform Bounds

// support returns the bounds, a hair apart if they are equal.
func (p LogUniform) support() (low, high float64) {
	const hair = 1e-6
	if p.Low == p.High {
		return p.Low * (1 - hair), p.High * (1 + hair)
	}
	return p.Low, p.High
}

// LogProb implements [Prior].
func (p LogUniform) LogProb(x float64) float64 {
	low, high := p.support()
	if !(x > 0 && x >= low && x <= high) {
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

// A namedPrior is a field of Priors.
type namedPrior struct {
	name  string
	prior Prior
}

// named lists the priors that are not nil.
func (p *Priors) named() []namedPrior {
	all := []namedPrior{
		{"K", p.K},
		{"R", p.R},
		{"Q", p.Q},
		{"ProcessPrecision", p.ProcessPrecision},
		{"ObservationPrecision", p.ObservationPrecision},
		{"Depletion", p.Depletion},
		{"MaxPredation", p.MaxPredation},
		{"HalfSaturation", p.HalfSaturation},
	}
	return slices.DeleteFunc(all, func(n namedPrior) bool { return n.prior == nil })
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

// A spread is the mean and standard deviation of a prior's logarithm.
type spread struct{ mean, sd float64 }

// logSpread finds a prior's spread on a grid that closes in on it, and reports
// false if the prior has no density above zero.
func logSpread(p Prior) (spread, bool) {
	const points = 4001
	low, high, found := logSupport(p)
	if !found {
		return spread{}, false
	}
	var s spread
	for range 4 {
		grid := solve.Linear(low, high, points)
		weights := stats.Map(grid, func(x float64) float64 { return logDensity(p, x) })
		top := slices.Max(weights)
		if math.IsInf(top, -1) {
			break
		}
		s.mean, s.sd = stat.PopMeanStdDev(grid, stats.Map(weights, func(w float64) float64 { return math.Exp(w - top) }))
		reach := 8*s.sd + grid[1] - grid[0]
		low, high = max(low, s.mean-reach), min(high, s.mean+reach)
	}
	return s, s.sd > 0
}

// logDensity is that of a quantity's logarithm. A density may be infinite at the
// end of its range, as a beta's can, but a single point has no weight.
func logDensity(p Prior, logX float64) float64 {
	density := p.LogProb(math.Exp(logX)) + logX
	if !(density < math.Inf(1)) {
		return math.Inf(-1)
	}
	return density
}

// logSupport returns a span of logs that holds the prior, and that a grid will not
// step over.
func logSupport(p Prior) (low, high float64, found bool) {
	const widest = 70.0
	switch p := p.(type) {
	case LogUniform:
		low, high = p.support()
		return max(math.Log(low), -widest), min(math.Log(high), widest), low < high && high > 0
	case distuv.Uniform:
		return max(math.Log(max(p.Min, 0)), -widest), min(math.Log(p.Max), widest), p.Min < p.Max && p.Max > 0
	}

	// Try ever finer grids, down to a step of a hundred-thousandth.
	for points := 4000; points <= 16_384_000; points *= 8 {
		step := 2 * widest / float64(points)
		low, high = math.Inf(1), math.Inf(-1)
		for i := range points + 1 {
			if x := -widest + float64(i)*step; logDensity(p, x) > math.Inf(-1) {
				low, high = min(low, x), x
			}
		}
		if low <= high {
			return max(low-step, -widest), min(high+step, widest), true
		}
	}
	return 0, 0, false
}
