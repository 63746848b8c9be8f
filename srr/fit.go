package srr

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A fit with less error than this is perfect but for rounding. Holding it here
// keeps logarithms and ratios finite.
const (
	minSigma    = 1e-7
	minVariance = minSigma * minSigma
)

// significance is the level at which a test fails.
const significance = 0.05

// A Fit is a curve and how well it describes the pairs.
type Fit[C Curve] struct {
	Model string `json:"model"`
	Curve C      `json:"curve"`
	// Sigma is the maximum-likelihood standard deviation of log recruitment.
	Sigma float64 `json:"sigma"`
	// Rho is the correlation of residuals in consecutive years. It is zero where
	// fewer than three such couples exist, or the residuals do not vary.
	Rho float64 `json:"rho"`
	// LogLik is the normal log-likelihood of log recruitment. To keep it finite
	// for a perfect fit, it takes sigma to be at least 1e-7.
	LogLik float64 `json:"loglik"`
	// Parameters counts those of the curve, or is a smoother's effective degrees
	// of freedom. AIC and AICc count sigma as one more.
	Parameters float64       `json:"parameters"`
	AIC        float64       `json:"aic"`
	AICc       fishref.Value `json:"aicc"`
	// MSE is the mean squared residual, and GCV is MSE / (1 - Parameters/n)².
	MSE float64       `json:"mse"`
	GCV fishref.Value `json:"gcv"`
	// Residuals are log(observed / fitted), in the order of the pairs.
	Residuals []float64 `json:"residuals"`
	// Alternatives are the curves at other peaks of the likelihood that the data
	// cannot reject, the best first.
	Alternatives []C `json:"alternatives,omitempty"`
	// Extended is set by [FitExtended], which says what the other fields then mean.
	Extended *Extended     `json:"extended,omitempty"`
	Notes    fishref.Notes `json:"notes"`
}

// Draw returns the fit as one recruitment process, for simulation.
func (f Fit[C]) Draw() Draw {
	d := Draw{Model: f.Model, Curve: f.Curve, Sigma: f.Sigma, Rho: clampRho(f.Rho)}
	if f.Extended == nil {
		return d
	}
	return d.withErrors(f.Extended.Settings.Errors)
}

// Evaluate returns the fit of a given curve, of which a number of parameters
// were estimated from these pairs.
func Evaluate[C Curve](d Data, model string, curve C, parameters float64) (Fit[C], error) {
	if err := cmp.Or(
		d.Validate(),
		validateCurve(curve),
		check.NonNegative("the number of parameters", parameters),
	); err != nil {
		return Fit[C]{}, err
	}
	residuals, err := logResiduals(d, curve)
	if err != nil {
		return Fit[C]{}, err
	}

	n := float64(d.Len())
	mse := meanSquare(residuals)
	f := Fit[C]{
		Model:      model,
		Curve:      curve,
		Sigma:      math.Sqrt(mse),
		Rho:        autocorrelation(d, residuals),
		LogLik:     logLik(n, n*mse),
		Parameters: parameters,
		MSE:        mse,
		Residuals:  residuals,
	}
	f.setCriteria()
	return f, nil
}

// setCriteria sets AIC, AICc and GCV from the rest of the fit.
func (f *Fit[C]) setCriteria() {
	n := float64(len(f.Residuals))
	f.AICc = fishref.Undefined("too few pairs for the number of parameters")
	f.GCV = f.AICc

	k := f.Parameters + 1 // sigma is estimated too
	f.AIC = 2*k - 2*f.LogLik
	if n > k+1 {
		f.AICc = fishref.Defined(f.AIC + 2*k*(k+1)/(n-k-1))
	}
	if n > f.Parameters {
		freeShare := 1 - f.Parameters/n
		f.GCV = fishref.Defined(f.MSE / (freeShare * freeShare))
	}
}

// logLik returns the normal log-likelihood of n residuals, with sigma at its best.
func logLik(n, rss float64) float64 {
	return -n / 2 * (math.Log(2*math.Pi*max(rss/n, minVariance)) + 1)
}

func meanSquare(xs []float64) float64 {
	var sum float64
	for _, x := range xs {
		sum += x * x
	}
	return sum / float64(len(xs))
}

// logResiduals returns log(observed / fitted), in the order of the pairs.
func logResiduals(d Data, c Curve) ([]float64, error) {
	return logResidualsIn(make([]float64, d.Len()), d, c)
}

// logResidualsIn is [logResiduals] in a given slice.
func logResidualsIn(residuals []float64, d Data, c Curve) ([]float64, error) {
	for i, ssb := range d.SSB {
		fitted := c.Recruitment(ssb)
		residuals[i] = math.Log(d.Recruits[i] / fitted)
		if !(math.Abs(residuals[i]) < math.MaxFloat64) {
			return nil, check.Invalid(
				"the curve gives %g recruits at SSB %g; it must be finite and above zero at the data", fitted, ssb)
		}
	}
	return residuals, nil
}

// autocorrelation returns the correlation of residuals in consecutive years. It
// never couples them across a year that was left out.
func autocorrelation(d Data, residuals []float64) float64 {
	const minCouples = 3 // any two lie on a line

	before, after := consecutive(d, residuals)
	if len(before) < minCouples || meanSquare(residuals) < minVariance {
		return 0
	}
	rho, _ := stats.Correlation(before, after) // zero if either is constant
	return rho
}

// consecutive returns the residuals of each two years that follow one another.
func consecutive(d Data, residuals []float64) (before, after []float64) {
	last := len(residuals) - 1
	if d.Year(last)-d.Year(0) == last {
		return residuals[:last], residuals[1:] // no year is left out
	}
	before = make([]float64, 0, last)
	after = make([]float64, 0, last)
	for i := 1; i <= last; i++ {
		if d.Year(i) == d.Year(i-1)+1 {
			before = append(before, residuals[i-1])
			after = append(after, residuals[i])
		}
	}
	return before, after
}

// clampRho keeps an estimated correlation stationary.
func clampRho(rho float64) float64 {
	const limit = 0.99
	return min(max(rho, -limit), limit)
}

// asCurveFit forgets the type of a fit's curve, as a [Model] must. It takes both
// results of a Fit function.
func asCurveFit[C Curve](f Fit[C], err error) (Fit[Curve], error) {
	if err != nil {
		return Fit[Curve]{}, err
	}
	var alternatives []Curve
	for _, c := range f.Alternatives {
		alternatives = append(alternatives, c)
	}
	return Fit[Curve]{
		Model:        f.Model,
		Curve:        f.Curve,
		Sigma:        f.Sigma,
		Rho:          f.Rho,
		LogLik:       f.LogLik,
		Parameters:   f.Parameters,
		AIC:          f.AIC,
		AICc:         f.AICc,
		MSE:          f.MSE,
		GCV:          f.GCV,
		Residuals:    f.Residuals,
		Alternatives: alternatives,
		Extended:     f.Extended,
		Notes:        f.Notes,
	}, nil
}
