package production

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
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
		{name: "K", prior: p.K},
		{name: "R", prior: p.R},
		{name: "Q", prior: p.Q},
		{name: "ProcessPrecision", prior: p.ProcessPrecision},
		{name: "ObservationPrecision", prior: p.ObservationPrecision},
		{name: "Depletion", prior: p.Depletion},
		{name: "MaxPredation", prior: p.MaxPredation},
		{name: "HalfSaturation", prior: p.HalfSaturation},
	}
	return slices.DeleteFunc(all, func(n namedPrior) bool { return n.prior == nil })
}

// resolve fills in the defaults, which are those that [Priors] documents.
func (p *Priors) resolve(catch []float64) {
	if p.K == nil {
		p.K = distuv.LogNormal{Mu: math.Log(8 * slices.Max(catch)), Sigma: 1}
	}
	if p.R == nil {
		p.R = distuv.LogNormal{Mu: math.Log(0.3), Sigma: 0.7}
	}
	if p.Q == nil {
		p.Q = LogUniform{Low: 1e-30, High: 1e30} // wide enough for any units
	}
	if p.ProcessPrecision == nil {
		p.ProcessPrecision = distuv.Gamma{Alpha: 3.79, Beta: 0.0102}
	}
	if p.ObservationPrecision == nil {
		p.ObservationPrecision = distuv.Gamma{Alpha: 1.71, Beta: 0.0086}
	}
	if p.HalfSaturation == nil {
		p.HalfSaturation = distuv.LogNormal{Mu: math.Log(0.5), Sigma: 0.5}
	}
}

// logDensityOfLog is the log density of a quantity's logarithm. A density may be
// infinite at the end of its range, as a beta's can, but a single point has no weight.
func logDensityOfLog(p Prior, logX float64) float64 {
	density := p.LogProb(math.Exp(logX)) + logX
	if !(density < math.Inf(1)) {
		return math.Inf(-1)
	}
	return density
}
