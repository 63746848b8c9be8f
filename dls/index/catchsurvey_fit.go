package index

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// stages is the catch-survey model with abundance in units of the index. In those
// units every abundance is a linear function of the parameters, catchability among
// them, and is held as that function's coefficients. No parameter may be negative.
type stages struct {
	years                  fishref.Range
	recruits, postRecruits [][]float64
	observations           []observation
	// unseen are the post-recruits that have no index to keep them above zero.
	unseen [][]float64
	// The indices and the catch are divided by these, so that their units do not matter.
	indexUnit, catchUnit float64
}

// The places of the parameters. Each year's recruits follow the first's.
const (
	atCatchability = iota
	atFirstPostRecruits
	atFirstRecruits
)

// An observation is an index value, and the abundance that it measures.
type observation struct {
	abundance     []float64
	value, weight float64
}

func newStages(d CatchSurveyData, years fishref.Range, o CatchSurveyOptions) stages {
	s := stages{years: years, indexUnit: stats.Mean(d.PostRecruitIndex.Values), catchUnit: stats.Mean(d.Catch.Values)}
	survival := math.Exp(-o.M)
	survivalAfterCatch := math.Exp(-o.M * (1 - o.CatchTiming.Or(0)))

	postRecruits := s.parameter(atFirstPostRecruits)
	for t := range years.Len() {
		year := years.First + t
		recruits := s.parameter(atFirstRecruits + t)
		s.recruits = append(s.recruits, recruits)
		s.postRecruits = append(s.postRecruits, postRecruits)
		if index, ok := d.PostRecruitIndex.At(year); ok {
			s.observe(postRecruits, index, 1)
		} else {
			s.unseen = append(s.unseen, postRecruits)
		}
		if index, ok := d.RecruitIndex.At(year); ok {
			s.observe(recruits, index/o.RecruitCatchability, o.RecruitWeight)
		}

		catch, _ := d.Catch.At(year)
		postRecruits = s.abundance(t)
		floats.Scale(survival, postRecruits)
		postRecruits[atCatchability] -= survivalAfterCatch * catch / s.catchUnit
	}
	return s
}

func (s *stages) observe(abundance []float64, index, weight float64) {
	o := observation{abundance: abundance, value: index / s.indexUnit, weight: weight}
	s.observations = append(s.observations, o)
}

func (s *stages) parameters() int { return atFirstRecruits + s.years.Len() }

// parameter returns the linear function that picks out one parameter.
func (s *stages) parameter(at int) []float64 {
	coefficients := make([]float64, s.parameters())
	coefficients[at] = 1
	return coefficients
}

// abundance returns recruits plus post-recruits, in the year at t.
func (s *stages) abundance(t int) []float64 {
	return floats.AddTo(make([]float64, s.parameters()), s.recruits[t], s.postRecruits[t])
}

// ssq returns the sum of squares, which is infinite unless all that is observed is positive.
func (s *stages) ssq(x []float64) float64 {
	sum := 0.0
	for _, o := range s.observations {
		predicted := floats.Dot(o.abundance, x)
		if predicted <= 0 {
			return math.Inf(1)
		}
		residual := o.weight * math.Log(o.value/predicted)
		sum += residual * residual
	}
	return sum
}

// stiffness turns negative post-recruits into a residual. It leaves them within about
// a millionth of zero, and a stiffer one would slow the descent.
const stiffness = 1000

// cost is the sum of squares, with the penalty on negative post-recruits.
func (s *stages) cost(x []float64) float64 {
	sum := s.ssq(x)
	for _, postRecruits := range s.unseen {
		residual := stiffness * min(floats.Dot(postRecruits, x), 0)
		sum += residual * residual
	}
	return sum
}

// linearise returns the residuals of the cost, and the derivatives of their
// predictions. The observations come first.
func (s *stages) linearise(x []float64) (residuals *mat.VecDense, jacobian *mat.Dense) {
	rows := len(s.observations) + len(s.unseen)
	residuals = mat.NewVecDense(rows, nil)
	jacobian = mat.NewDense(rows, len(x), nil)
	for i, o := range s.observations {
		predicted := floats.Dot(o.abundance, x)
		residuals.SetVec(i, o.weight*math.Log(o.value/predicted))
		floats.ScaleTo(jacobian.RawRowView(i), o.weight/predicted, o.abundance)
	}
	for i, postRecruits := range s.unseen {
		if predicted := floats.Dot(postRecruits, x); predicted < 0 {
			row := len(s.observations) + i
			residuals.SetVec(row, -stiffness*predicted)
			floats.ScaleTo(jacobian.RawRowView(row), stiffness, postRecruits)
		}
	}
	return residuals, jacobian
}

// startingCatches are mean catches as multiples of mean post-recruits, from a stock
// that is hardly fished to one that is fished out each year.
var startingCatches = []float64{0.02, 0.1, 0.3, 1, 3, 10}

// fit returns the best parameters from all the starts.
func (s *stages) fit() ([]float64, error) {
	var best []float64
	least := math.Inf(1)
	for _, catchability := range startingCatches {
		x := s.descend(s.start(catchability))
		if cost := s.cost(x); cost < least {
			best = x
			least = cost
		}
	}
	if best == nil {
		return nil, check.Invalid("the indices span too many powers of ten to be fitted")
	}
	if !s.isOptimum(best) {
		return nil, check.NotConverged("the catch-survey fit did not settle")
	}
	return best, nil
}

// start takes the recruits from their index, and raises them where the catch needs more.
func (s *stages) start(catchability float64) []float64 {
	const leastPostRecruits = 0.1 // of their mean
	x := slices.Repeat([]float64{1}, s.parameters())
	x[atCatchability] = catchability
	for _, o := range s.observations {
		// Only a function that picks out one parameter has a coefficient of 1.
		if at := slices.Index(o.abundance, 1); at >= 0 {
			x[at] = o.value
		}
	}
	for t, survivors := range s.postRecruits[1:] {
		shortfall := leastPostRecruits - floats.Dot(survivors, x)
		x[atFirstRecruits+t] += max(shortfall, 0) / survivors[atFirstRecruits+t]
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
