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
	// Between two steps of the grid, GCV does not dip by as much as this factor.
	nearTie = 1.05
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

	// Search between the neighbours of each dip that could be the deepest, and keep the
	// best fit that is seen.
	chosen := path[best]
	for i := range path {
		smoother, rougher := max(i-1, 0), min(i+1, len(grid)-1)
		here := loss(path[i])
		isDip := here < min(loss(path[smoother]), loss(path[rougher]))*(1-leastGain)
		isRival := df == 0 && isDip && here < nearTie*loss(path[best])
		if i != best && !isRival {
			continue
		}
		try := func(roughness float64) float64 {
			s := p.minimise(path[smoother].logDrops, math.Exp(-roughness))
			if loss(s) < loss(chosen) {
				chosen = s
			}
			return loss(s)
		}
		solve.Minimum(try, grid[smoother], grid[rougher], roughnessTolerance)
	}

	spline := Spline{Coefficients: p.coefficients(chosen.logDrops), DF: chosen.df}
	return spline, loss(chosen) < unusable
}
