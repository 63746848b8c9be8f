package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// NormalQuantile returns z such that a standard normal lies below it with
// probability p.
func NormalQuantile(p float64) float64 {
	if p < 0 || p > 1 {
		return math.NaN() // for the caller's check to refuse, where gonum would panic
	}
	return mathext.NormalQuantile(p)
}

// NormalCDF returns the probability that a standard normal lies below z.
func NormalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }
