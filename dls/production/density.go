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

// logDensity returns that of the posterior at the parameters and the scores, up to a
// constant. It leaves the parameters and the path in the state.
func (s *state) logDensity(theta, z []float64) float64 {
	// Beyond this log, products of a few parameters could overflow.
	const farthestLog = 200

	density := s.logPrior(theta)
	if !(density > math.Inf(-1)) || slices.Max(theta) > farthestLog || slices.Min(theta) < -farthestLog {
		return math.Inf(-1)
	}
	s.setParameters(theta)
	processVariance := math.Exp(-theta[atProcess])
	firstLogP := 0.0 // the log of the first year's median
	if s.hasDepletion() {
		firstLogP = theta[s.atDepletion]
	}

	// Turn the scores into a path.
	s.poolIndices(theta)
	s.filterForward(firstLogP, processVariance)
	s.sampleBackward(z, processVariance)

	// The Jacobian of that change, times each year's process density constant, is the
	// root of a product of ratios near 1. It is moved to the sum before it can overflow.
	const (
		smallestProduct = 1e-100
		largestProduct  = 1e100
	)
	last := len(s.logP) - 1
	product := s.filteredVariance[last] / processVariance
	for t := last - 1; t >= 0; t-- {
		product *= s.shrinkage[t]
		if product < smallestProduct || product > largestProduct {
			density += math.Log(product) / 2
			product = 1
		}
	}

	// Add the densities of the path and of the data.
	logProcess := (math.Log(product) - s.processSquares(firstLogP)/processVariance) / 2
	density += logProcess + s.logLikelihood(theta)
	if math.IsNaN(density) {
		return math.Inf(-1)
	}
	return density
}

// logPrior returns the log of the prior density of theta.
func (m *model) logPrior(theta []float64) float64 {
	priors := &m.priors
	density := logDensityOfLog(priors.K, theta[atK])
	density += logDensityOfLog(priors.R, theta[atR])
	density += logDensityOfLog(priors.ProcessPrecision, theta[atProcess])
	for i := range m.series {
		density += logDensityOfLog(priors.Q, theta[atQK(i)]-theta[atK])
		density += logDensityOfLog(priors.ObservationPrecision, theta[atPrecision(i)])
	}
	if m.hasDepletion() {
		density += logDensityOfLog(priors.Depletion, theta[m.atDepletion])
	}
	if m.hasPredator() {
		density += logDensityOfLog(priors.MaxPredation, theta[m.atMaxPredation])
		density += logDensityOfLog(priors.HalfSaturation, theta[m.atHalfSaturation])
	}
	return density
}

// poolIndices sums what the indices say of log B/K in each year.
func (s *state) poolIndices(theta []float64) {
	clear(s.precision)
	clear(s.information)
	for t := range s.sightings {
		s.sightings[t] = s.sightings[t][:0]
	}
	for i := range s.series {
		index := &s.series[i]
		logQK := theta[atQK(i)]
		precision := math.Exp(theta[atPrecision(i)])
		for k, t := range index.times {
			if index.fraction > 0 {
				seen := sighting{fraction: index.fraction, logP: index.logs[k] - logQK, variance: 1 / precision}
				s.sightings[t] = append(s.sightings[t], seen)
				continue
			}
			s.precision[t] += precision
			s.information[t] += precision * (index.logs[k] - logQK)
		}
	}
}

// filterForward runs the extended Kalman filter on log B/K.
func (s *state) filterForward(firstLogP, processVariance float64) {
	// Near collapse the elasticity grows without limit, and would swamp the variance.
	const steepest = 3

	s.predictedMean[0] = firstLogP
	s.predictedVariance[0] = processVariance
	last := len(s.logP) - 1
	for t := range s.logP {
		// Update with this year's indices.
		s.filteredVariance[t] = 1 / (1/s.predictedVariance[t] + s.precision[t])
		s.filteredMean[t] = s.filteredVariance[t] * (s.predictedMean[t]/s.predictedVariance[t] + s.information[t])
		if t == last {
			break
		}

		// Predict next year, with the dynamics made linear at that mean.
		catch, predator := s.removals(t)
		median, elasticity := s.next(math.Exp(s.filteredMean[t]), catch, predator)
		slope := min(max(elasticity, -steepest), steepest)
		s.predictedMean[t+1] = math.Log(median)
		s.predictedVariance[t+1] = slope*slope*s.filteredVariance[t] + processVariance
		s.shrinkage[t] = s.filteredVariance[t] / s.predictedVariance[t+1]
		s.gain[t] = s.shrinkage[t] * slope
		if len(s.sightings[t]) > 0 {
			s.updateWithin(t, slope)
		}
	}
}

// sampleBackward sets the path from the last year to the first. Each year lies z
// standard deviations from its mean, given the year after.
func (s *state) sampleBackward(z []float64, processVariance float64) {
	last := len(s.logP) - 1
	s.logP[last] = s.filteredMean[last] + math.Sqrt(s.filteredVariance[last])*z[last]
	for t := last - 1; t >= 0; t-- {
		surprise := s.logP[t+1] - s.predictedMean[t+1]
		mean := s.filteredMean[t] + s.gain[t]*surprise
		sd := math.Sqrt(s.shrinkage[t] * processVariance)
		s.logP[t] = mean + sd*z[t]
	}
}

// processError returns that of the step from a year of the path to the next.
func (s *state) processError(t int) float64 {
	catch, predator := s.removals(t)
	median, _ := s.next(math.Exp(s.logP[t]), catch, predator)
	return s.logP[t+1] - math.Log(median)
}

// processSquares returns the sum of the path's squared process errors.
func (s *state) processSquares(firstLogP float64) float64 {
	var squares float64
	for t := len(s.logP) - 2; t >= 0; t-- {
		e := s.processError(t)
		squares += e * e
	}
	first := s.logP[0] - firstLogP
	return squares + first*first
}

// logLikelihood is that of the indices and of any observed consumption, given the path.
func (s *state) logLikelihood(theta []float64) float64 {
	var density float64
	for i := range s.series {
		index := &s.series[i]
		logQK := theta[atQK(i)]
		var squares float64
		for k, t := range index.times {
			e := index.logs[k] - logQK - s.logSeen(index, t)
			squares += e * e
		}
		logPrecision := theta[atPrecision(i)]
		density += (float64(len(index.times))*logPrecision - squares*math.Exp(logPrecision)) / 2
	}
	for t, observed := range s.logConsumption {
		if math.IsNaN(observed) {
			continue
		}
		expected := math.Log(s.predation(s.predator[t], math.Exp(s.logP[t])))
		e := (observed - expected) / s.consumptionSD
		density -= e * e / 2
	}
	return density
}
