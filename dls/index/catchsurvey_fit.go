package index

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref/internal/base/check"
)

// startingCatches are mean catches as multiples of mean post-recruits, from a stock
// that is hardly fished to one that is fished out each year.
var startingCatches = []float64{0.02, 0.1, 0.3, 1, 3, 10}

// fit returns the best parameters from all the starts.
func (s *stages) fit() ([]float64, error) {
	const sameCost = 1e-9 // rounding
	var best []float64
	var isSettled bool
	least := math.Inf(1)
	for _, catchability := range startingCatches {
		trial := *s
		x := trial.descendWithinBounds(s.start(catchability))
		cost := trial.cost(x)
		if cost < least-sameCost || (cost < least+sameCost && !isSettled) {
			best = x
			least = cost
			isSettled = trial.isOptimum(x)
		}
	}
	if best == nil {
		return nil, check.Invalid("the indices span too many powers of ten to be fitted")
	}
	if !isSettled {
		return nil, check.NotConverged("the catch-survey fit did not settle")
	}
	return best, nil
}

// descendWithinBounds pins any post-recruits that come out negative, and goes on.
func (s *stages) descendWithinBounds(x []float64) []float64 {
	free := slices.Clone(s.unseen)
	for {
		x = s.descend(x)
		i := slices.IndexFunc(free, func(postRecruits []float64) bool { return floats.Dot(postRecruits, x) < 0 })
		if i < 0 {
			return x
		}
		s.pinned = append(s.pinned, free[i])
		free = slices.Delete(free, i, i+1)
	}
}

// start takes the recruits from their index, and raises them where the catch needs more.
func (s *stages) start(catchability float64) []float64 {
	const leastPostRecruits = 0.1 // of their mean
	x := slices.Repeat([]float64{1}, s.parameters())
	x[atCatchability] = catchability
	for t, recruits := range s.recruits {
		at := atFirstYear + t
		x[at] += (s.recruitGuesses[t] - floats.Dot(recruits, x)) / recruits[at]
		if t+1 < len(s.postRecruits) {
			survivors := s.postRecruits[t+1]
			x[at] += max(leastPostRecruits-floats.Dot(survivors, x), 0) / survivors[at]
		}
	}
	return x
}

// normalEquations returns those of a Gauss-Newton step, scaled to a unit diagonal. A
// parameter that presses on its bound of zero, or that nothing depends on, has no scale.
func (s *stages) normalEquations(x []float64) (curvature *mat.SymDense, downhill *mat.VecDense, scales []float64) {
	residuals, jacobian := s.linearise(x)
	scales = make([]float64, len(x))
	for j := range scales {
		derivatives := jacobian.ColView(j)
		length := mat.Norm(derivatives, 2)
		isHeld := x[j] == 0 && mat.Dot(derivatives, residuals) <= 0
		if length > 0 && !isHeld {
			scales[j] = 1 / length
		}
	}
	for i := range residuals.Len() {
		floats.Mul(jacobian.RawRowView(i), scales)
	}
	curvature = mat.NewSymDense(len(x), nil)
	curvature.SymOuterK(1, jacobian.T())
	downhill = mat.NewVecDense(len(x), nil)
	downhill.MulVec(jacobian.T(), residuals)
	return curvature, downhill, scales
}

// descend is the method of Levenberg and Marquardt, with each step cut off at zero.
func (s *stages) descend(x []float64) []float64 {
	const (
		mostSteps      = 2000
		flat           = 1e-9 // a scaled gradient
		dampingFactor  = 4
		leastDamping   = 1e-10
		highestDamping = 1e10 // by then, a step is lost in rounding
	)
	damping := 1.0
	cost := s.cost(x)
	for range mostSteps {
		curvature, downhill, scales := s.normalEquations(x)
		if mat.Norm(downhill, math.Inf(1)) < flat {
			break
		}
		for ; damping < highestDamping; damping *= dampingFactor {
			next := dampedStep(x, curvature, downhill, scales, damping)
			if lower := s.cost(next); lower < cost {
				x = next
				cost = lower
				break
			}
		}
		if damping >= highestDamping {
			break
		}
		damping = max(damping/dampingFactor, leastDamping)
	}
	return x
}

// dampedStep returns where a step that is damped by so much leads, or x if there is none.
func dampedStep(x []float64, curvature mat.Symmetric, downhill mat.Vector, scales []float64, by float64) []float64 {
	damped := mat.NewSymDense(len(x), nil)
	damped.CopySym(curvature)
	for j := range x {
		damped.SetSym(j, j, damped.At(j, j)+by)
	}
	var factor mat.Cholesky
	var step mat.VecDense
	if !factor.Factorize(damped) || factor.SolveVecTo(&step, downhill) != nil {
		return x
	}
	next := make([]float64, len(x))
	for j := range next {
		next[j] = max(x[j]+scales[j]*step.AtVec(j), 0)
	}
	return next
}

func (s *stages) isOptimum(x []float64) bool {
	const nearlyFlat = 1e-5 // rounding in the sum of squares can stop a descent at about 1e-7
	_, downhill, _ := s.normalEquations(x)
	return mat.Norm(downhill, math.Inf(1)) < nearlyFlat*max(1, math.Sqrt(s.ssq(x)))
}
