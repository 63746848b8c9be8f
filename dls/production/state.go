package production

import (
	"math"
)

// A state is a model at one value of its parameters, with one chain's work space.
// Throughout, p is B/K.
type state struct {
	*model
	parameters

	// The rest are by year. logP is the path of log B/K.
	logP []float64
	// What the indices say of log B/K: the sum of their precisions, and that of each
	// precision times the log B/K that its index implies.
	precision, information []float64
	// The filter's normal distribution of log B/K, before and after the year's indices.
	predictedMean, predictedVariance []float64
	filteredMean, filteredVariance   []float64
	// sightings are the index values that fall within the year, and not at its start.
	sightings [][]sighting
	// Given the year after, a year's mean moves by gain times the surprise in it, and
	// its variance is shrinkage times the process variance.
	gain, shrinkage []float64
}

// parameters are those of the dynamics, on their own scales.
type parameters struct{ k, r, maxPredation, halfSaturation float64 }

func (m *model) newState() *state {
	years := m.pathYears
	return &state{
		model:             m,
		logP:              make([]float64, years),
		precision:         make([]float64, years),
		information:       make([]float64, years),
		predictedMean:     make([]float64, years),
		predictedVariance: make([]float64, years),
		filteredMean:      make([]float64, years),
		filteredVariance:  make([]float64, years),
		sightings:         make([][]sighting, years),
		gain:              make([]float64, years),
		shrinkage:         make([]float64, years),
	}
}

// setParameters takes those of the dynamics from theta.
func (s *state) setParameters(theta []float64) { s.parameters = s.parametersAt(theta) }

func (m *model) parametersAt(theta []float64) parameters {
	at := parameters{k: math.Exp(theta[atK]), r: math.Exp(theta[atR])}
	if m.hasPredator() {
		at.maxPredation = math.Exp(theta[m.atMaxPredation])
		at.halfSaturation = math.Exp(theta[m.atHalfSaturation])
	}
	return at
}

// processSD returns the standard deviation of the process error.
func processSD(theta []float64) float64 { return math.Exp(-theta[atProcess] / 2) }

// predation is Holling's type III response (Hvingel and Kingsley 2002).
func (s *parameters) predation(predator, p float64) float64 {
	return predator * s.maxPredation * p * p / (p*p + s.halfSaturation*s.halfSaturation)
}

// collapsedP keeps a stock that could not give its catch above zero.
const collapsedP = 0.001

// next returns the median of next year's B/K, and its elasticity to this year's.
func (s *parameters) next(p, catch, predator float64) (median, elasticity float64) {
	median = p + s.r*p*(1-p) - catch/s.k
	derivative := 1 + s.r*(1-2*p)
	if predator > 0 {
		eaten := s.predation(predator, p) / s.k
		halfSquared := s.halfSaturation * s.halfSaturation
		median -= eaten
		derivative -= 2 * eaten * halfSquared / (p * (p*p + halfSquared))
	}
	if !(median > collapsedP) {
		return collapsedP, 0
	}
	return median, derivative * p / median
}

// bmsyOverK is where Schaefer's curve peaks.
const bmsyOverK = 0.5

func (s *parameters) msy() float64  { return s.r * s.k / 4 }
func (s *parameters) zmsy() float64 { return s.r / 2 }

// status sets a year's biomass and removals against their MSY points.
func (s *parameters) status(p, catch, predator float64) (bOverBmsy, zOverZmsy float64) {
	z := (catch + s.predation(predator, p)) / (p * s.k)
	return p / bmsyOverK, z / s.zmsy()
}
