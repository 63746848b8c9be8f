package length

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// The parameters of the fit. None has a unit.
const (
	paramSL50      = iota // SL50 / Linf
	paramSpread           // log((SL95 - SL50) / Linf)
	paramMortality        // log(1 + F/M), which unlike log(F/M) can reach no fishing
	paramCount
)

type point [paramCount]float64

// The limits of the search.
const (
	// sharpestSpread, as a share of Linf, is as good as a knife edge.
	sharpestSpread = 0.002
	highestFOverM  = 50
)

var (
	lowest  = point{paramSpread: math.Log(sharpestSpread)}
	highest = point{paramSL50: 1, paramMortality: math.Log1p(highestFOverM)}
)

// nearLimit is how close to a limit counts as on it.
const nearLimit = 1e-3

func (p point) isLowest(param int) bool  { return p[param] < lowest[param]+nearLimit }
func (p point) isHighest(param int) bool { return p[param] > highest[param]-nearLimit }

func (p point) fishing(linf float64) Fishing {
	return Fishing{
		SL50:   linf * p[paramSL50],
		SL95:   linf * (p[paramSL50] + math.Exp(p[paramSpread])),
		FOverM: math.Expm1(p[paramMortality]),
	}
}

// shareFloor is added to every share, so that a fish longer than the model allows
// does not rule out every fit.
const shareFloor = 1e-6

// A search fits one year.
type search struct {
	models
	options LBSPROptions
	// observed and expected are shares by class.
	observed, expected []float64
}

// misfit is the multinomial negative log-likelihood of one fish, less that of a perfect fit.
func (s *search) misfit(p point) float64 {
	s.fit.catchShares(s.expected, p.fishing(s.options.Linf))
	var sum float64
	for i, share := range s.observed {
		if share > 0 {
			sum -= share * math.Log((s.expected[i]+shareFloor)/(share+shareFloor))
		}
	}
	if s.options.LikeR {
		sum *= penaltyLikeR(p[paramSL50])
	}
	return sum
}

// An optimum is where a search stopped.
type optimum struct {
	point
	misfit    float64
	isSettled bool
}

func byMisfit(a, b optimum) int { return cmp.Compare(a.misfit, b.misfit) }

// optima returns the ends of three searches, the best first. Lengths with two modes can
// be read as light fishing from a small size or as heavy fishing from a large one, so
// the searches start with SL50 among the small, the middling and the large fish.
func (s *search) optima(midpoints []float64) []optimum {
	var found []optimum
	for _, levels := range [][]float64{{0.01, 0.08}, {0.2, 0.4}, {0.6, 0.85}} {
		var trials []optimum
		for _, level := range levels {
			sl50 := min(midpoints[reaching(s.observed, level)]/s.options.Linf, highest[paramSL50])
			trials = append(trials, s.trialsAt(sl50)...)
		}
		found = append(found, s.polish(slices.MinFunc(trials, byMisfit).point))
	}
	slices.SortStableFunc(found, byMisfit)
	// A simplex can collapse early, so the best is started afresh.
	found[0] = s.polish(found[0].point)
	return found
}

// trialsAt tries sharp and gradual selection, under light to heavy fishing.
func (s *search) trialsAt(sl50 float64) []optimum {
	var trials []optimum
	for _, spread := range []float64{0.03, 0.12} {
		for _, fOverM := range []float64{0.3, 1.5, 5} {
			p := point{paramSL50: sl50, paramSpread: math.Log(spread), paramMortality: math.Log1p(fOverM)}
			trials = append(trials, optimum{point: p, misfit: s.misfit(p)})
		}
	}
	return trials
}

// polish goes downhill from a point by the method of Nelder and Mead.
func (s *search) polish(start point) optimum {
	const (
		tolerance      = 1e-10
		patience       = 15 // iterations with no gain
		mostIterations = 2000
	)
	// A unit of the simplex changes the fit by about as much in each parameter.
	unit := point{paramSL50: 0.03, paramSpread: 0.3, paramMortality: 0.2}
	place := func(x []float64) (within point, beyond float64) {
		var free point
		for i := range free {
			free[i] = start[i] + unit[i]*x[i]
			within[i] = min(max(free[i], lowest[i]), highest[i])
		}
		return within, floats.Distance(free[:], within[:], 2)
	}
	problem := optimize.Problem{Func: func(x []float64) float64 {
		p, beyond := place(x)
		return s.misfit(p) + beyond*beyond
	}}
	settings := optimize.Settings{
		MajorIterations: mostIterations,
		Converger:       &optimize.FunctionConverge{Absolute: tolerance, Iterations: patience},
	}
	method := optimize.NelderMead{SimplexSize: 1}
	result, err := optimize.Minimize(problem, make([]float64, paramCount), &settings, &method)
	if err != nil {
		return optimum{point: start, misfit: s.misfit(start)}
	}
	end, _ := place(result.X)
	return optimum{point: end, misfit: s.misfit(end), isSettled: result.Status == optimize.FunctionConvergence}
}
