package production

import (
	"math"
	"slices"
)

// The state-space model is sampled in two parts: the logs of its parameters, and
// standard normal scores z that a Gaussian approximation (an extended Kalman
// filter, sampled backward) turns into log B/K. The approximation only changes
// coordinates, and the density below is exact. In these coordinates the scores
// hardly depend on the parameters, so both mix well.

// The places of the parameters. Each index adds log qK and its precision.
const (
	atK = iota
	atR
	atProcess
	atIndices
)

// A model is the data and priors of a state-space fit.
type model struct {
	catch, predator []float64
	series          []series
	// eaten has the log of each year's observed consumption, or NaN.
	eaten   []float64
	eatenSD float64
	priors  Priors
	// spreads are those of the parameters' priors. An index's place has that of q.
	spreads []spread
	// atDepletion and atPredation are -1 if there are no such parameters.
	atDepletion, atPredation, size int
}

// A state holds one chain's work space.
type state struct {
	*model
	// The parameters on their own scales.
	k, r, maxPredation, halfSaturation float64
	// x is log B/K. The rest are the filter's.
	x, mean, variance, predicted, spread, slope, precision, information []float64
}

func (m *model) newState() *state {
	s := &state{model: m}
	for _, v := range []*[]float64{&s.x, &s.mean, &s.variance, &s.predicted, &s.spread, &s.slope, &s.precision, &s.information} {
		*v = make([]float64, len(m.catch))
	}
	return s
}

// leastDepletion keeps a stock that could not give its catch above zero.
const leastDepletion = 0.001

// predation is Holling's type III response (Hvingel and Kingsley 2002).
func (s *state) predation(predator, p float64) float64 {
	return predator * s.maxPredation * p * p / (p*p + s.halfSaturation*s.halfSaturation)
}

// next returns the median of next year's B/K, and its elasticity to this year's.
func (s *state) next(p, catch, predator float64) (median, elasticity float64) {
	median, slope := p+s.r*p*(1-p)-catch/s.k, 1+s.r*(1-2*p)
	if predator > 0 {
		eaten, half := s.predation(predator, p)/s.k, s.halfSaturation*s.halfSaturation
		median, slope = median-eaten, slope-2*eaten*half/(p*(p*p+half))
	}
	if !(median > leastDepletion) {
		return leastDepletion, 0
	}
	return median, slope * p / median
}

func (s *state) set(theta []float64) (logPrior, first float64) {
	value := func(p Prior, logX float64) float64 {
		logPrior += logDensity(p, logX)
		return math.Exp(logX)
	}
	s.k, s.r = value(s.priors.K, theta[atK]), value(s.priors.R, theta[atR])
	value(s.priors.ProcessPrecision, theta[atProcess])
	clear(s.precision)
	clear(s.information)
	for i := range s.series {
		logQK := theta[atIndices+2*i]
		value(s.priors.Q, logQK-theta[atK])
		precision := value(s.priors.ObservationPrecision, theta[atIndices+2*i+1])
		for k, t := range s.series[i].at {
			s.precision[t], s.information[t] = s.precision[t]+precision, s.information[t]+precision*(s.series[i].logs[k]-logQK)
		}
	}
	if s.atDepletion >= 0 {
		first = theta[s.atDepletion]
		value(s.priors.Depletion, first)
	}
	if s.atPredation >= 0 {
		s.maxPredation, s.halfSaturation = value(s.priors.MaxPredation, theta[s.atPredation]), value(s.priors.HalfSaturation, theta[s.atPredation+1])
	}
	return logPrior, first
}

// logDensity leaves the path in s.x.
func (s *state) logDensity(theta, z []float64) float64 {
	density, first := s.set(theta)
	if !(density > math.Inf(-1)) || slices.Max(theta) > 200 || slices.Min(theta) < -200 {
		return math.Inf(-1)
	}
	process, last := math.Exp(-theta[atProcess]), len(s.x)-1
	s.predicted[0], s.spread[0] = first, process
	for t := range s.x {
		s.variance[t] = 1 / (1/s.spread[t] + s.precision[t])
		s.mean[t] = s.variance[t] * (s.predicted[t]/s.spread[t] + s.information[t])
		if t < last {
			median, elasticity := s.next(math.Exp(s.mean[t]), s.catch[t], s.predator[t])
			s.slope[t] = min(max(elasticity, -3), 3)
			s.predicted[t+1], s.spread[t+1] = math.Log(median), s.slope[t]*s.slope[t]*s.variance[t]+process
		}
	}
	// The Jacobian, times each year's process density constant, is kept as a
	// product of ratios near 1.
	s.x[last] = s.mean[last] + math.Sqrt(s.variance[last])*z[last]
	jacobian, squares := s.variance[last]/process, 0.0
	for t := last - 1; t >= 0; t-- {
		shrunk := s.variance[t] / s.spread[t+1]
		s.x[t] = s.mean[t] + shrunk*s.slope[t]*(s.x[t+1]-s.predicted[t+1]) + math.Sqrt(shrunk*process)*z[t]
		if jacobian *= shrunk; jacobian < 1e-100 || jacobian > 1e100 {
			density, jacobian = density+math.Log(jacobian)/2, 1
		}
		median, _ := s.next(math.Exp(s.x[t]), s.catch[t], s.predator[t])
		e := s.x[t+1] - math.Log(median)
		squares += e * e
	}
	density += (math.Log(jacobian)-(squares+(s.x[0]-first)*(s.x[0]-first))/process)/2 + s.observed(theta)
	if math.IsNaN(density) {
		return math.Inf(-1)
	}
	return density
}

func (s *state) observed(theta []float64) (density float64) {
	for i := range s.series {
		var squares float64
		for k, t := range s.series[i].at {
			e := s.series[i].logs[k] - theta[atIndices+2*i] - s.x[t]
			squares += e * e
		}
		logPrecision := theta[atIndices+2*i+1]
		density += (float64(len(s.series[i].at))*logPrecision - squares*math.Exp(logPrecision)) / 2
	}
	for t, eaten := range s.eaten {
		if !math.IsNaN(eaten) {
			e := (eaten - math.Log(s.predation(s.predator[t], math.Exp(s.x[t])))) / s.eatenSD
			density -= e * e / 2
		}
	}
	return density
}
