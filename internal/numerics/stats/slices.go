package stats

import (
	"cmp"
	"math"
	"slices"
)

// Map returns f of each element.
func Map[T, U any](xs []T, f func(T) U) []U {
	out := make([]U, len(xs))
	for i, x := range xs {
		out[i] = f(x)
	}
	return out
}

// Logs returns the natural logarithm of each element.
func Logs(xs []float64) []float64 { return Map(xs, math.Log) }

// Order returns the indices of xs from its lowest value up. Ties keep their order.
func Order(xs []float64) []int {
	order := make([]int, len(xs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(xs[a], xs[b]) })
	return order
}

// Interpolate joins points with ascending xs by straight lines, and holds the
// end values beyond them.
func Interpolate(xs, ys []float64, x float64) float64 {
	i, found := slices.BinarySearch(xs, x)
	switch {
	case found || i == 0:
		return ys[i]
	case i == len(xs):
		return ys[i-1]
	}
	return ys[i-1] + (ys[i]-ys[i-1])*(x-xs[i-1])/(xs[i]-xs[i-1])
}
