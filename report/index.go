package report

import (
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

const indexAxis = "Index (its own units)"

// ARIMA draws an index, its smoothed form and its reference point, and each year's
// chance of being below that point.
func ARIMA(r index.ARIMA, l Labels) (Figure, error) {
	b := newFigure("arima", "the smoothed index and its reference point", l, twoColumns)
	var years, low, high, chances []float64
	for _, y := range r.Years {
		years = append(years, float64(y.Year))
		low = append(low, y.Resampled.P05)
		high = append(high, y.Resampled.P95)
		chances = append(chances, y.ChanceBelow)
	}

	p := b.yearPanel(yearAxis, indexAxis).fromZero()
	p.band("5–95%", years, low, high, outerBand)
	p.across(Mark{Name: "Reference point", Value: fishref.Defined(r.ReferencePoint)})
	p.line("Smoothed", floatsOf(r.Smoothed.Years), r.Smoothed.Values, lineStyle(0))
	p.dots("Observed", floatsOf(r.Index.Years), r.Index.Values, black)

	p = b.yearPanel(yearAxis, "Chance of being below the point").fromZero()
	p.Y.Max = 1
	p.level(evenChance)
	p.line("", years, chances, lineStyle(0))
	p.dots("", years, chances, blue)

	b.caption("Theta is %s. The point is the %s quantile of the smoothed index.",
		format.Number(r.Theta), format.Percent(r.Settings.Quantile.Or(0)))
	return b.done()
}

const evenChance = 0.5

// GLM draws a standardised index with its intervals beside the plain mean of the
// tows, and does the same for the chance of a catch if that was fitted.
func GLM(r index.GLM, l Labels) (Figure, error) {
	columns := twoColumns
	if r.Presence == nil {
		columns = oneColumn
	}
	b := newFigure("glm", "the standardised index", l, columns)
	years := stats.Map(r.Years, func(y index.GLMYear) float64 { return float64(y.Year) })
	nominal := stats.Map(r.Years, func(y index.GLMYear) float64 { return y.Nominal })

	p := b.yearPanel(yearAxis, "Catch rate (its own units)").fromZero()
	for _, y := range r.Years {
		p.whisker(y.Year, y.Interval)
	}
	p.besideTows(r.Index, years, nominal)
	p.keepWhiskersWithin(largest(r.Index.Values, nominal))
	if r.Presence == nil {
		return b.done()
	}

	var presence fishref.Series
	var shares []float64
	for _, y := range r.Years {
		presence = withValue(presence, y.Year, y.Presence)
		shares = append(shares, float64(y.PositiveTows)/float64(y.Tows))
	}
	p = b.yearPanel(yearAxis, "Chance of a catch").fromZero()
	p.Y.Max = 1
	p.besideTows(presence, years, shares)
	return b.done()
}

// besideTows draws a standardised series, and as rings what the tows themselves show.
func (p *panel) besideTows(standardised fishref.Series, years, ofTows []float64) {
	style := ringStyle
	style.Radius = towRingRadius
	if points := p.xys(years, ofTows); len(points) > 0 {
		p.add("Mean of the tows", &plotter.Scatter{XYs: points, GlyphStyle: style})
	}
	p.line("Standardised", floatsOf(standardised.Years), standardised.Values, lineStyle(0))
	p.dots("", floatsOf(standardised.Years), standardised.Values, blue)
}

const towRingRadius = 3

// whisker draws a year's 95% interval, if it has one.
func (p *panel) whisker(year int, interval fishref.Interval) {
	lower, hasLower := interval.Lower.Get()
	upper, hasUpper := interval.Upper.Get()
	if hasLower && hasUpper {
		p.line("95% interval", []float64{float64(year), float64(year)}, []float64{lower, upper}, pathStyle)
	}
}

// keepWhiskersWithin cuts off a vague year's interval, which would squash the estimates.
func (p *panel) keepWhiskersWithin(largestEstimate float64) {
	const multiple = 2.5
	p.top = multiple * largestEstimate
	if p.Y.Max > p.top {
		p.b.caption("Some intervals reach beyond the top of the axis.")
	}
}

// withValue adds a year to a series, if its value is defined.
func withValue(s fishref.Series, year int, v fishref.Value) fishref.Series {
	if x, ok := v.Get(); ok {
		s.Years = append(s.Years, year)
		s.Values = append(s.Values, x)
	}
	return s
}

// CatchSurvey draws the two indices with their fits, abundance and F.
func CatchSurvey(r index.CatchSurvey, l Labels) (Figure, error) {
	b := newFigure("catch-survey", "catch-survey analysis", l, twoColumns)
	var recruits, postRecruits, abundance, f fishref.Series
	for _, y := range r.Years {
		recruits = withValue(recruits, y.Year, y.Recruits)
		postRecruits = withValue(postRecruits, y.Year, y.PostRecruits)
		abundance = withValue(abundance, y.Year, y.Abundance)
		f = withValue(f, y.Year, y.F)
	}
	b.stagePanel("Recruits", r.Data.RecruitIndex, recruits, r.Q*r.Settings.RecruitCatchability)
	b.stagePanel("Post-recruits", r.Data.PostRecruitIndex, postRecruits, r.Q)

	p := b.yearPanel(yearAxis, "Numbers (units of the catch)").fromZero()
	p.series("Abundance", abundance, lineStyle(1))
	p.series("Catch", r.Data.Catch, lineStyle(2))

	p = b.yearPanel(yearAxis, fAxis).fromZero()
	p.across(Mark{Name: "M", Value: fishref.Defined(r.Settings.M)})
	p.series("", f, lineStyle(0))
	return b.done()
}

// stagePanel draws one stage's index, and its numbers on the scale of that index.
func (b *builder) stagePanel(title string, observed, numbers fishref.Series, catchability float64) {
	fitted := fishref.Series{Years: numbers.Years, Values: slices.Clone(numbers.Values)}
	for i := range fitted.Values {
		fitted.Values[i] *= catchability
	}
	p := b.yearPanel(yearAxis, indexAxis).fromZero()
	p.Title.Text = title
	p.series("Fitted", fitted, lineStyle(0))
	p.dots("Observed", floatsOf(observed.Years), observed.Values, black)
}
