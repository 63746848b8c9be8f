package srr

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Curve gives median recruitment at an SSB. It must be finite and not
// negative for any SSB from zero up, and safe for concurrent use. A simulation
// gives each replicate its own copy.
type Curve interface {
	Recruitment(ssb float64) float64
}

// A Model is a way of fitting a curve. To write one, find your curve's
// parameters and return [Evaluate]. It must be safe for concurrent use.
type Model interface {
	Fit(Data) (Fit[Curve], error)
}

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
	Alternatives []C           `json:"alternatives,omitempty"`
	Notes        fishref.Notes `json:"notes"`
}

// Draw returns the fit as one recruitment process, for simulation.
func (f Fit[C]) Draw() Draw {
	return Draw{Model: f.Model, Curve: f.Curve, Sigma: f.Sigma, Rho: clampRho(f.Rho)}
}

// Evaluate returns the fit of a given curve, of which a number of parameters
// were estimated from these pairs.
func Evaluate[C Curve](d Data, model string, curve C, parameters float64) (Fit[C], error) {
	if err := cmp.Or(d.Validate(), validateCurve(curve), check.NonNegative("the number of parameters", parameters)); err != nil {
		return Fit[C]{}, err
	}
	residuals, err := logResiduals(d, curve)
	if err != nil {
		return Fit[C]{}, err
	}
	f := Fit[C]{Model: model, Curve: curve, Parameters: parameters, Residuals: residuals, Rho: autocorrelation(d, residuals)}
	n, k := float64(d.Len()), parameters+1
	f.MSE = meanSquare(residuals)
	f.Sigma, f.LogLik = math.Sqrt(f.MSE), logLik(n, n*f.MSE)
	f.AIC = 2*k - 2*f.LogLik
	f.AICc = fishref.Undefined("too few pairs for the number of parameters")
	f.GCV = f.AICc
	if n > k+1 {
		f.AICc = fishref.Defined(f.AIC + 2*k*(k+1)/(n-k-1))
	}
	if n > parameters {
		free := 1 - parameters/n
		f.GCV = fishref.Defined(f.MSE / (free * free))
	}
	return f, nil
}

func logLik(n, rss float64) float64 {
	return -n / 2 * (math.Log(2*math.Pi*max(rss/n, 1e-14)) + 1)
}

func meanSquare(xs []float64) float64 {
	var sum float64
	for _, x := range xs {
		sum += x * x
	}
	return sum / float64(len(xs))
}

func logResiduals(d Data, c Curve) ([]float64, error) {
	residuals := make([]float64, d.Len())
	for i, s := range d.SSB {
		r := c.Recruitment(s)
		residuals[i] = math.Log(d.Recruits[i] / r)
		if !(math.Abs(residuals[i]) < math.MaxFloat64) {
			return nil, check.Invalid("the curve gives %g recruits at SSB %g; it must be finite and above zero at the data", r, s)
		}
	}
	return residuals, nil
}

// autocorrelation never couples residuals across a year that was left out.
func autocorrelation(d Data, residuals []float64) float64 {
	before, after := make([]float64, 0, len(residuals)), make([]float64, 0, len(residuals))
	for i := 1; i < len(residuals); i++ {
		if d.Year(i) == d.Year(i-1)+1 {
			before, after = append(before, residuals[i-1]), append(after, residuals[i])
		}
	}
	if len(before) < 3 || meanSquare(residuals) < 1e-14 {
		return 0
	}
	rho, _ := stats.Correlation(before, after)
	return rho
}

// clampRho keeps an estimated correlation stationary.
func clampRho(rho float64) float64 { return min(max(rho, -0.99), 0.99) }

// general forgets the type of a fit's curve.
func general[C Curve](f Fit[C], err error) (Fit[Curve], error) {
	if err != nil {
		return Fit[Curve]{}, err
	}
	g := Fit[Curve]{f.Model, f.Curve, f.Sigma, f.Rho, f.LogLik, f.Parameters, f.AIC, f.AICc, f.MSE, f.GCV, f.Residuals, nil, f.Notes}
	for _, c := range f.Alternatives {
		g.Alternatives = append(g.Alternatives, c)
	}
	return g, nil
}

// noted returns the fit with a note, if the condition holds.
func (f Fit[C]) noted(condition bool, code fishref.NoteCode, format string, args ...any) Fit[C] {
	if condition {
		f.Notes = f.Notes.With(code, format, args...)
	}
	return f
}
