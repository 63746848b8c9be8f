package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// Overlay is what to draw over the stock-recruit pairs. Any part may be empty.
type Overlay struct {
	// Curves are drawn as lines, as from [srr.Fit.Draw].
	Curves []srr.Draw
	// Band gives the 90% range of recruitment, lognormal errors included.
	Band []srr.Draw
	// Marks are SSBs, such as Blim and Bpa.
	Marks []Mark
}

func yearClasses(d srr.Data) []int {
	years := make([]int, d.Len())
	for i := range years {
		years[i] = d.Year(i)
	}
	return years
}

// StockRecruit draws the pairs, labelled by year class.
func StockRecruit(d srr.Data, o Overlay, l Labels) (Figure, error) {
	b := newFigure("stock-recruit", "stock and recruitment", l, 1, d.Validate())
	for _, draw := range slices.Concat(o.Curves, o.Band) {
		b.fail(draw.Validate())
	}
	if b.err != nil {
		return b.done()
	}
	p := b.panel(l.biomass("SSB"), l.recruits()).fromOrigin()
	ssb := solve.Linear(0, 1.03*largest(d.SSB, stats.Map(o.Marks, func(m Mark) float64 { return m.Value.Or(0) })), 120)
	if len(o.Band) > 0 {
		var low, high []float64
		// Evenly spread scores give a smooth band with no random numbers.
		factors, simulated := make([]float64, 4000), make([]float64, 4000)
		for i := range factors {
			factors[i] = math.Exp(o.Band[i%len(o.Band)].Sigma * stats.NormalQuantile(math.Mod((float64(i)+0.5)*math.Phi, 1)))
		}
		for _, s := range ssb {
			for i, factor := range factors {
				simulated[i] = fishref.Defined(o.Band[i%len(o.Band)].Curve.Recruitment(s) * factor).Or(0)
			}
			q := stats.Quantiles(simulated, 0.05, 0.95)
			low, high = append(low, q[0]), append(high, q[1])
		}
		p.band("90% of predicted recruitment", ssb, low, high, outerBand)
	}
	for i, c := range o.Curves {
		p.line(cmp.Or(c.Model, "curve"), ssb, stats.Map(ssb, c.Curve.Recruitment), lineStyle(i))
	}
	p.down(o.Marks...)
	p.tagged("Year class", d.SSB, d.Recruits, yearClasses(d))
	p.top = 1.5 * largest(d.Recruits)
	return b.done()
}

// Residuals draws the diagnostics of a curve on its pairs.
func Residuals(d srr.Data, g srr.Diagnostics, l Labels) (Figure, error) {
	b := newFigure("residuals", "residuals of recruitment", l, 2, d.Validate())
	if b.err != nil || len(g.Residuals) != d.Len() {
		b.fail(check.Invalid("the diagnostics are not of these pairs"))
		return b.done()
	}
	axis := "Residual (log scale)"
	if g.Settings.Normal {
		axis = "Residual (share of the curve)"
	}
	p := b.yearPanel("Year class", axis)
	p.level(0)
	p.series("", fishref.Series{Years: yearClasses(d), Values: g.Residuals}, thin)
	p.dots("", floatsOf(yearClasses(d)), g.Residuals, black)

	p = b.panel(l.biomass("SSB"), axis)
	p.level(0)
	p.dots("", d.SSB, g.Residuals, black)
	ssb, mean := solve.Linear(slices.Min(d.SSB), slices.Max(d.SSB), 50), stats.Mean(d.SSB)
	if g.Quadratic != nil {
		p.line("Quadratic trend", ssb, stats.Map(ssb, func(s float64) float64 { return stats.Horner(g.Quadratic, s/mean) }), lineStyle(0))
	}

	p = b.panel("Residual the year before", axis)
	p.level(0)
	before, after, _ := paired(fishref.Series{Years: stats.Map(yearClasses(d), func(y int) int { return y + 1 }), Values: g.Residuals},
		fishref.Series{Years: yearClasses(d), Values: g.Residuals})
	p.Add(rule{0, true, thin})
	p.dots("", before, after, black)

	p = b.panel("Probability by rank", "Probability under the model").fromOrigin()
	p.line("", []float64{0, 1}, []float64{0, 1}, thin)
	p.dots("", g.Empirical, g.Modelled, black)
	b.caption("Correlation with SSB %.2f (p = %.2g); autocorrelation %.2f (p = %.2g); Kolmogorov statistic %.2f (p = %.2g); bias in mean recruitment %+.1f%%.",
		g.Correlation.Statistic, g.Correlation.PValue, g.Autocorrelation.Statistic, g.Autocorrelation.PValue, g.Kolmogorov.Statistic, g.Kolmogorov.PValue, 100*g.Bias)
	return b.done()
}

