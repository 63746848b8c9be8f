package report

import (
	"fmt"

	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// ProductionAdvice draws the rule with the stock's place on it, and for each scenario
// the predicted catch, and the F and biomass that follow from taking its catch.
func ProductionAdvice(a production.Advice, l Labels) (Figure, error) {
	b := newFigure("production-advice", fmt.Sprint("production model's advice for ", a.Year), l, twoColumns)
	if len(a.Scenarios) == 0 {
		return b.abandon(check.Invalid("the advice has no scenarios"))
	}
	b.fitNamedRows(len(a.Scenarios))
	b.productionRule(a)

	addPanel := func(axis string, quantity func(production.Scenario) fishref.Distribution) *panel {
		return b.spreads(axis, stats.Map(a.Scenarios, func(s production.Scenario) Spread {
			return Spread{Name: s.Name, Distribution: quantity(s)}
		}))
	}
	p := addPanel(l.biomass(fmt.Sprint("Predicted catch in ", a.Year)),
		func(s production.Scenario) fishref.Distribution { return s.PredictedCatch })
	for i, s := range a.Scenarios {
		p.symbol("Scenario's catch", s.Catch, float64(-i), symbolStyle(1))
		// The catch is often the median, which its symbol would hide.
		p.symbol("", s.PredictedCatch.Median, float64(-i), dotStyle(black))
	}

	p = addPanel(fmt.Sprint("F / Fmsy in ", a.Year),
		func(s production.Scenario) fishref.Distribution { return s.FOverFmsy })
	p.Add(rule{at: 1, vertical: true, style: thin})
	// Draws near collapse have a huge F, which would squash the ratios that matter.
	const highestRatio = 6
	if p.X.Max > highestRatio {
		p.X.Max = highestRatio
		b.caption("The axis of F / Fmsy is cut off at %d.", highestRatio)
	}

	p = addPanel(fmt.Sprint("B / Bmsy at the start of ", a.Year+1),
		func(s production.Scenario) fishref.Distribution { return s.NextBOverBmsy })
	p.down(productionMarks(a.Settings)...)
	b.caption("The last two panels show what follows if each scenario's catch is taken exactly.")
	return b.done()
}

// productionRule draws the hockey stick, and the spread of biomass at the F that it gives.
func (b *builder) productionRule(a production.Advice) {
	// Room beyond the rule's corner and above its plateau.
	const margin = 1.2

	trigger := a.Settings.BtriggerOverBmsy.Or(0)
	limit := a.Settings.BlimOverBmsy.Or(0)
	atLimit := 1.0
	if trigger > 0 {
		atLimit = limit / trigger
	}
	corner := max(trigger, limit)
	stock := a.BOverBmsy
	right := margin * max(1, corner, stock.P95)

	p := b.panel(fmt.Sprint("B / Bmsy at the start of ", a.Year), "F / Fmsy").fromOrigin()
	p.down(productionMarks(a.Settings)...)
	// Black sets the rule apart from the spread, which may lie along it.
	style := draw.LineStyle{Color: black, Width: 0.8}
	p.line("Rule", []float64{0, limit, limit, corner, right}, []float64{0, 0, atLimit, 1, 1}, style)
	p.spread(stock, a.FOverFmsy)
	p.Y.Max = margin
}

// productionMarks returns those of the rule's two points that are in use.
func productionMarks(o production.AdviceOptions) (marks []Mark) {
	if limit := o.BlimOverBmsy.Or(0); limit > 0 {
		marks = append(marks, markAt("Blim", limit))
	}
	if trigger := o.BtriggerOverBmsy.Or(0); trigger > 0 {
		marks = append(marks, markAt("Btrigger", trigger))
	}
	return marks
}

// ProductionAdviceTable lists the catch scenarios of a production model, with the advice
// first. Its ratios are medians, and are those that follow if the catch is taken exactly.
func ProductionAdviceTable(a production.Advice) Table {
	t := Table{
		Name:  "production-scenarios",
		Title: fmt.Sprint("Catch scenarios for ", a.Year),
		Header: []string{
			"Scenario", "Percentile", "Catch", "F/Fmsy", fmt.Sprint("B/Bmsy ", a.Year+1),
			"% B change", "P(F > Fmsy)", "P(B < Blim)",
		},
	}
	for _, s := range a.Scenarios {
		t.Rows = append(t.Rows, []Cell{
			Word(s.Name),
			Number(100 * s.Quantile),
			Number(s.Catch),
			thousandths(s.FOverFmsy.Median),
			thousandths(s.NextBOverBmsy.Median),
			orDash(fishref.Defined(s.BiomassChange), percentText),
			thousandths(s.AboveFmsy),
			thousandths(s.BelowBlim),
		})
	}
	return t
}

// ProductionAssumptionsTable lists the steps from the last catch to the advice: each
// intermediate year, the biomass that they lead to, and the F of the rule.
func ProductionAssumptionsTable(a production.Advice) Table {
	t := Table{
		Name:   "production-assumptions",
		Title:  "What the catch scenarios assume",
		Header: []string{"Quantity", "Median", "5%", "95%", "Basis"},
	}
	addRow := func(quantity string, year int, d fishref.Distribution, cell func(float64) Cell, basis string) {
		name := Word(fmt.Sprint(quantity, " ", year))
		t.Rows = append(t.Rows, []Cell{name, cell(d.Median), cell(d.P05), cell(d.P95), Word(basis)})
	}
	const biomass = "B/Bmsy at the start of"
	biomassBasis := "the fit"
	for _, y := range a.Intermediate {
		addRow(biomass, y.Year, y.BOverBmsy, thousandths, biomassBasis)
		addRow("Catch in", y.Year, y.Catch, Number, y.Basis)
		addRow("F/Fmsy in", y.Year, y.FOverFmsy, thousandths, y.Basis)
		biomassBasis = "the forecast"
	}
	addRow(biomass, a.Year, a.BOverBmsy, thousandths, biomassBasis)
	t.Rows = append(t.Rows, []Cell{
		Word(fmt.Sprint("F/Fmsy of the rule in ", a.Year)),
		thousandths(a.FOverFmsy), Word(""), Word(""),
		Word("the median B/Bmsy"),
	})
	return t
}

// thousandths shows a ratio or a chance no more finely than some thousands of draws give it.
func thousandths(x float64) Cell {
	const decimals = 3
	return orDash(fishref.Defined(x), func(x float64) string { return format.Fixed(x, decimals) })
}
