package index

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// A precision says how well the data fix any linear function of the parameters. It
// is the singular value decomposition of the Jacobian, with its columns scaled.
type precision struct {
	scales     []float64
	directions mat.Dense
	// strengths has a singular value for each of the first directions. The data say
	// nothing of the others.
	strengths []float64
}

// negligibleShare is what rounding leaves of a direction that the data do not see.
const negligibleShare = 1e-9

func newPrecision(jacobian *mat.Dense) (precision, error) {
	rows, columns := jacobian.Dims()
	p := precision{scales: make([]float64, columns)}
	for j := range p.scales {
		p.scales[j] = 1
		if length := mat.Norm(jacobian.ColView(j), 2); length > 0 {
			p.scales[j] = 1 / length
		}
	}
	for i := range rows {
		floats.Mul(jacobian.RawRowView(i), p.scales)
	}
	var svd mat.SVD
	if !svd.Factorize(jacobian, mat.SVDFullV) {
		return precision{}, check.NotConverged("the catch-survey fit has no standard errors")
	}
	svd.VTo(&p.directions)
	p.strengths = svd.Values(nil)[:svd.Rank(negligibleShare)]
	return p, nil
}

// se returns a function's standard error for a sigma of 1, and false if the data do not fix it.
func (p *precision) se(function []float64) (float64, bool) {
	scaled := floats.MulTo(make([]float64, len(function)), function, p.scales)
	var along mat.VecDense
	along.MulVec(p.directions.T(), mat.NewVecDense(len(scaled), scaled))
	parts := along.RawVector().Data
	seen := parts[:len(p.strengths)]
	unseen := parts[len(p.strengths):]
	floats.Div(seen, p.strengths)
	return floats.Norm(seen, 2), floats.Norm(unseen, 2) <= negligibleShare*floats.Norm(scaled, 2)
}

// describe turns the best parameters into the result.
func (r *CatchSurvey) describe(s stages, best []float64) error {
	const (
		// noCatch is a mean catch, over the mean post-recruits, that no survey could detect.
		noCatch = 1e-6
		// vagueCV puts zero within two standard errors of the catchability.
		vagueCV = 0.5
	)
	_, jacobian := s.linearise(best)
	p, err := newPrecision(jacobian)
	if err != nil {
		return err
	}
	catchabilitySE, isFixed := p.se(s.parameter(atCatchability))
	spare := len(s.observations) - len(p.strengths)
	if !isFixed || spare == 0 {
		return check.Undefined("too few surveys follow a year with both a catch and a recruit index")
	}
	if best[atCatchability] < noCatch {
		return check.Undefined("the indices fall no faster than natural mortality alone would make them, " +
			"so abundance has no upper bound; M, or the recruits' catchability, may be wrong")
	}

	r.SSQ = s.ssq(best)
	r.Sigma = math.Sqrt(r.SSQ / float64(spare))
	r.Q = best[atCatchability] * s.indexUnit / s.catchUnit
	cv := r.Sigma * catchabilitySE / best[atCatchability]
	r.QCV = fishref.Defined(cv)
	if cv > vagueCV {
		r.Notes = r.Notes.With(fishref.NoteUninformative,
			"the CV of catchability is %.2g, so the data say little about the scale of abundance and F", cv)
	}
	r.describeYears(s, best, &p)
	return nil
}

func (r *CatchSurvey) describeYears(s stages, best []float64, p *precision) {
	unfixed := fishref.Undefined("the surveys that would fix it are missing")
	estimate := func(function []float64) fishref.Value {
		if _, isFixed := p.se(function); !isFixed {
			return unfixed
		}
		return fishref.Defined(max(floats.Dot(function, best), 0) * s.catchUnit / best[atCatchability])
	}

	var unknown, atZero []int
	for t := range s.years.Len() {
		y := CatchSurveyYear{
			Year:         s.years.First + t,
			Recruits:     estimate(s.recruits[t]),
			PostRecruits: estimate(s.postRecruits[t]),
			Abundance:    estimate(s.abundance(t)),
			AbundanceCV:  unfixed,
			F:            unfixed,
		}
		if abundance, ok := y.Abundance.Get(); ok {
			// The gradient of log abundance, which is that in index units over the catchability.
			gradient := s.abundance(t)
			floats.Scale(1/floats.Dot(gradient, best), gradient)
			gradient[atCatchability] -= 1 / best[atCatchability]
			se, _ := p.se(gradient)
			y.AbundanceCV = fishref.Defined(r.Sigma * se)
			y.F = r.fishingMortality(y.Year, abundance)
		}
		if !y.Recruits.IsDefined() || !y.PostRecruits.IsDefined() {
			unknown = append(unknown, y.Year)
		}
		if y.Recruits == fishref.Defined(0) || y.PostRecruits == fishref.Defined(0) {
			atZero = append(atZero, y.Year)
		}
		r.Years = append(r.Years, y)
	}

	if len(unknown) > 0 {
		r.Notes = r.Notes.With(fishref.NoteUninformative,
			"too many surveys are missing to estimate both stages in %s", format.Years(unknown))
	}
	if len(atZero) > 0 {
		r.Notes = r.Notes.With(fishref.NoteBoundary,
			"a stage that has no index is estimated at zero in %s, so the estimates around it are poor", format.Years(atZero))
	}
}

// fishingMortality is log(abundance / next year's post-recruits) - M.
func (r *CatchSurvey) fishingMortality(year int, abundance float64) fishref.Value {
	catch, ok := r.Data.Catch.At(year)
	if !ok {
		return fishref.Undefined("no survey follows")
	}
	atTimeOfCatch := abundance * math.Exp(-r.Settings.M*r.Settings.CatchTiming.Or(0))
	if catch >= atTimeOfCatch {
		return fishref.Undefined("the fit has the catch take the whole stock")
	}
	return fishref.Defined(-math.Log1p(-catch / atTimeOfCatch))
}
