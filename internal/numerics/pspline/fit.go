package pspline

import (
	"math"

	"github.com/fishref/fishref/internal/numerics/solve"
)

// A Spline is a fit and its effective degrees of freedom.
type Spline struct {
	Coefficients []float64
	DF           float64
}

// The smoothing is sought over the roughness, which is minus the log of the
// penalty's weight. It runs from next to a straight line to next to no penalty.
const (
	leastRoughness     = -14
	mostRoughness      = 9
	roughnessSteps     = 24 // one for each whole number
	roughnessTolerance = 1e-3
	// A rougher fit must lower the loss by this share, so that a tie goes to the smoother.
	leastGain = 1e-9
	// A rise in GCV by less than this share is rounding, and does not end a dip.
	leastRise = 1e-6
	// Between two steps of the grid, GCV does not dip by as much as this factor.
	nearTie = 1.05
)

// unusable is the loss of a fit that may not be chosen.
const unusable = math.MaxFloat64

// A Smoothing says how the penalty's weight is chosen. The zero Smoothing takes the lowest GCV.
type Smoothing struct {
	// DF, if set, is met as nearly as the shape allows.
	DF float64
	// FirstMinimum takes the first minimum of GCV from the smooth end.
	FirstMinimum bool
}

// Falling fits count B-splines to points with x in [0, 1]. It reports false if no
// smoothing converged. Where the lowest GCV and its first minimum are not one,
// rival is the fit that was not asked for.
func Falling(x, y []float64, count int, how Smoothing) (fit Spline, rival *Spline, ok bool) {
	s := newSearch(newProblem(x, y, count), how.DF)
	if how.DF > 0 {
		nearest := s.refine(s.lowestStep())
		return s.spline(nearest), nil, s.loss(nearest) < unusable
	}

	first, lowest := s.minima()
	chosen, passedOver := lowest, first
	if how.FirstMinimum {
		chosen, passedOver = first, lowest
	}
	if s.loss(lowest) < s.loss(first) {
		other := s.spline(passedOver)
		rival = &other
	}
	return s.spline(chosen), rival, s.loss(chosen) < unusable
}

// A search holds the fits along a grid of roughness.
type search struct {
	problem *problem
	df      float64
	grid    []float64
	path    []solution
}

// newSearch goes from the smoothest fit down, so that each starts from the one before.
func newSearch(p *problem, df float64) search {
	s := search{problem: p, df: df, grid: solve.Linear(leastRoughness, mostRoughness, roughnessSteps)}
	s.path = make([]solution, len(s.grid))
	start := p.straightLine()
	for i, roughness := range s.grid {
		s.path[i] = p.minimise(start, math.Exp(-roughness))
		start = s.path[i].logDrops
		if df > 0 && s.path[i].converged && s.path[i].df > df {
			break
		}
	}
	return s
}

func (s search) loss(fit solution) float64 {
	n := s.problem.n
	switch {
	case !fit.converged || fit.df > n-1:
		return unusable
	case s.df > 0:
		return (fit.df - s.df) * (fit.df - s.df)
	}
	return fit.rss / ((n - fit.df) * (n - fit.df)) // GCV, over n
}

func (s search) spline(fit solution) Spline {
	return Spline{Coefficients: s.problem.coefficients(fit.logDrops), DF: fit.df}
}

func (s search) lowestStep() int {
	lowest := 0
	for i, fit := range s.path {
		if s.loss(fit) < s.loss(s.path[lowest])*(1-leastGain) {
			lowest = i
		}
	}
	return lowest
}

// firstDip returns the lowest step before the loss first rises.
func (s search) firstDip() int {
	dip := 0
	for i, fit := range s.path {
		here, least := s.loss(fit), s.loss(s.path[dip])
		switch {
		case here < least*(1-leastGain):
			dip = i
		case fit.converged && here > least*(1+leastRise):
			return dip
		}
	}
	return dip
}

// minima searches around the first dip, and around each other that could be the deepest.
func (s search) minima() (first, lowest solution) {
	firstStep, lowestStep := s.firstDip(), s.lowestStep()
	first = s.refine(firstStep)
	lowest = first
	for i, fit := range s.path {
		smoother, rougher := s.neighbours(i)
		here := s.loss(fit)
		isDip := here < min(s.loss(s.path[smoother]), s.loss(s.path[rougher]))*(1-leastGain)
		isRival := isDip && here < nearTie*s.loss(s.path[lowestStep])
		if i == firstStep || (i != lowestStep && !isRival) {
			continue
		}
		refined := s.refine(i)
		if s.loss(refined) < s.loss(lowest) {
			lowest = refined
		}
	}
	return first, lowest
}

func (s search) neighbours(step int) (smoother, rougher int) {
	return max(step-1, 0), min(step+1, len(s.grid)-1)
}

// refine searches between the neighbours of a step for the best fit.
func (s search) refine(step int) solution {
	best := s.path[step]
	smoother, rougher := s.neighbours(step)
	try := func(roughness float64) float64 {
		fit := s.problem.minimise(s.path[smoother].logDrops, math.Exp(-roughness))
		if s.loss(fit) < s.loss(best) {
			best = fit
		}
		return s.loss(fit)
	}
	solve.Minimum(try, s.grid[smoother], s.grid[rougher], roughnessTolerance)
	return best
}
