package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Mixed draws, for each stock, what every scenario takes against the single-stock advice,
// with the overshoot or the undershoot. It draws landings, or under a landing obligation
// the catch. A stock whose catch is not forecast has its F drawn.
func Mixed(r mixed.Result, l Labels) (Figure, error) {
	const (
		rowHeight, axisHeight = 12, 62
		// More stocks than this take a third column.
		mostInTwoColumns = 6
	)
	b := newFigure("mixed-fisheries", "scenarios against the single-stock advice", l, twoColumns)
	if err := validateMixed(r); err != nil {
		return b.abandon(err)
	}
	if len(r.Advice) > mostInTwoColumns {
		b.figure.Columns++
	}
	b.figure.PanelHeight = vg.Length(rowHeight*len(r.Scenarios) + axisHeight)

	var unfished []string
	for i, advice := range r.Advice {
		isFished := func(s mixed.ScenarioResult) bool { return s.Stocks[i].F.Or(0) > 0 }
		if advice.F.IsDefined() || slices.ContainsFunc(r.Scenarios, isFished) {
			b.overshootPanel(r, i, l)
		} else {
			unfished = append(unfished, advice.Stock)
		}
	}
	if len(unfished) > 0 {
		b.caption("Not drawn, having no target and no F: %s.", format.List(unfished))
	}
	return b.done()
}

// overshootPanel has a bar for each scenario, of what it takes of the i-th stock.
func (b *builder) overshootPanel(r mixed.Result, i int, l Labels) {
	axis := l.biomass("Landings")
	taken := func(o mixed.Outcome) fishref.Value { return o.Landings }
	if r.Settings.LandingObligation {
		axis = l.biomass("Catch")
		taken = func(o mixed.Outcome) fishref.Value { return o.Catch }
	}
	if !taken(r.Scenarios[0].Stocks[i]).IsDefined() {
		axis = quotaFName(r) + " (per year)"
		taken = func(o mixed.Outcome) fishref.Value { return o.F }
		b.caption("Where a stock's catch is not forecast, its F is drawn.")
	}
	advice, hasAdvice := taken(r.Advice[i]).Get()

	p := b.panel(axis, "").fromOrigin()
	p.Title.Text = plain(r.Advice[i].Stock)
	for row, s := range r.Scenarios {
		amount := taken(s.Stocks[i]).Or(0)
		if !hasAdvice {
			p.rowBar("No advice", row, 0, amount, grey)
			continue
		}
		p.rowBar("Within the advice", row, 0, min(amount, advice), blue)
		if edge.Above(amount, advice) {
			p.rowBar("Overshoot", row, advice, amount, orange)
		}
		if edge.Below(amount, advice) {
			p.rowBar("Undershoot", row, amount, advice, outerBand)
		}
	}
	if hasAdvice {
		p.add("Single-stock advice", rule{at: advice, vertical: true, style: adviceStyle})
	}
	p.nameRows(stats.Map(r.Scenarios, func(s mixed.ScenarioResult) string { return s.Name }))
}

var adviceStyle = draw.LineStyle{Color: black, Width: 1.2}

// rowBar draws a bar along one of the rows that [panel.nameRows] names.
func (p *panel) rowBar(label string, row int, from, to float64, c color.Color) {
	const halfHeight = 0.36
	low := float64(-row) - halfHeight
	high := float64(-row) + halfHeight
	p.band(label, []float64{from, to}, []float64{low, low}, []float64{high, high}, c)
}

// quotaFName names the F that counts against a quota.
func quotaFName(r mixed.Result) string {
	if r.Settings.LandingObligation {
		return "Total F"
	}
	return "Landings F"
}

func validateMixed(r mixed.Result) error {
	isRagged := func(s mixed.ScenarioResult) bool {
		return len(s.Stocks) != len(r.Advice) || len(s.Fleets) != len(r.Fleets)
	}
	if len(r.Scenarios) == 0 || slices.ContainsFunc(r.Scenarios, isRagged) {
		return check.Invalid("the result is not one from mixed.Forecast")
	}
	return nil
}
