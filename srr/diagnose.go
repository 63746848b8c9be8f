package srr

import (
	"cmp"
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
	if fit.Sigma < 1e-7 {
		return Diagnostics{}, check.Undefined("the curve passes through every pair, so there are no residuals to check")
	}
	g, n, factor := Diagnostics{Residuals: fit.Residuals, Settings: o}, d.Len(), math.Exp
	if o.Normal {
		g.Residuals, factor = stats.Map(g.Residuals, math.Expm1), func(e float64) float64 { return max(0, 1+e) }
	}
	g.Spread = math.Sqrt(meanSquare(g.Residuals))
	r, _ := stats.Correlation(g.Residuals, d.SSB)
	g.Correlation = Test{r, stats.CorrelationP(r, n-2)}
	g.Quadratic, g.Curvature = curvature(d.SSB, g.Residuals)
	rho := autocorrelation(d, g.Residuals)
	g.Autocorrelation = Test{rho, stats.CorrelationP(rho, n-3)}
	g.Empirical = plottingPositions(g.Residuals)
	g.Modelled = stats.Map(g.Residuals, func(e float64) float64 { return stats.NormalCDF(e / g.Spread) })
	g.Kolmogorov = kolmogorov(g.Modelled)
	for i, s := range d.SSB {
		g.Bias += c.Recruitment(s) * factor(g.Spread*stats.NormalQuantile(g.Empirical[i]))
	}
	g.Bias = g.Bias/floats.Sum(d.Recruits) - 1
	for _, t := range []struct {
		Test
		finding string
	}{
		{g.Correlation, "are correlated with SSB"}, {g.Curvature, "curve with SSB"},
		{g.Kolmogorov, "do not follow the error distribution"}, {g.Autocorrelation, "are autocorrelated"},
	} {
		if t.PValue < 0.05 {
			g.Notes = g.Notes.With(fishref.NoteInconsistent, "the residuals %s (%.2f, p = %.2g)", t.finding, t.Statistic, t.PValue)
		}
	}
	if math.Abs(g.Bias) > 0.1 {
		g.Notes = g.Notes.With(fishref.NoteInconsistent, "modelled mean recruitment differs from the observed by %+.0f%%", 100*g.Bias)
	}
	return g, nil
}

// plottingPositions returns (rank - 1/2) / n for each value.
func plottingPositions(xs []float64) []float64 {
	order, positions := make([]int, len(xs)), make([]float64, len(xs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(xs[a], xs[b]) })
	for rank, i := range order {
		positions[i] = (float64(rank) + 0.5) / float64(len(xs))
	}
	return positions
}

func curvature(ssb, residuals []float64) ([]float64, Test) {
	mean := stats.Mean(ssb)
	u := stats.Map(ssb, func(s float64) float64 { return s / mean })
	line, ok1 := stats.Polynomial(u, residuals, 1)
	quadratic, ok2 := stats.Polynomial(u, residuals, 2)
	if !ok1 || !ok2 || len(slices.Compact(slices.Sorted(slices.Values(ssb)))) < 3 {
		return nil, Test{0, 1}
	}
	var before, after float64
	for i, e := range residuals {
		before += math.Pow(e-stats.Horner(line, u[i]), 2)
		after += math.Pow(e-stats.Horner(quadratic, u[i]), 2)
	}
	r := math.Copysign(math.Sqrt(max(0, 1-(after+1e-20)/(before+1e-20))), quadratic[2])
	return quadratic, Test{r, stats.CorrelationP(r, len(u)-3)}
}

// kolmogorov tests whether probabilities are uniform, with the small-sample
// correction of Stephens (1970).
func kolmogorov(probabilities []float64) Test {
	n := float64(len(probabilities))
	var t Test
	for i, p := range slices.Sorted(slices.Values(probabilities)) {
		t.Statistic = max(t.Statistic, p-float64(i)/n, float64(i+1)/n-p)
	}
	lambda := (math.Sqrt(n) + 0.12 + 0.11/math.Sqrt(n)) * t.Statistic
	for k, sign := 1.0, 2.0; k <= 200; k, sign = k+1, -sign {
		t.PValue += sign * math.Exp(-2*k*k*lambda*lambda)
	}
	if t.PValue = min(max(t.PValue, 0), 1); lambda < 0.2 {
		t.PValue = 1
	}
	return t
}
