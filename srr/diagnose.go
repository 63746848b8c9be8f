package srr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// DiagnoseOptions are the settings of [Diagnose].
type DiagnoseOptions struct {
	// Normal tests normal errors with a constant CV, whose residuals are
	// R/fitted - 1, in place of lognormal ones.
	Normal bool `json:"normal"`
}

// A Test is a statistic and its two-sided p-value.
type Test struct {
	Statistic float64 `json:"statistic"`
	PValue    float64 `json:"p_value"`
}

// Diagnostics are the quality checks of Skagen and Aglen (2002).
type Diagnostics struct {
	// Residuals are in the order of the pairs. Spread is their root mean square:
	// sigma, or the CV of normal errors.
	Residuals []float64 `json:"residuals"`
	Spread    float64   `json:"spread"`
	// Correlation is that of the residuals with SSB.
	Correlation Test `json:"correlation"`
	// Quadratic holds the coefficients of 1, u and u² in a regression of the
	// residuals on u = SSB / mean SSB. Curvature is the partial correlation of
	// the u² term. Quadratic is nil with only two distinct SSB values.
	Quadratic []float64 `json:"quadratic"`
	Curvature Test      `json:"curvature"`
	// Empirical and Modelled are each residual's cumulative probability, by rank
	// and under the error model. Kolmogorov is the largest gap between the two
	// distributions. Its p-value is too kind, as the spread was estimated.
	Empirical  []float64 `json:"empirical"`
	Modelled   []float64 `json:"modelled"`
	Kolmogorov Test      `json:"kolmogorov"`
	// Bias is modelled over observed mean recruitment, less 1. A pair's modelled
	// recruitment is the model's quantile at its Empirical probability.
	Bias            float64         `json:"bias"`
	Autocorrelation Test            `json:"autocorrelation"`
	Settings        DiagnoseOptions `json:"settings"`
	Notes           fishref.Notes   `json:"notes"`
}

// Diagnose checks whether a curve and its errors would simulate recruitment
// like that observed. A test that fails at 5%, or a bias above 10%, is noted.
func Diagnose(d Data, c Curve, o DiagnoseOptions) (Diagnostics, error) {
	fit, err := Evaluate(d, "", c, 0)
	if err != nil {
		return Diagnostics{}, err
	}
	if fit.Sigma < minSigma {
		return Diagnostics{}, check.Undefined(
			"the curve passes through every pair, so there are no residuals to check")
	}

	// multiplier turns a residual back into observed over fitted recruitment.
	residuals := fit.Residuals
	multiplier := math.Exp
	if o.Normal {
		residuals = stats.Map(residuals, math.Expm1)
		multiplier = func(residual float64) float64 { return max(0, 1+residual) }
	}
	g := Diagnostics{Residuals: residuals, Spread: math.Sqrt(meanSquare(residuals)), Settings: o}

	// The residuals should depend neither on SSB nor on the year before.
	r, _ := stats.Correlation(residuals, d.SSB) // zero if they are constant
	g.Correlation = correlationTest(r, d.Len()-2)
	g.Quadratic, g.Curvature = curvature(d.SSB, residuals)
	g.Autocorrelation = correlationTest(autocorrelation(d, residuals), couples(d)-2)

	// They should follow the error distribution.
	g.Empirical = plottingPositions(residuals)
	g.Modelled = stats.Map(residuals, func(residual float64) float64 { return stats.NormalCDF(residual / g.Spread) })
	g.Kolmogorov = kolmogorov(g.Modelled)

	// The model should give the observed mean recruitment.
	var modelledTotal float64
	for i, ssb := range d.SSB {
		modelledResidual := g.Spread * stats.NormalQuantile(g.Empirical[i])
		modelledTotal += c.Recruitment(ssb) * multiplier(modelledResidual)
	}
	g.Bias = modelledTotal/floats.Sum(d.Recruits) - 1

	g.noteFailures()
	return g, nil
}

func (g *Diagnostics) noteFailures() {
	const tolerableBias = 0.1

	g.noteIfSignificant(g.Correlation, "are correlated with SSB")
	g.noteIfSignificant(g.Curvature, "curve with SSB")
	g.noteIfSignificant(g.Kolmogorov, "do not follow the error distribution")
	g.noteIfSignificant(g.Autocorrelation, "are autocorrelated")
	if math.Abs(g.Bias) > tolerableBias {
		g.Notes = g.Notes.With(fishref.NoteInconsistent,
			"modelled mean recruitment differs from the observed by %+.0f%%", 100*g.Bias)
	}
}

func (g *Diagnostics) noteIfSignificant(t Test, finding string) {
	if t.PValue < significance {
		g.Notes = g.Notes.With(fishref.NoteInconsistent,
			"the residuals %s (%.2f, p = %.2g)", finding, t.Statistic, t.PValue)
	}
}

// couples counts the pairs that follow one in the year before.
func couples(d Data) (n int) {
	for i := 1; i < d.Len(); i++ {
		if d.Year(i) == d.Year(i-1)+1 {
			n++
		}
	}
	return n
}

func correlationTest(r float64, df int) Test {
	return Test{Statistic: r, PValue: stats.CorrelationP(r, df)}
}

// curvature regresses the residuals on a quadratic in SSB over its mean, and tests
// the squared term.
func curvature(ssb, residuals []float64) (quadratic []float64, test Test) {
	// This is added to both sums of squares, so that two zeros show no curvature.
	const leastRSS = 1e-20

	untestable := Test{Statistic: 0, PValue: 1}
	distinct := slices.Compact(slices.Sorted(slices.Values(ssb)))
	if len(distinct) < 3 {
		return nil, untestable
	}
	mean := stats.Mean(ssb)
	u := stats.Map(ssb, func(s float64) float64 { return s / mean })
	line, ok := stats.Polynomial(u, residuals, 1)
	if !ok {
		return nil, untestable
	}
	quadratic, ok = stats.Polynomial(u, residuals, 2)
	if !ok {
		return nil, untestable
	}

	// The squared partial correlation is the share of the line's RSS that u² explains.
	var lineRSS, quadraticRSS float64
	for i, residual := range residuals {
		lineRSS += math.Pow(residual-stats.Horner(line, u[i]), 2)
		quadraticRSS += math.Pow(residual-stats.Horner(quadratic, u[i]), 2)
	}
	explained := max(0, 1-(quadraticRSS+leastRSS)/(lineRSS+leastRSS))
	r := math.Copysign(math.Sqrt(explained), quadratic[2])
	return quadratic, correlationTest(r, len(u)-3)
}
