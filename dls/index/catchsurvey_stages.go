package index

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// stages is the catch-survey model with abundance in units of the index. In those
// units every abundance is a linear function of the parameters, catchability among
// them, and is held as that function's coefficients. No parameter may be negative.
type stages struct {
	years                  fishref.Range
	recruits, postRecruits [][]float64
	observations           []observation
	// unseen are the post-recruits that no index or bound keeps above zero, and pinned
	// those of them that the fit holds at zero.
	unseen, pinned [][]float64
	// recruitGuesses are the recruits as their index has them, or else 1.
	recruitGuesses []float64
	// The indices and the catch are divided by these, so that their units do not matter.
	indexUnit, catchUnit float64
}

// The places of the parameters. The last are one for each year: its recruits, or, if
// they have an index and their survivors do not, those survivors.
const (
	atCatchability = iota
	atFirstPostRecruits
	atFirstYear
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
		catch, _ := d.Catch.At(year)
		recruitIndex, hasRecruitIndex := d.RecruitIndex.At(year)
		_, seesSurvivors := d.PostRecruitIndex.At(year + 1)

		// Next year's post-recruits are these, and survival x recruits.
		carried := floats.ScaleTo(make([]float64, s.parameters()), survival, postRecruits)
		carried[atCatchability] -= survivalAfterCatch * catch / s.catchUnit
		recruits := s.parameter(atFirstYear + t)
		survivors := s.parameter(atFirstYear + t)
		if hasRecruitIndex && !seesSurvivors && year < years.Last {
			floats.SubTo(recruits, survivors, carried)
			floats.Scale(1/survival, recruits)
		} else {
			floats.AddScaledTo(survivors, carried, survival, recruits)
		}
		if !hasRecruitIndex && !seesSurvivors && year < years.Last {
			s.unseen = append(s.unseen, survivors)
		}

		if index, ok := d.PostRecruitIndex.At(year); ok {
			s.observe(postRecruits, index, 1)
		}
		guess := 1.0
		if hasRecruitIndex {
			s.observe(recruits, recruitIndex/o.RecruitCatchability, o.RecruitWeight)
			guess = recruitIndex / o.RecruitCatchability / s.indexUnit
		}
		s.recruitGuesses = append(s.recruitGuesses, guess)
		s.recruits = append(s.recruits, recruits)
		s.postRecruits = append(s.postRecruits, postRecruits)
		postRecruits = survivors
	}
	return s
}

func (s *stages) observe(abundance []float64, index, weight float64) {
	o := observation{abundance: abundance, value: index / s.indexUnit, weight: weight}
	s.observations = append(s.observations, o)
}

func (s *stages) parameters() int { return atFirstYear + s.years.Len() }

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

// stiffness turns pinned post-recruits into a residual, which leaves them within about
// a millionth of zero.
const stiffness = 1000

// cost is the sum of squares, with the penalty on the pinned post-recruits.
func (s *stages) cost(x []float64) float64 {
	sum := s.ssq(x)
	for _, postRecruits := range s.pinned {
		residual := stiffness * floats.Dot(postRecruits, x)
		sum += residual * residual
	}
	return sum
}

// linearise returns the residuals of the cost, and the derivatives of their
// predictions. The observations come first.
func (s *stages) linearise(x []float64) (residuals *mat.VecDense, jacobian *mat.Dense) {
	rows := len(s.observations) + len(s.pinned)
	residuals = mat.NewVecDense(rows, nil)
	jacobian = mat.NewDense(rows, len(x), nil)
	for i, o := range s.observations {
		predicted := floats.Dot(o.abundance, x)
		residuals.SetVec(i, o.weight*math.Log(o.value/predicted))
		floats.ScaleTo(jacobian.RawRowView(i), o.weight/predicted, o.abundance)
	}
	for i, postRecruits := range s.pinned {
		row := len(s.observations) + i
		residuals.SetVec(row, -stiffness*floats.Dot(postRecruits, x))
		floats.ScaleTo(jacobian.RawRowView(row), stiffness, postRecruits)
	}
	return residuals, jacobian
}
