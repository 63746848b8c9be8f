package smooth

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref/internal/numerics/stats"
)

// RobustLine fits y = a + bx by reweighting from least squares, with bisquare
// weights that reach zero at so many median absolute residuals. It reports false
// if that does not settle, or x does not vary.
func RobustLine(x, y []float64, tuning float64) (a, b float64, ok bool) {
	const (
		maxIterations = 500
		// The median can fall into a cycle, which half steps after this many will break.
		fullSteps = 50
		// With a limit below this, the line passes through most of the points.
		exactFit = 1e-12
		// The line has settled when its two coefficients together move by less.
		tolerance = 1e-10
	)
	a, b = stat.LinearRegression(x, y, nil, false)
	// One buffer holds the absolute residuals, and then the weights made of them.
	buffer := make([]float64, len(x))
	for iteration := range maxIterations {
		if !finite(a) || !finite(b) {
			break
		}
		residuals := buffer
		for i := range x {
			residuals[i] = math.Abs(y[i] - a - b*x[i])
		}
		limit := tuning * stats.Median(residuals)
		if limit < exactFit {
			return a, b, true
		}

		weights := buffer
		for i, r := range residuals {
			weights[i] = Bisquare(r / limit)
		}
		nextA, nextB := stat.LinearRegression(x, y, weights, false)
		if math.Abs(nextA-a)+math.Abs(nextB-b) < tolerance {
			return nextA, nextB, true
		}
		if iteration > fullSteps {
			nextA, nextB = (a+nextA)/2, (b+nextB)/2
		}
		a, b = nextA, nextB
	}
	return 0, 0, false
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
