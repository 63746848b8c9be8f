// Package smooth holds the smoothers that the library shares.
package smooth

import (
	"math"

	"github.com/fishref/fishref/internal/numerics/stats"
)

// LOWESS returns the locally weighted straight-line fit of Cleveland (1979) at
// each x, which must ascend. span is the share of the points in each window,
// and iterations the number of robustness passes.
func LOWESS(x, y []float64, span float64, iterations int) []float64 {
	n := len(x)
	size := min(max(int(span*float64(n)+1e-7), 2), n)
	fitted, trust, residuals := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range trust {
		trust[i] = 1
	}
	for pass := 0; ; pass++ {
		left := 0
		for i := range x {
			for left+size < n && x[i]-x[left] > x[left+size]-x[i] {
				left++
			}
			fitted[i] = localLine(x, y, trust, i, left, max(x[i]-x[left], x[left+size-1]-x[i]))
			residuals[i] = math.Abs(y[i] - fitted[i])
		}
		limit := 6 * stats.Median(residuals)
		if pass == iterations || limit <= 1e-7*stats.Mean(residuals) {
			return fitted
		}
		for i, r := range residuals {
			trust[i] = Bisquare(r / limit)
		}
	}
}

// Bisquare is Tukey's weight, (1 - u²)² within one unit of zero.
func Bisquare(u float64) float64 {
	w := max(0, 1-u*u)
	return w * w
}

func localLine(x, y, trust []float64, at, from int, radius float64) float64 {
	var total, sx, sy, sxx, sxy float64
	for j := from; j < len(x) && x[j]-x[at] <= radius; j++ {
		dx, w := x[j]-x[at], trust[j]
		if u := math.Abs(dx) / radius; radius > 0 {
			w *= math.Pow(max(0, 1-u*u*u), 3)
		}
		total, sx, sy, sxx, sxy = total+w, sx+w*dx, sy+w*y[j], sxx+w*dx*dx, sxy+w*dx*y[j]
	}
	if total == 0 {
		return y[at]
	}
	mx, my := sx/total, sy/total
	// Too narrow a spread of x gives no slope.
	if variance := sxx/total - mx*mx; math.Sqrt(variance) > 0.001*(x[len(x)-1]-x[0]) {
		return my - mx*(sxy/total-mx*my)/variance
	}
	return my
}
