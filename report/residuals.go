package report

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// Residuals draws the diagnostics of a curve on its pairs.
func Residuals(d srr.Data, g srr.Diagnostics, l Labels) (Figure, error) {
	b := newFigure("residuals", "residuals of recruitment", l, twoColumns)
	if err := d.Validate(); err != nil {
		return b.abandon(err)
	}
	if len(g.Residuals) != d.Len() {
		return b.abandon(check.Invalid("the diagnostics are not of these pairs"))
	}
	axis := "Residual (log scale)"
	if g.Settings.Normal {
		axis = "Residual (share of the curve)"
	}
	residuals := fishref.Series{Years: yearClasses(d), Values: g.Residuals}

	// Is there a trend through time?
	p := b.yearPanel("Year class", axis)
	p.level(0)
	p.series("", residuals, thin)
	p.dots("", floatsOf(residuals.Years), residuals.Values, black)

	// Does the curve have the right shape?
	p = b.panel(l.biomass("SSB"), axis)
	p.level(0)
	p.dots("", d.SSB, g.Residuals, black)
	if g.Quadratic != nil {
		const curvePoints = 50
		ssb := solve.Linear(slices.Min(d.SSB), slices.Max(d.SSB), curvePoints)
		meanSSB := stats.Mean(d.SSB)
		trend := stats.Map(ssb, func(s float64) float64 { return stats.Horner(g.Quadratic, s/meanSSB) })
		p.line("Quadratic trend", ssb, trend, lineStyle(0))
	}

	// Does one year follow another?
	before, after, _ := paired(aYearLater(residuals), residuals)
	p = b.panel("Residual the year before", axis)
	p.level(0)
	p.Add(rule{at: 0, vertical: true, style: thin})
	p.dots("", before, after, black)

	// Do the errors have the assumed distribution?
	diagonal := []float64{0, 1}
	p = b.panel("Probability by rank", "Probability under the model").fromOrigin()
	p.line("", diagonal, diagonal, thin)
	p.dots("", g.Empirical, g.Modelled, black)

	b.caption("Correlation with SSB %s; autocorrelation %s; Kolmogorov statistic %s; bias in mean recruitment %+.1f%%.",
		testText(g.Correlation), testText(g.Autocorrelation), testText(g.Kolmogorov), 100*g.Bias)
	return b.done()
}

// aYearLater moves each value to the year after its own.
func aYearLater(s fishref.Series) fishref.Series {
	years := stats.Map(s.Years, func(year int) int { return year + 1 })
	return fishref.Series{Years: years, Values: s.Values}
}

func testText(t srr.Test) string {
	return fmt.Sprintf("%.2f (p = %.2g)", t.Statistic, t.PValue)
}
