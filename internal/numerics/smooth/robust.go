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
	a, b = stat.LinearRegression(x, y, nil, false)
	weights := make([]float64, len(x))
	for iteration := range 500 {
		for i := range x {
			weights[i] = math.Abs(y[i] - a - b*x[i])
		}
		if math.IsNaN(a + b - a - b) {
			break
		}
		limit := tuning * stats.Median(weights)
		if limit < 1e-12 {
			return a, b, true
		}
		for i, r := range weights {
			weights[i] = Bisquare(r / limit)
		}
		nextA, nextB := stat.LinearRegression(x, y, weights, false)
		if math.Abs(nextA-a)+math.Abs(nextB-b) < 1e-10 {
			return nextA, nextB, true
		}
		// Half steps break the cycles into which the median can fall.
		if iteration > 50 {
			nextA, nextB = (a+nextA)/2, (b+nextB)/2
		}
		a, b = nextA, nextB
	}
	return 0, 0, false
}
