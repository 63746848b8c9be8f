package production

import (
	"math"
)

// A state is a model at one value of its parameters, with one chain's work space.
// Throughout, p is B/K.
type state struct {
	*model
	// The parameters of the dynamics, on their own scales.
	k, r, maxPredation, halfSaturation float64

	// The rest are by year. logP is the path of log B/K.
	logP []float64
	// What the indices say of log B/K: the sum of their precisions, and that of each
	// precision times the log B/K that its index implies.
	precision, information []float64
	// The filter's normal distribution of log B/K, before and after the year's indices.
	predictedMean, predictedVariance []float64
	filteredMean, filteredVariance   []float64
	// slope is that of next year's log B/K on this year's, at the filtered mean.
	slope []float64
}

func (m *model) newState() *state {
	years := len(m.catch)
	return &state{
		model:             m,
		logP:              make([]float64, years),
		precision:         make([]float64, years),
		information:       make([]float64, years),
		predictedMean:     make([]float64, years),
		predictedVariance: make([]float64, years),
		filteredMean:      make([]float64, years),
		filteredVariance:  make([]float64, years),
		slope:             make([]float64, years),
	}
}

// setParameters takes those of the dynamics from theta.
func (s *state) setParameters(theta []float64) {
	s.k = math.Exp(theta[atK])
	s.r = math.Exp(theta[atR])
	if s.hasPredator() {
		s.maxPredation = math.Exp(theta[s.atMaxPredation])
		s.halfSaturation = math.Exp(theta[s.atHalfSaturation])
	}
}

// processSD returns the standard deviation of the process error.
func processSD(theta []float64) float64 { return math.Exp(-theta[atProcess] / 2) }

// predation is Holling's type III response (Hvingel and Kingsley 2002).
func (s *state) predation(predator, p float64) float64 {
	return predator * s.maxPredation * p * p / (p*p + s.halfSaturation*s.halfSaturation)
}

// next returns the median of next year's B/K, and its elasticity to this year's.
func (s *state) next(p, catch, predator float64) (median, elasticity float64) {
	// This keeps a stock that could not give its catch above zero.
	const leastDepletion = 0.001

	median = p + s.r*p*(1-p) - catch/s.k
	derivative := 1 + s.r*(1-2*p)
	if predator > 0 {
		eaten := s.predation(predator, p) / s.k
		halfSquared := s.halfSaturation * s.halfSaturation
		median -= eaten
		derivative -= 2 * eaten * halfSquared / (p * (p*p + halfSquared))
	}
	if !(median > leastDepletion) {
		return leastDepletion, 0
	}
	return median, derivative * p / median
}

// bmsyOverK is where Schaefer's curve peaks.
const bmsyOverK = 0.5

func (s *state) msy() float64 { return s.r * s.k / 4 }

// status sets a year's biomass and removals against their MSY points.
func (s *state) status(p, catch, predator float64) (bOverBmsy, zOverZmsy float64) {
	z := (catch + s.predation(predator, p)) / (p * s.k)
	zmsy := s.r / 2
	return p / bmsyOverK, z / zmsy
}