// ChangePoint draws the breakpoint's profile, its stability and the q-q plot.
func ChangePoint(c srr.ChangePoint, l Labels) (Figure, error) {
	b := newFigure("change-point", "the change point", l, 2)
	marks := []Mark{{"Breakpoint", fishref.Defined(c.Breakpoint.Estimate)}, {"Lower limit", c.Breakpoint.Interval.Lower}, {"Upper limit", c.Breakpoint.Interval.Upper}}
	b.caption("F = %.2f, p = %.2g. The limits leave %g%% below and %g%% above.", c.ANOVA.FStatistic, c.ANOVA.PValue, 100*c.Settings.Tails.Lower, 100*c.Settings.Tails.Upper)
	p := b.panel(l.biomass("Breakpoint"), "Profile log-likelihood")
	p.down(marks...)
	p.line("", c.Breakpoint.Values, c.Breakpoint.LogLik, lineStyle(0))

	p = b.panel("Normal quantile", "Residual / sigma")
	of := func(pick func(srr.QQPoint) float64) []float64 { return stats.Map(c.QQ, pick) }
	normal := of(func(q srr.QQPoint) float64 { return q.Normal })
	p.band("95% envelope", normal, of(func(q srr.QQPoint) float64 { return q.Lower }), of(func(q srr.QQPoint) float64 { return q.Upper }), outerBand)
	p.dots("", normal, of(func(q srr.QQPoint) float64 { return q.Residual }), black)

	for i, refits := range [][]srr.Refit{c.LeaveOneOut, c.AddOneYear} {
		p = b.yearPanel([]string{"Year class left out", "Last year class used"}[i], l.biomass("Breakpoint")).fromZero()
		p.across(marks...)
		p.dots("", stats.Map(refits, func(r srr.Refit) float64 { return float64(r.Year) }), stats.Map(refits, func(r srr.Refit) float64 { return r.Curve.Breakpoint }), blue)
	}
	return b.done()
}

// Kernel draws the chance of recruitment at or below poor against SSB, with
// marks such as NP50, and the cross-validation of the bandwidth.
func Kernel(k srr.KernelFit, poor float64, marks []Mark, l Labels) (Figure, error) {
	b := newFigure("kernel", "the chance of poor recruitment", l, 2)
	p := b.panel(l.biomass("SSB"), "P(recruits ≤ "+format.Number(poor)+")").fromOrigin()
	p.down(marks...)
	p.line("", k.Fit.Curve.SSB, stats.Map(k.Fit.Curve.SSB, func(ssb float64) float64 {
		chance, err := k.ProbabilityPoor(ssb, poor)
		b.fail(err)
		return chance
	}), lineStyle(0))
	if len(k.Scores) > 0 {
		errors := stats.Map(k.Scores, func(s srr.BandwidthScore) float64 {
			if k.Settings.CrossValidation == srr.ByMedian {
				return s.MedianSSQ
			}
			return s.MeanSSQ
		})
		least := max(slices.Min(errors), 1e-300)
		p = b.panel(l.biomass("Bandwidth"), "Prediction error over its least")
		p.down(Mark{"Bandwidth", fishref.Defined(k.Settings.Bandwidth)})
		p.line("", stats.Map(k.Scores, func(s srr.BandwidthScore) float64 { return s.Bandwidth }), stats.Map(errors, func(e float64) float64 { return e / least }), lineStyle(0))
	}
	return b.done()
}
