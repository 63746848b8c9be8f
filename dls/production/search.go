package production

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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

type point [4]float64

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

// An optimum is where a search stopped.
type optimum struct {
	point
	value float64
	// unsettled says why it stopped short. It is nil if it converged.
	unsettled error
}

// clamp returns the nearest point within the bounds, and how far off it was.
func (s *search) clamp(p point) (_ point, distance float64) {
	for i, b := range s.options.bounds() {
		inside := min(max(p[i], math.Log(b.Low)), math.Log(b.High))
		p[i], distance = inside, distance+math.Abs(p[i]-inside)
	}
	return p, distance
}

func (s *search) curve(p point) curve {
	values := [4]float64{}
	for i, b := range s.options.bounds() {
		values[i] = min(max(math.Exp(p[i]), b.Low), b.High)
	}
	return curve{values[0], values[1], values[2], values[3]}
}

// Above this r, discrete production overshoots and cycles, and can fit anything.
const maxR = 2.0

// impossible is the least objective of a stock that could not give the catch.
const impossible = 1e9

func (s *search) objective(p point) float64 {
	if s.ctx.Err() != nil {
		return impossible
	}
	p, outside := s.clamp(p)
	c := s.curve(p)
	if r := c.r(); r > maxR && (!s.options.Continuous || r > 2*maxR) {
		return impossible * (1e3 + math.Log(r) + outside)
	}
	if s.options.Continuous {
		s.path.continuous(c, s.catch)
	} else {
		s.path.discrete(c, s.catch)
	}
	if s.path.shortfall > 0 {
		return impossible * (1 + min(s.path.shortfall, 100) + outside)
	}
	return s.misfit(func(i, t int) float64 { return math.Log(s.path.seenBy(&s.series[i])[t]) }) + outside
}

func (s *search) misfit(logBiomass func(index, t int) float64) (total float64) {
	for i, e := range s.residuals {
		for k, t := range s.series[i].at {
			e[k] = s.series[i].logs[k] - logBiomass(i, t)
		}
		if s.options.LeastAbsolute {
			s.logQ[i] = stats.Median(e)
			floats.AddConst(-s.logQ[i], e)
			total += s.series[i].Weight * floats.Norm(e, 1)
		} else {
			s.logQ[i] = stats.Mean(e)
			floats.AddConst(-s.logQ[i], e)
			total += s.series[i].Weight * floats.Dot(e, e)
		}
	}
	return total
}

func (s *search) free() (indices []int) {
	for i, b := range s.options.bounds() {
		if b.High > b.Low {
			indices = append(indices, i)
		}
	}
	return indices
}

// polish runs the simplex method, and restarts it until that gains nothing.
func (s *search) polish(p point) optimum {
	const mostRestarts = 20
	best := optimum{point: p, value: s.objective(p)}
	for restart := 0; len(s.free()) > 0; restart++ {
		if restart == mostRestarts {
			best.unsettled = errors.New("it still gained after all its restarts")
			break
		}
		next := s.simplex(best.point)
		gain := best.value - next.value
		if gain > 0 {
			best = next
		}
		if !(gain >= 1e-9*best.value+1e-14) {
			best.unsettled = next.unsettled
			break
		}
	}
	best.point, _ = s.clamp(best.point)
	best.value = s.objective(best.point)
	return best
}

func (s *search) simplex(from point) optimum {
	free := s.free()
	place := func(x []float64) point {
		p := from
		for k, i := range free {
			p[i] = x[k]
		}
		return p
	}
	problem := optimize.Problem{Func: func(x []float64) float64 { return s.objective(place(x)) }}
	settings := optimize.Settings{
		FuncEvaluations: 4000,
		Converger:       &optimize.FunctionConverge{Relative: 1e-13, Absolute: 1e-15, Iterations: 25 * len(free)},
	}
	start := stats.Map(free, func(i int) float64 { return from[i] })
	result, err := optimize.Minimize(problem, start, &settings, &optimize.NelderMead{SimplexSize: 0.05})
	if err != nil {
		return optimum{point: from, value: math.Inf(1), unsettled: err}
	}
	return optimum{point: place(result.X), value: result.F, unsettled: result.Status.Err()}
}

// global profiles MSY on a grid of the other parameters, since the good fits lie
// in a narrow valley along K, and polishes the best few.
func (s *search) global() optimum {
	grid := func(i, n int) []float64 {
		b := s.options.bounds()[i]
		return slices.Compact(solve.Linear(math.Log(b.Low), math.Log(b.High), n))
	}
	var trials []optimum
	for _, k := range grid(1, 24) {
		for _, depletion := range grid(2, 4) {
			for _, n := range grid(3, 4) {
				msy, value := solve.GridMinimum(func(msy float64) float64 { return s.objective(point{msy, k, depletion, n}) }, grid(0, 40))
				trials = append(trials, optimum{point: point{msy, k, depletion, n}, value: value})
			}
		}
	}
	byValue := func(a, b optimum) int { return cmp.Compare(a.value, b.value) }
	slices.SortStableFunc(trials, byValue)
	polished := stats.Map(trials[:min(len(trials), 6)], func(t optimum) optimum { return s.polish(t.point) })
	return slices.MinFunc(polished, byValue)
}
