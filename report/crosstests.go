package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/diagnostic"
)

// A testedQuantity is one of those that a self-test or a cross-test follows.
type testedQuantity struct {
	file, name, axis string
	of               func(diagnostic.Result) diagnostic.Accuracy
}

func testedQuantities(l Labels) []testedQuantity {
	ssb := func(r diagnostic.Result) diagnostic.Accuracy { return r.SSB }
	f := func(r diagnostic.Result) diagnostic.Accuracy { return r.F }
	recruits := func(r diagnostic.Result) diagnostic.Accuracy { return r.Recruits }
	return []testedQuantity{
		{file: "ssb", name: "SSB", axis: l.biomass("SSB"), of: ssb},
		{file: "f", name: "F", axis: fAxis, of: f},
		{file: "recruits", name: "Recruits", axis: l.recruits(), of: recruits},
	}
}

// CrossTests draws the estimates of self-tests and cross-tests against their truths, in a
// figure for each of SSB, F and recruits. List the tests truth by truth, and each truth has
// a row and each method a column.
func CrossTests(tests []diagnostic.Result, l Labels) ([]Figure, error) {
	var figures []Figure
	for _, q := range testedQuantities(l) {
		hasYears := func(r diagnostic.Result) bool { return len(q.of(r).Years) > 0 }
		if !slices.ContainsFunc(tests, hasYears) {
			continue
		}
		b := newFigure("simulation-tests-"+q.file, q.name+" as estimated from simulated data", l, methodsOf(tests))
		for _, test := range tests {
			b.testPanel(test, q)
		}
		b.shareHeight()
		figure, err := b.done()
		if err != nil {
			return nil, err
		}
		figures = append(figures, figure)
	}
	if len(figures) == 0 {
		return nil, check.Invalid("there are no tests to draw")
	}
	return figures, nil
}

// methodsOf counts the tests of the first truth.
func methodsOf(tests []diagnostic.Result) int {
	isOfOther := func(r diagnostic.Result) bool { return r.Truth != tests[0].Truth }
	if i := slices.IndexFunc(tests, isOfOther); i >= 0 {
		return i
	}
	return len(tests)
}

func (b *builder) testPanel(test diagnostic.Result, q testedQuantity) {
	years := q.of(test).Years
	xs := stats.Map(years, func(y diagnostic.Year) float64 { return float64(y.Year) })
	p := b.yearPanel(yearAxis, q.axis).fromZero()
	p.Title.Text = "Truth: " + plain(test.Truth) + "\nMethod: " + plain(test.Method)
	p.fan(xs, stats.Map(years, func(y diagnostic.Year) fishref.Distribution { return y.Estimates }))
	p.line("Truth", xs, stats.Map(years, func(y diagnostic.Year) float64 { return y.Truth }), markStyle(0))
}

// shareHeight gives all the panels the same y axis, so that they can be compared by eye.
func (b *builder) shareHeight() {
	highest := math.Inf(-1)
	for _, p := range b.panels {
		highest = max(highest, p.Y.Max)
	}
	for _, p := range b.panels {
		p.Y.Max = highest
	}
}

// CrossTestsTable has the errors of each self-test or cross-test, as percentages of the truth.
func CrossTestsTable(tests []diagnostic.Result, l Labels) Table {
	t := Table{
		Name:  "simulation-tests",
		Title: titled(l.Stock, "errors of the fits to simulated data, in % of the truth"),
		Header: []string{
			"Truth", "Method", "Quantity", "Mean bias", "Last year's bias", "Last year's RMSE", "Years outside 5–95%",
		},
	}
	for _, test := range tests {
		for _, q := range testedQuantities(l) {
			a := q.of(test)
			if len(a.Years) == 0 {
				continue
			}
			t.Rows = append(t.Rows, []Cell{
				Word(test.Truth), Word(test.Method), Word(q.name),
				percentErrorCell(a.MeanBias), percentErrorCell(a.LastBias), percentErrorCell(a.LastRMSE),
				Word(fmt.Sprintf("%d of %d", len(a.Outside), len(a.Years))),
			})
		}
	}
	return t
}

// percentErrorCell shows a relative error as a percentage. Further decimals would be Monte Carlo noise.
func percentErrorCell(relative fishref.Value) Cell {
	x, ok := relative.Get()
	if !ok {
		return blankIfUndefined(relative)
	}
	cell := Number(100 * x)
	if cell.Value.IsDefined() {
		cell.Text = format.Fixed(100*x, 1)
	}
	return cell
}
