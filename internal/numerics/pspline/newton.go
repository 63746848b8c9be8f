package pspline

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	maxIterations = 200
	// The search ends when a step promises less than gainTolerance of the sum of
	// squares of y. squaresOffset is added to that sum, which is zero for a constant.
	gainTolerance = 1e-11
	squaresOffset = 1e-3
	// longestMove is the most that one step changes a log drop: twentyfold in the drop.
	longestMove = 3
	// shortestStep is the share of Newton's step at which halving gives up.
	shortestStep = 1e-10
)

// A solution is the fit at one weight of the penalty.
type solution struct {
	logDrops  []float64
	rss, df   float64
	converged bool
}

// minimise is Newton's method with step halving.
func (p *problem) minimise(start []float64, lambda float64) solution {
	s := solution{logDrops: slices.Clone(start)}
	value, _ := p.objective(s.logDrops, lambda)
	for range maxIterations {
		if !p.factorise(lambda) {
			return s
		}
		gain := p.newtonStep(s.logDrops, lambda)
		if gain < gainTolerance*(p.squares+squaresOffset) {
			s.converged = true
			break
		}
		var length float64
		value, length = p.descend(s.logDrops, value, lambda)
		if length <= shortestStep {
			// No step helps, so the minimum is found to within rounding.
			s.converged = true
			break
		}
	}
	_, s.rss = p.objective(s.logDrops, lambda)
	s.df = p.effectiveDF()
	return s
}

// factorise takes the Cholesky factor of half the Hessian. Where that is not
// positive definite, it leaves out the curvature terms that are negative.
func (p *problem) factorise(lambda float64) bool {
	p.fillHessian(lambda, math.Inf(-1))
	if cholesky(p.factor, p.size) {
		return true
	}
	p.fillHessian(lambda, 0)
	return cholesky(p.factor, p.size)
}

// fillHessian writes the lower triangle of half the Hessian to p.factor.
func (p *problem) fillHessian(lambda, leastCurvature float64) {
	// The penalty alone is singular. These keep the diagonal clear of that, where
	// the drops vanish and where lambda is so large that the rest is lost in rounding.
	const ridge, relativeRidge = 1e-9, 1e-14

	for j := range p.size {
		row := p.factor[j*p.size:]
		for k := range j + 1 {
			row[k] = p.drops[j] * p.drops[k] * p.gram[j*p.size+k]
		}
		curvature := max(p.drops[j]*p.pull[j], leastCurvature)

		// The penalty ties each drop to its two neighbours, or to one at the ends.
		row[j] += curvature + ridge + 2*lambda*(1+relativeRidge)
		if j == 0 || j == p.size-1 {
			row[j] -= lambda
		}
		if j > 0 {
			row[j-1] -= lambda
		}
	}
}

// newtonStep leaves in p.step what to take from the log drops, and returns the
// fall in the objective that this promises.
func (p *problem) newtonStep(logDrops []float64, lambda float64) float64 {
	for j := range p.gradient {
		before, after := logDrops[max(j-1, 0)], logDrops[min(j+1, p.size-1)]
		p.gradient[j] = p.drops[j]*p.pull[j] + lambda*(2*logDrops[j]-before-after)
	}
	copy(p.step, p.gradient)
	substitute(p.factor, p.step)
	return floats.Dot(p.gradient, p.step)
}

// descend halves p.step until it lowers the objective from value, and then moves
// the log drops. It returns the objective there, and the share of the step reached.
func (p *problem) descend(logDrops []float64, value, lambda float64) (lowered, length float64) {
	length = min(1, longestMove/floats.Norm(p.step, math.Inf(1)))
	for length > shortestStep {
		floats.AddScaledTo(p.trial, logDrops, -length, p.step)
		next, _ := p.objective(p.trial, lambda)
		if next < value {
			copy(logDrops, p.trial)
			return next, length
		}
		length /= 2
	}
	return value, length
}

// effectiveDF returns the trace of the influence matrix.
func (p *problem) effectiveDF() float64 {
	df := 1.0 // the intercept
	column := p.step
	for j := range p.size {
		for k := range column {
			column[k] = p.drops[j] * p.drops[k] * p.gram[j*p.size+k]
		}
		substitute(p.factor, column)
		df += column[j]
	}
	return df
}
