package production

import (
	"math"

	"github.com/fishref/fishref"
)

// The 95% points of chi-squared, which a likelihood ratio must pass for one fit to be
// better than another that has one or two parameters fewer.
const (
	chiSquared1 = 3.84
	chiSquared2 = 5.99
)

// doubts notes what the bounds set, and what the data leave undetermined.
func (s *search) doubts(best optimum) fishref.Notes {
	notes := s.boundaryNotes(best.point)

	constantBiomass := s.misfit(func(int, int) float64 { return 0 })
	if s.deviance(constantBiomass, best.value) < chiSquared2 {
		return notes.With(fishref.NoteUninformative, "the model fits no better than a constant index, "+
			"so the data carry no information on the stock's size or productivity")
	}
	for _, param := range []int{paramMSY, paramK} {
		if s.isUndetermined(param, best) {
			notes = notes.With(fishref.NoteUninformative,
				"the data do not determine %s: a value three times higher or lower fits about as well",
				paramNames[param])
		}
	}
	return notes
}

// boundaryNotes names the estimates that are at a limit.
func (s *search) boundaryNotes(best point) (notes fishref.Notes) {
	const (
		nearBound = 1e-3 // on the log scale, so 0.1%
		nearMaxR  = 0.99 // of the limit
	)
	for _, param := range s.freeParams() {
		b := s.options.bounds()[param]
		toBound := min(best[param]-math.Log(b.Low), math.Log(b.High)-best[param])
		if toBound < nearBound {
			notes = notes.With(fishref.NoteBoundary,
				"%s is at a bound, so the bound and not the data sets it", paramNames[param])
		}
	}
	switch {
	case s.curve(best).r() <= nearMaxR*s.maxR():
	case s.options.Continuous:
		notes = notes.With(fishref.NoteBoundary,
			"r is at its limit of %g, so the limit and not the data sets it", maxContinuousR)
	default:
		notes = notes.With(fishref.NoteBoundary,
			"r is at its limit of %g, beyond which the discrete model cycles", maxDiscreteR)
	}
	return notes
}

// isUndetermined reports whether MSY or K could as well be three times higher or
// lower, within its bounds, when the rest is fitted again.
func (s *search) isUndetermined(param int, best optimum) bool {
	b := s.options.bounds()[param]
	for _, factor := range []float64{3, 1.0 / 3} {
		value := factor * math.Exp(best.point[param])
		if !(value >= b.Low && value <= b.High) {
			continue
		}
		o := s.options
		if param == paramMSY {
			o.MSY = fixedAt(value)
		} else {
			o.K = fixedAt(value)
		}
		other := newSearch(s.ctx, s.catch, s.series, o).global()
		if s.deviance(other.value, best.value) < chiSquared1 {
			return true
		}
	}
	return false
}

// deviance is twice the log of the likelihood ratio of the best objective to another,
// under normal errors or, for least absolute residuals, Laplace errors.
func (s *search) deviance(other, best float64) float64 {
	n := float64(s.observations())
	if s.options.LeastAbsolute {
		n *= 2
	}
	return n * math.Log((other+exactFit)/(best+exactFit))
}
