package report

import (
	"fmt"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/refpoints"
)

// A yearlyPoint is a reference point that has a value in each year.
type yearlyPoint struct {
	name, axis string
	of         func(refpoints.YearPoints) fishref.Value
}

// Drift draws reference points year by year, with a panel for each and a line for each
// run. Give runs that hold biology or selectivity still to show the cause of a change.
func Drift(runs []refpoints.Yearly, l Labels) (Figure, error) {
	b := newFigure("drift", "reference points year by year", l, twoColumns)
	if len(runs) == 0 {
		return b.done() // which says that there is nothing to draw
	}
	var undefined []string
	for _, point := range yearlyPoints(runs[0].Settings, l) {
		var p *panel
		for i, run := range runs {
			values := point.series(run)
			if values.Len() == 0 {
				continue
			}
			if p == nil {
				p = b.yearPanel(yearAxis, point.axis).fromZero()
				p.Title.Text = point.name
			}
			p.series(runName(run.Settings, runs[0].Settings), values, lineStyle(i))
			if values.Len() < len(run.Years) {
				b.caption("A line breaks where its point is undefined.")
			}
		}
		if p == nil {
			undefined = append(undefined, point.name)
		}
	}
	if len(undefined) > 0 {
		b.caption("Not drawn, having no value in any year: %s.", format.List(undefined))
	}
	return b.done()
}

func yearlyPoints(o refpoints.YearlyOptions, l Labels) []yearlyPoint {
	type points = refpoints.YearPoints
	return []yearlyPoint{
		{name: "SPR at F = 0", axis: "SSB per recruit", of: func(p points) fishref.Value { return p.SPR0 }},
		{name: "F0.1", axis: fAxis, of: func(p points) fishref.Value { return p.F01 }},
		{name: fmt.Sprintf("F%g%%", o.PercentSPR), axis: fAxis, of: func(p points) fishref.Value { return p.FSPR }},
		{name: "Fmsy", axis: fAxis, of: func(p points) fishref.Value { return p.Fmsy }},
		{name: "Bmsy", axis: l.biomass("SSB"), of: func(p points) fishref.Value { return p.Bmsy }},
		{name: "MSY", axis: l.biomass("Yield"), of: func(p points) fishref.Value { return p.MSY }},
		{name: "Flim", axis: fAxis, of: func(p points) fishref.Value { return p.Flim }},
	}
}

func (point yearlyPoint) series(run refpoints.Yearly) (s fishref.Series) {
	for _, y := range run.Years {
		if x, ok := point.of(y).Get(); ok {
			s.Years = append(s.Years, y.Year)
			s.Values = append(s.Values, x)
		}
	}
	return s
}

// runName says what a run holds still, and how else it differs from the first.
func runName(o, first refpoints.YearlyOptions) string {
	parts := []string{"Each year"}
	if o.Window > 1 {
		parts[0] = fmt.Sprintf("%d-year means", o.Window)
	}
	if !o.HoldBiology.IsZero() {
		parts = append(parts, fmt.Sprint("biology of ", o.HoldBiology))
	}
	if !o.HoldSelectivity.IsZero() {
		parts = append(parts, fmt.Sprint("selectivity of ", o.HoldSelectivity))
	}
	if o.PercentSPR != first.PercentSPR {
		parts = append(parts, fmt.Sprintf("%g%% SPR", o.PercentSPR))
	}
	if o.Blim != first.Blim {
		parts = append(parts, fmt.Sprintf("Blim %g", o.Blim))
	}
	return strings.Join(parts, ", ")
}

// DynamicB0 draws SSB beside what it would have been with no fishing, and their ratio.
func DynamicB0(d refpoints.Dynamic, l Labels) (Figure, error) {
	b := newFigure("dynamic-b0", "dynamic B0", l, twoColumns)
	p := b.yearPanel(yearAxis, l.biomass("SSB")).fromZero()
	p.series("As assessed", d.SSB, lineStyle(0))
	p.series("With no fishing", d.B0, lineStyle(1))
	if d.Settings.PriorFishing.Or(1) > 0 {
		p.series(fmt.Sprint("With no fishing from ", d.SSB.Span().First), d.B0FromFirstYear, lineStyle(2))
		b.caption("Until the two unfished lines meet, dynamic B0 rests on the fishing assumed before the first year.")
	}

	p = b.yearPanel(yearAxis, "SSB / dynamic B0").fromZero()
	p.level(1)
	p.series("", d.Depletion, lineStyle(0))
	return b.done()
}
