package report

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/risk"
)

// ControlRule draws the F and the catch that a rule advises against SSB. It applies the
// rule to the situation's stock at many sizes, with the same shares at age, so it can
// draw any rule that acts on an estimate, your own too. The basis says which year's SSB
// is drawn; give the rule's own. A rule with memory starts afresh at each size.
func ControlRule(r hcr.Rule, s hcr.Situation, basis hcr.Basis, m Marks, l Labels) (Figure, error) {
	const (
		curvePoints = 400
		// The axis runs beyond both the marks and the stock as it is.
		beyondMarks = 1.75
		beyondStock = 1.25
		// A fixed catch from a small stock needs an F that would squash the rest.
		timesUsualF = 3
	)
	b := newFigure("control-rule", "the control rule", l, twoColumns)
	now, err := adviceAt(r, s, basis, 1)
	if err != nil {
		return b.abandon(err)
	}
	if err := check.Positive("the estimate's SSB", now.ssb); err != nil {
		return b.abandon(err)
	}

	// With no fish a catch has no F, so the sizes begin just above zero.
	highest := max(beyondStock, beyondMarks*largest(positions(m.SSB))/now.ssb)
	var ssb, f, catch []float64
	for _, size := range solve.Linear(highest/curvePoints, highest, curvePoints) {
		a, err := adviceAt(r, s, basis, size)
		if err != nil {
			return b.abandon(err)
		}
		if !a.outcome.Met {
			b.caption("Where no F can meet the advice, the nearest outcome is drawn.")
		}
		ssb = append(ssb, a.ssb)
		f = append(f, a.outcome.F)
		catch = append(catch, a.outcome.Catch)
	}

	addPanel := func(axis string, marks []Mark, advised []float64, advisedNow float64) *panel {
		p := b.panel(l.biomass("SSB"), axis).fromOrigin()
		p.down(m.SSB...)
		p.across(marks...)
		p.line("Advice", ssb, advised, lineStyle(0))
		p.symbol("The stock as estimated", now.ssb, advisedNow, ringStyle)
		return p
	}
	p := addPanel(fAxis, m.F, f, now.outcome.F)
	p.top = timesUsualF * max(largest(positions(m.F)), now.outcome.F, f[len(f)-1])
	addPanel(l.biomass("Catch"), nil, catch, now.outcome.Catch)
	b.caption("The rule is applied in %d to larger and smaller stocks with the estimated shares at age.", s.Year)
	return b.done()
}

// An advice is what a rule leads to, and the SSB that it saw.
type advice struct {
	ssb     float64
	outcome risk.Outcome
}

// adviceAt applies a rule to a multiple of the situation's stock.
func adviceAt(r hcr.Rule, s hcr.Situation, basis hcr.Basis, size float64) (advice, error) {
	start := &s.Estimate.Start
	start.Numbers = slices.Clone(start.Numbers)
	start.PastSSB = slices.Clone(start.PastSSB)
	floats.Scale(size, start.Numbers)
	floats.Scale(size, start.PastSSB)

	outcome, err := hcr.Apply(r, s)
	if err != nil {
		return advice{}, err
	}
	ssb, err := s.SSB(basis)
	return advice{ssb: ssb, outcome: outcome}, err
}
