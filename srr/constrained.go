package srr

import (
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// ConstrainedModel fits one of this package's two-parameter curves under the
// quality constraints of Skagen and Aglen (2002), which [Diagnose] measures.
// The fit is undefined if no such curve meets them.
type ConstrainedModel struct {
	Model Model `json:"model"`
	// ZeroCorrelation requires residuals that are uncorrelated with SSB. A
	// Ricker fit has those already.
	ZeroCorrelation bool `json:"zero_correlation"`
	// ZeroBias requires that modelled and observed mean recruitment are equal.
	ZeroBias bool `json:"zero_bias"`
}

// Fit implements [Model].
func (m ConstrainedModel) Fit(d Data) (Fit[Curve], error) {
	f, err := familyOf(m.Model, d)
	if err != nil {
		return Fit[Curve]{}, err
	}
	if len(f.grids) != 1 {
		return Fit[Curve]{}, check.Invalid("constraints need a curve with two free parameters, and this %s has %d", f.name, len(f.grids)+1)
	}
	loss := func(p shape) float64 { _, rss := m.level(f, p); return rss }
	var best shape
	if m.ZeroCorrelation {
		roots := uncorrelated(f)
		if len(roots) == 0 {
			return Fit[Curve]{}, check.Undefined("no %s curve leaves residuals that are uncorrelated with SSB", f.name)
		}
		best = roots[0]
		for _, p := range roots {
			if loss(p) < loss(best) {
				best = p
			}
		}
	} else {
		best = f.best(loss)
	}
	logLevel, rss := m.level(f, best)
	if rss == math.MaxFloat64 {
		return Fit[Curve]{}, check.Undefined("no %s curve gives the observed mean recruitment", f.name)
	}
	return Evaluate(d, f.name, f.curve(math.Exp(logLevel), best), 2)
}

// uncorrelated returns the shapes whose residuals have no correlation with SSB.
func uncorrelated(f *family) []shape {
	correlation := func(x float64) float64 {
		residuals, _ := logResiduals(f.data, f.curve(1, shape{x}))
		r, _ := stats.Correlation(residuals, f.data.SSB)
		return r
	}
	var roots []shape
	for i, grid := 1, f.grids[0]; i < len(grid); i++ {
		if correlation(grid[i-1])*correlation(grid[i]) <= 0 {
			roots = append(roots, shape{solve.Root(correlation, grid[i-1], grid[i])})
		}
	}
	return roots
}

func (m ConstrainedModel) level(f *family, p shape) (logLevel, rss float64) {
	mean, rss := f.residuals(p)
	if !m.ZeroBias {
		return mean, rss
	}
	curve, n := f.curve(math.Exp(mean), p), float64(f.data.Len())
	residuals, err := logResiduals(f.data, curve)
	if err != nil {
		return 0, math.MaxFloat64
	}
	fitted, scores := stats.Map(f.data.SSB, curve.Recruitment), stats.Map(plottingPositions(residuals), stats.NormalQuantile)
	bias := func(shift float64) float64 {
		var modelled float64
		for i, r := range fitted {
			modelled += r * math.Exp(shift+math.Sqrt(rss/n+shift*shift)*scores[i]) / n
		}
		return math.Log(modelled / stats.Mean(f.data.Recruits))
	}
	toward := -math.Copysign(1, bias(0))
	size, ok := solve.FirstRoot(func(x float64) float64 { return bias(toward * x) }, 0.02, 1.5, 3)
	if !ok {
		return 0, math.MaxFloat64
	}
	return mean + toward*size, rss + n*size*size
}
