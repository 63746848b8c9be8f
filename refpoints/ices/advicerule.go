package ices

import (
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/risk"
)

// adviceRule returns the plan that the ICES advice rule makes.
func (f *forecaster) adviceRule(p Points) (plan, error) {
	rule := plan{key: ScenarioAdvice, name: "MSY advice rule"}
	fmsy, hasFmsy := p.Fmsy.Value.Get()
	if !hasFmsy {
		return f.withoutFmsy(rule, p)
	}
	btrigger, hasTrigger := p.MSYBtrigger.Value.Get()
	if !hasTrigger {
		return rule.lacking("MSY Btrigger", p.MSYBtrigger), nil
	}

	sloped, err := f.onSlope(fmsy, btrigger)
	if err != nil {
		return plan{}, err
	}
	rule.target = sloped.Target
	rule.basis = "F = Fmsy"
	isBelowTrigger := edge.Below(sloped.SSB, btrigger)
	if isBelowTrigger {
		rule.basis = fmt.Sprintf("F = Fmsy x SSB in %d / MSY Btrigger", sloped.Year)
	}

	// Blim is never above the trigger, so it is missed only below that.
	blim, hasBlim := p.Blim.Value.Get()
	if !hasBlim && isBelowTrigger {
		return rule.lacking("Blim", p.Blim), nil
	}
	if !hasBlim || !edge.Below(sloped.SSB, blim) {
		return rule, nil
	}

	below := fmt.Sprintf("SSB in %d is below Blim", sloped.Year)
	if !edge.Below(sloped.NextSSB, blim) {
		rule.basis += fmt.Sprintf("; %s, but in %d it is not", below, sloped.Year+1)
		return rule, nil
	}
	recovery, err := f.try(leaveNextYear(blim))
	if err != nil {
		return plan{}, err
	}
	rule.target = fishAt(recovery.F)
	rule.basis = fmt.Sprintf("%s; the F that brings it to Blim in %d", below, sloped.Year+1)
	if !recovery.Met {
		rule.basis = fmt.Sprintf("%s, and no catch brings it to Blim in %d", below, sloped.Year+1)
	}
	return rule, nil
}

// withoutFmsy gives no advice, unless that would be zero whatever Fmsy is.
func (f *forecaster) withoutFmsy(rule plan, p Points) (plan, error) {
	unfished, err := f.try(fishAt(0))
	if err != nil {
		return plan{}, err
	}
	blim := p.Blim.Value.Or(0)
	if !edge.Below(unfished.SSB, blim) || !edge.Below(unfished.NextSSB, blim) {
		return rule.lacking("Fmsy", p.Fmsy), nil
	}
	rule.target = fishAt(0)
	rule.basis = fmt.Sprintf("SSB in %d is below Blim, and no catch brings it to Blim in %d",
		unfished.Year, unfished.Year+1)
	return rule, nil
}

// onSlope returns the year at F = Fmsy x min(1, SSB / Btrigger). Where fishing precedes
// spawning, that SSB depends on F in turn, and falls as F rises, so there is one such F.
func (f *forecaster) onSlope(fmsy, btrigger float64) (risk.Outcome, error) {
	atFmsy, err := f.try(fishAt(fmsy))
	if err != nil || !edge.Below(atFmsy.SSB, btrigger) {
		return atFmsy, err
	}
	excess := func(trial float64) float64 {
		// The forecast has just run, and an F from zero to Fmsy cannot fail it.
		year, _ := f.try(fishAt(trial))
		return trial - fmsy*year.SSB/btrigger
	}
	return f.try(fishAt(solve.Root(excess, 0, fmsy)))
}

// escapementRule returns the plan that leaves Bescapement, within any cap on F.
func (f *forecaster) escapementRule() (plan, error) {
	o := &f.options
	leaving, err := f.try(leaveNextYear(o.Bescapement))
	if err != nil {
		return plan{}, err
	}
	rule := plan{key: ScenarioEscapement, name: "Escapement rule", target: leaving.Target}
	aim := fmt.Sprintf("SSB in %d = Bescapement", leaving.Year+1)
	switch {
	case leaving.F == 0:
		rule.target = fishAt(0)
		rule.basis = "no catch leaves " + aim
	case o.Fcap > 0 && leaving.F > o.Fcap:
		rule.target = fishAt(o.Fcap)
		rule.basis = "F = Fcap"
	default:
		rule.basis = aim
	}
	return rule, nil
}

// reviewAdvice notes advice that the rule allows, though it takes the stock below Blim.
func reviewAdvice(advice Scenario, blim fishref.Value, year int) (notes fishref.Notes) {
	next := advice.NextSSB.Or(0)
	if advice.F.Or(0) > 0 && edge.Below(next, blim.Or(0)) {
		return notes.With(fishref.NoteShortfall, "under the advice rule, SSB falls to %s in %d, which is below Blim",
			format.Number(next), year+1)
	}
	return nil
}
