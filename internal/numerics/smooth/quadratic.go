package smooth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// LeastNeighbours is the smallest window that always determines a parabola, since
// the farthest point on either side may have no weight.
const LeastNeighbours = 5

// Neighbours returns how many of n points are in a window that holds a share of them.
func Neighbours(n int, span float64) int {
	// rounding keeps a whole number of points from being cut to one fewer.
	const rounding = 1e-5
	return int(min(span, 1)*float64(n) + rounding)
}

// LocalQuadratic returns the value at a point of the parabola that is fitted to its
// neighbours with tricube weights (Cleveland and Devlin 1988). The x must differ.
// span is the share of the points in the window. Above 1 it widens the window by its
// square root, as in R's loess. It reports false if the parabola is not determined.
func LocalQuadratic(x, y []float64, span, at float64) (float64, bool) {
	const terms = 3
	size := Neighbours(len(x), span)
	if size < LeastNeighbours {
		return 0, false
	}
	distances := make([]float64, len(x))
	for i := range x {
		distances[i] = math.Abs(x[i] - at)
	}
	slices.Sort(distances)
	radius := distances[size-1] * math.Sqrt(max(span, 1))

	// Each row of the regression is scaled by the root of its weight.
	var design, response []float64
	for i := range x {
		u := (x[i] - at) / radius
		if math.Abs(u) >= 1 {
			continue
		}
		root := math.Sqrt(tricube(math.Abs(u)))
		design = append(design, root, root*u, root*u*u)
		response = append(response, root*y[i])
	}
	rows := len(response)
	var coefficients mat.VecDense
	err := coefficients.SolveVec(mat.NewDense(rows, terms, design), mat.NewVecDense(rows, response))
	if err != nil {
		return 0, false
	}
	return coefficients.AtVec(0), true
}
