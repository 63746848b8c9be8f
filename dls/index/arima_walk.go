package index

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// logRounding is the difference under which two logarithms count as the same.
const logRounding = 1e-9

// A walk is the ARIMA(0,1,1) model, as seen in some years.
type walk struct {
	years []int
	theta float64
	// variances are those of each year's forecast error, in units of sigma squared.
	// The first year has no forecast, and so an infinite one.
	variances []float64
}

func newWalk(years []int, theta float64) walk {
	return walk{years: years, theta: theta, variances: forecastVariances(years, theta, math.Inf(1))}
}

// forecastVariances follows the variance of the forecast error on from that of the
// first year. A change over d years has the variance d(1 - theta)² + 2 theta, and
// the covariance -theta with the change before it.
func forecastVariances(years []int, theta, first float64) []float64 {
	variances := make([]float64, len(years))
	variances[0] = first
	for t := 1; t < len(years); t++ {
		elapsed := float64(years[t] - years[t-1])
		ofChange := elapsed*(1-theta)*(1-theta) + 2*theta
		variances[t] = ofChange - theta*theta/variances[t-1]
	}
	return variances
}

// residuals returns the forecast errors of a log index, scaled to equal variance.
func (w walk) residuals(logs []float64) []float64 {
	residuals := make([]float64, len(logs))
	forecastError := 0.0
	for t := 1; t < len(logs); t++ {
		forecastError = logs[t] - logs[t-1] + w.theta*forecastError/w.variances[t-1]
		residuals[t] = forecastError / math.Sqrt(w.variances[t])
	}
	return residuals
}

// likelihood returns the most likely sigma, and the log-likelihood there.
func (w walk) likelihood(residuals []float64) (sigma, logLik float64) {
	changes := float64(len(residuals) - 1)
	variance := floats.Dot(residuals, residuals) / changes
	logLik = -changes * (math.Log(2*math.Pi*variance) + 1) / 2
	for _, v := range w.variances[1:] {
		logLik -= math.Log(v) / 2
	}
	return math.Sqrt(variance), logLik
}

// estimateTheta returns the most likely theta from -1 to 1, and its standard error.
func estimateTheta(logs fishref.Series) (theta float64, se fishref.Value) {
	const (
		gridPoints = 201  // the likelihood can have a peak inside the range and another at its end
		sameLogLik = 1e-9 // rounding
		step       = 1e-4 // of the second difference
	)
	cost := func(theta float64) float64 {
		w := newWalk(logs.Years, theta)
		_, logLik := w.likelihood(w.residuals(logs.Values))
		return -logLik
	}
	theta, least := solve.GridMinimum(cost, solve.Linear(-1, 1, gridPoints))

	// The likelihood is flat at the ends, so a search stops just short of them.
	end := math.Copysign(1, theta)
	if cost(end) <= least+sameLogLik {
		return end, fishref.Undefined("theta is at the end of its range")
	}
	curvature := (cost(theta-step) - 2*least + cost(theta+step)) / (step * step)
	if curvature <= 0 {
		return theta, fishref.Undefined("the likelihood is flat")
	}
	return theta, fishref.Defined(1 / math.Sqrt(curvature))
}

// A smoother takes the estimated survey error out of a log index.
type smoother struct {
	walk
	// weighing holds the forecast variances by which the residuals are weighed.
	weighing []float64
}

// newSmoother returns the exact smoother, or the customary one. That weighs the
// residuals as if the series had no beginning, so that without gaps each variance is 1.
func newSmoother(w walk, isExact bool) smoother {
	if isExact {
		return smoother{walk: w, weighing: w.variances}
	}
	return smoother{walk: w, weighing: forecastVariances(w.years, w.theta, 1)}
}

// smooth works back from the last year. With weighing variances of 1 it gives
//
//	z(t) = y(t) - theta [e(t) - (1 - theta) (e(t+1) + theta e(t+2) + ...)]
func (s smoother) smooth(logs []float64) []float64 {
	smoothed := slices.Clone(logs)
	if s.theta <= 0 {
		return smoothed
	}
	later := 0.0
	for t, residual := range slices.Backward(s.residuals(logs)) {
		fromNow := residual/math.Sqrt(s.weighing[t]) + s.theta*later/s.weighing[t]
		smoothed[t] -= s.theta * (fromNow - later)
		later = fromNow
	}
	return smoothed
}
