// Package smooth holds the smoothers that the library shares.
package smooth

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/numerics/stats"
)

// LOWESS returns the locally weighted straight-line fit of Cleveland (1979) at
// each x, which must ascend. span is the share of the points in each window,
// and iterations the number of robustness passes.
func LOWESS(x, y []float64, span float64, iterations int) []float64 {
	const (
		// rounding keeps a whole number of points from being cut to one fewer.
		rounding = 1e-7
		// A point this many median residuals from the fit has no weight, as in Cleveland.
		outlierMedians = 6
		// Below this share of the mean residual, most points are fitted exactly.
		negligible = 1e-7
	)
	n := len(x)
	size := min(max(int(span*float64(n)+rounding), 2), n)
	fitted := make([]float64, n)
	residuals := make([]float64, n)
	robustness := slices.Repeat([]float64{1}, n)
	for pass := 0; ; pass++ {
		// Fit a line to each point's nearest neighbours, which start at left.
		left := 0
		for i := range x {
			for left+size < n && x[i]-x[left] > x[left+size]-x[i] {
				left++
			}
			radius := max(x[i]-x[left], x[left+size-1]-x[i])
			fitted[i] = localLine(x, y, robustness, i, left, radius)
			residuals[i] = math.Abs(y[i] - fitted[i])
		}

		// Give less weight in the next pass to the points that lie far from this one.
		limit := outlierMedians * stats.Median(residuals)
		if pass == iterations || limit <= negligible*stats.Mean(residuals) {
			return fitted
		}
		for i, r := range residuals {
			robustness[i] = Bisquare(r / limit)
		}
	}
}

// Bisquare is Tukey's weight, (1 - u²)² within one unit of zero.
func Bisquare(u float64) float64 {
	w := max(0, 1-u*u)
	return w * w
}

// tricube is Cleveland's weight, (1 - u³)³ for u from zero to one.
func tricube(u float64) float64 { return math.Pow(max(0, 1-u*u*u), 3) }

// localLine returns the value at x[at] of the weighted regression on the points
// within the radius, of which the first is x[from].
func localLine(x, y, robustness []float64, at, from int, radius float64) float64 {
	// A window whose spread is no more than this share of the range of x gives no slope.
	const leastSpread = 0.001

	var total, sumX, sumY, sumXX, sumXY float64
	for j := from; j < len(x) && x[j]-x[at] <= radius; j++ {
		dx := x[j] - x[at]
		w := robustness[j]
		if radius > 0 {
			w *= tricube(math.Abs(dx) / radius)
		}
		total += w
		sumX += w * dx
		sumY += w * y[j]
		sumXX += w * dx * dx
		sumXY += w * dx * y[j]
	}
	if total == 0 {
		return y[at]
	}

	meanX, meanY := sumX/total, sumY/total
	variance := sumXX/total - meanX*meanX
	covariance := sumXY/total - meanX*meanY
	if math.Sqrt(variance) > leastSpread*(x[len(x)-1]-x[0]) {
		return meanY - meanX*covariance/variance
	}
	return meanY
}
