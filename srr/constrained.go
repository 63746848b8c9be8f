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
		return Fit[Curve]{}, check.Invalid(
			"constraints need a curve with two free parameters, and this %s has %d", f.name, len(f.grids)+1)
	}
	best, err := m.bestShape(f)
	if err != nil {
		return Fit[Curve]{}, err
	}
	logLevel, rss := m.level(f, best)
	if rss == infeasible {
		return Fit[Curve]{}, check.Undefined("no %s curve gives the observed mean recruitment", f.name)
	}
	return Evaluate(d, f.name, f.curve(math.Exp(logLevel), best), 2)
}

// bestShape returns the shape with the least sum of squares. The correlation
// depends on the shape alone, so ZeroCorrelation leaves only a few to choose from.
func (m ConstrainedModel) bestShape(f *family) (shape, error) {
	loss := func(p shape) float64 {
		_, rss := m.level(f, p)
		return rss
	}
	if !m.ZeroCorrelation {
		return f.bestShape(loss), nil
	}

	candidates := uncorrelatedShapes(f)
	if len(candidates) == 0 {
		return shape{}, check.Undefined("no %s curve leaves residuals that are uncorrelated with SSB", f.name)
	}
	best := candidates[0]
	for _, p := range candidates[1:] {
		if loss(p) < loss(best) {
			best = p
		}
	}
	return best, nil
}

// uncorrelatedShapes returns those whose residuals have no correlation with SSB.
func uncorrelatedShapes(f *family) []shape {
	// The correlation is taken as zero where it does not exist.
	correlation := func(x float64) float64 {
		residuals, err := logResiduals(f.data, f.curve(1, shape{x}))
		if err != nil {
			return 0
		}
		r, _ := stats.Correlation(residuals, f.data.SSB)
		return r
	}
	var roots []shape
	grid := f.grids[0]
	for i := 1; i < len(grid); i++ {
		if correlation(grid[i-1])*correlation(grid[i]) <= 0 {
			roots = append(roots, shape{solve.Root(correlation, grid[i-1], grid[i])})
		}
	}
	return roots
}

// level returns a shape's log level, and its sum of squares. Under ZeroBias, the
// level is shifted from its best until the bias is gone.
func (m ConstrainedModel) level(f *family, p shape) (logLevel, rss float64) {
	// The search for the shift starts at 2%, and gives up at a factor of e³, or 20.
	const firstShift, growth, longestShift = 0.02, 1.5, 3

	freeLogLevel, freeRSS := f.residuals(p)
	if !m.ZeroBias {
		return freeLogLevel, freeRSS
	}
	curve := f.curve(math.Exp(freeLogLevel), p)
	residuals, err := logResiduals(f.data, curve)
	if err != nil {
		return 0, infeasible
	}

	// As in Diagnose, a pair's modelled recruitment is the model's quantile at the
	// rank of its residual. A shift keeps the ranks, but widens sigma.
	n := float64(f.data.Len())
	fitted := stats.Map(f.data.SSB, curve.Recruitment)
	normalScores := stats.Map(plottingPositions(residuals), stats.NormalQuantile)
	logBias := func(shift float64) float64 {
		sigma := math.Sqrt(freeRSS/n + shift*shift)
		var modelledMean float64
		for i, recruits := range fitted {
			modelledMean += recruits * math.Exp(shift+sigma*normalScores[i]) / n
		}
		return math.Log(modelledMean / stats.Mean(f.data.Recruits))
	}

	direction := -math.Copysign(1, logBias(0))
	biasAfter := func(distance float64) float64 { return logBias(direction * distance) }
	distance, ok := solve.FirstRoot(biasAfter, firstShift, growth, longestShift)
	if !ok {
		return 0, infeasible
	}
	return freeLogLevel + direction*distance, freeRSS + n*distance*distance
}
