package solve

import "math"

// Linear returns n evenly spaced points from a to b.
func Linear(a, b float64, n int) []float64 {
	grid := make([]float64, n)
	for i := range grid {
		grid[i] = a + (b-a)*float64(i)/float64(max(n-1, 1))
	}
	if n > 1 {
		grid[n-1] = b
	}
	return grid
}

// Geometric returns n points from a to b in constant ratio.
func Geometric(a, b float64, n int) []float64 {
	grid := Linear(math.Log(a), math.Log(b), n)
	for i, x := range grid {
		grid[i] = math.Exp(x)
	}
	grid[0], grid[n-1] = a, b
	return grid
}
