package report

import (
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// ChangePoint draws the breakpoint's profile, its stability and the q-q plot.
func ChangePoint(c srr.ChangePoint, l Labels) (Figure, error) {
	b := newFigure("change-point", "the change point", l, twoColumns)
	tails := c.Settings.Tails
	b.caption("F = %.2f, p = %.2g. The limits leave %g%% below and %g%% above.",
		c.ANOVA.FStatistic, c.ANOVA.PValue, 100*tails.Lower, 100*tails.Upper)

	profile := c.Breakpoint
	marks := []Mark{
		markAt("Breakpoint", profile.Estimate),
		{Name: "Lower limit", Value: profile.Interval.Lower},
		{Name: "Upper limit", Value: profile.Interval.Upper},
	}
	breakpointAxis := l.biomass("Breakpoint")
	p := b.panel(breakpointAxis, "Profile log-likelihood")
	p.down(marks...)
	p.line("", profile.Values, profile.LogLik, lineStyle(0))

	b.qqPanel(c.QQ)
	b.refitsPanel("Year class left out", breakpointAxis, c.LeaveOneOut, marks)
	b.refitsPanel("Last year class used", breakpointAxis, c.AddOneYear, marks)
	return b.done()
}

func (b *builder) qqPanel(points []srr.QQPoint) {
	normal := stats.Map(points, func(q srr.QQPoint) float64 { return q.Normal })
	lower := stats.Map(points, func(q srr.QQPoint) float64 { return q.Lower })
	upper := stats.Map(points, func(q srr.QQPoint) float64 { return q.Upper })
	residuals := stats.Map(points, func(q srr.QQPoint) float64 { return q.Residual })

	p := b.panel("Normal quantile", "Residual / sigma")
	p.band("95% envelope", normal, lower, upper, outerBand)
	p.dots("", normal, residuals, black)
}

// refitsPanel draws the breakpoint of each refit beside the marks of the whole fit.
func (b *builder) refitsPanel(xAxis, yAxis string, refits []srr.Refit, marks []Mark) {
	years := stats.Map(refits, func(r srr.Refit) float64 { return float64(r.Year) })
	breakpoints := stats.Map(refits, func(r srr.Refit) float64 { return r.Curve.Breakpoint })

	p := b.yearPanel(xAxis, yAxis).fromZero()
	p.across(marks...)
	p.dots("", years, breakpoints, blue)
}
