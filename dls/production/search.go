package production

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A search minimises the objective over the logs of MSY, K, depletion and the
// exponent. Catchability has a closed form. It serves one goroutine.
type search struct {
	// Once ctx ends every point is impossible, so that the search soon stops.
	ctx     context.Context
	options Options
	catch   []float64
	series  []series
	path    path
	// residuals and logQ are those of the last point tried.
	residuals [][]float64
	logQ      []float64
}

// A point has the log of each parameter.
type point [paramCount]float64

func newSearch(ctx context.Context, catch []float64, all []series, o Options) *search {
	return &search{
		ctx:       ctx,
		options:   o,
		catch:     catch,
		series:    all,
		path:      newPath(len(catch)),
		residuals: stats.Map(all, func(s series) []float64 { return slices.Clone(s.logs) }),
		logQ:      make([]float64, len(all)),
	}
}

// freeParams lists the parameters that the bounds do not fix.
func (s *search) freeParams() []int {
	var free []int
	for i, b := range s.options.bounds() {
		if b.High > b.Low {
			free = append(free, i)
		}
	}
	return free
}

// estimated counts the free parameters and the catchabilities.
func (s *search) estimated() int { return len(s.freeParams()) + len(s.series) }

// observations counts the values of all the indices.
func (s *search) observations() int {
	n := 0
	for i := range s.series {
		n += len(s.series[i].logs)
	}
	return n
}

// An optimum is where a search stopped.
type optimum struct {
	point
	value float64
	// unsettled says why it stopped short. It is nil if it converged.
	unsettled error
}

func byValue(a, b optimum) int { return cmp.Compare(a.value, b.value) }

// global profiles MSY on a grid of the other parameters, since the good fits lie
// in a narrow valley along K, and polishes the best few.
func (s *search) global() optimum {
	const (
		msyPoints       = 40
		kPoints         = 24
		depletionPoints = 4
		exponentPoints  = 4
		mostPolished    = 6
	)
	msyGrid := s.grid(paramMSY, msyPoints)
	var trials []optimum
	for _, k := range s.grid(paramK, kPoints) {
		for _, depletion := range s.grid(paramDepletion, depletionPoints) {
			for _, exponent := range s.grid(paramExponent, exponentPoints) {
				p := point{paramK: k, paramDepletion: depletion, paramExponent: exponent}
				trials = append(trials, s.profileMSY(p, msyGrid))
			}
		}
	}

	slices.SortStableFunc(trials, byValue)
	best := trials[:min(len(trials), mostPolished)]
	polished := stats.Map(best, func(trial optimum) optimum { return s.polish(trial.point) })
	return slices.MinFunc(polished, byValue)
}

// grid returns evenly spaced logs between a parameter's bounds, or one if it is fixed.
func (s *search) grid(param, points int) []float64 {
	b := s.options.bounds()[param]
	return slices.Compact(solve.Linear(math.Log(b.Low), math.Log(b.High), points))
}

// profileMSY finds the best MSY, with the other parameters held at those of p.
func (s *search) profileMSY(p point, grid []float64) optimum {
	withMSY := func(logMSY float64) point {
		p[paramMSY] = logMSY
		return p
	}
	logMSY, value := solve.GridMinimum(func(x float64) float64 { return s.objective(withMSY(x)) }, grid)
	return optimum{point: withMSY(logMSY), value: value}
}

// polish runs the simplex method, and restarts it until that gains nothing.
func (s *search) polish(p point) optimum {
	const (
		mostRestarts = 20
		// A gain below this share of the objective is nothing.
		leastGain = 1e-9
	)
	best := optimum{point: p, value: s.objective(p)}
	hasFreeParams := len(s.freeParams()) > 0
	for restart := 0; hasFreeParams; restart++ {
		if restart == mostRestarts {
			best.unsettled = errors.New("it still gained after all its restarts")
			break
		}
		next := s.simplex(best.point)
		gain := best.value - next.value
		if gain > 0 {
			best = next
		}
		if !(gain >= leastGain*best.value+exactFit) {
			best.unsettled = next.unsettled
			break
		}
	}
	best.point, _ = s.clamp(best.point)
	best.value = s.objective(best.point)
	return best
}

// simplex runs Nelder and Mead's method once, over the free parameters.
func (s *search) simplex(from point) optimum {
	const (
		// The parameters are logs, so the first moves are of about 5%.
		firstStep       = 0.05
		mostEvaluations = 4000
		// It stops once it gains less than these in so many iterations for each parameter.
		relativeGain      = 1e-13
		absoluteGain      = 1e-15
		stalledIterations = 25
	)
	free := s.freeParams()
	pointAt := func(x []float64) point {
		p := from
		for k, param := range free {
			p[param] = x[k]
		}
		return p
	}
	problem := optimize.Problem{Func: func(x []float64) float64 { return s.objective(pointAt(x)) }}
	settings := optimize.Settings{
		FuncEvaluations: mostEvaluations,
		Converger: &optimize.FunctionConverge{
			Relative:   relativeGain,
			Absolute:   absoluteGain,
			Iterations: stalledIterations * len(free),
		},
	}
	start := stats.Map(free, func(param int) float64 { return from[param] })
	result, err := optimize.Minimize(problem, start, &settings, &optimize.NelderMead{SimplexSize: firstStep})
	if err != nil {
		return optimum{point: from, value: math.Inf(1), unsettled: err}
	}
	return optimum{point: pointAt(result.X), value: result.F, unsettled: result.Status.Err()}
}
