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
)

// unusable is the loss of a fit that may not be chosen.
const unusable = math.MaxFloat64

// Falling fits count B-splines to points with x in [0, 1]. With df zero the
// smoothing minimises GCV; otherwise it comes as near to df as the shape allows.
// It reports false if no smoothing converged.
func Falling(x, y []float64, count int, df float64) (Spline, bool) {
	p := newProblem(x, y, count)
	loss := func(s solution) float64 {
		switch {
		case !s.converged || s.df > p.n-1:
			return unusable
		case df > 0:
			return (s.df - df) * (s.df - df)
		}
		return s.rss / ((p.n - s.df) * (p.n - s.df)) // GCV, over n
	}

	// Go from the smoothest down, so that each fit starts from the one before.
	grid := solve.Linear(leastRoughness, mostRoughness, roughnessSteps)
	path := make([]solution, len(grid))
	best := 0
	start := p.straightLine()
	for i, roughness := range grid {
		path[i] = p.minimise(start, math.Exp(-roughness))
		start = path[i].logDrops
		if loss(path[i]) < loss(path[best])*(1-leastGain) {
			best = i
		}
		if df > 0 && path[i].converged && path[i].df > df {
			break
		}
	}

	// Search between the neighbours of the best, and keep the best fit that is seen.
	smoother, rougher := max(best-1, 0), min(best+1, len(grid)-1)
	chosen := path[best]
	try := func(roughness float64) float64 {
		s := p.minimise(path[smoother].logDrops, math.Exp(-roughness))
		if loss(s) < loss(chosen) {
			chosen = s
		}
		return loss(s)
	}
	solve.Minimum(try, grid[smoother], grid[rougher], roughnessTolerance)

	spline := Spline{Coefficients: p.coefficients(chosen.logDrops), DF: chosen.df}
	return spline, loss(chosen) < unusable
}
