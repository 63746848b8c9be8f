package ices

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// A TriggerRule says where MSY Btrigger comes from. It is never below Bpa.
type TriggerRule string

// The rules for MSY Btrigger.
const (
	// TriggerFromB5 is the default: B5 if F has been at or below Fmsy, and otherwise Bpa.
	TriggerFromB5 TriggerRule = "b5"
	// TriggerFromTree goes on as the guideline's tree does, and limits B5 to the lower 5%
	// bound of the latest SSB.
	TriggerFromTree TriggerRule = "tree"
	// TriggerFromBpa is Bpa, whatever F has been.
	TriggerFromBpa TriggerRule = "bpa"
	// TriggerFromSSBAtFp05 is median SSB at the Fp.05 of the run with error and no trigger.
	TriggerFromSSBAtFp05 TriggerRule = "ssb_at_fp05"
)

// TriggerOptions say how MSY Btrigger is set.
type TriggerOptions struct {
	From TriggerRule `json:"from,omitempty"`
	// YearsAtFmsy is in how many of the last five years F must have been at or below
	// Fmsy for B5 to count: all five by default, and zero for no such test.
	YearsAtFmsy *int `json:"years_at_fmsy,omitempty"`
	// Existing is the trigger in force. Where B5 counts and is no higher, it is kept.
	Existing float64 `json:"existing,omitempty"`
}

// testedYears is how many years of F ICES looks at before B5 may serve as the trigger.
const testedYears = 5

func (o *TriggerOptions) resolve() error {
	if o.YearsAtFmsy != nil {
		years := *o.YearsAtFmsy
		o.YearsAtFmsy = &years
	}
	return cmp.Or(
		oneOf("Trigger.From", o.From, TriggerFromB5, TriggerFromTree, TriggerFromBpa, TriggerFromSSBAtFp05),
		check.Between("Trigger.YearsAtFmsy", o.yearsAtFmsy(), 0, testedYears),
		check.Default("Trigger.Existing", &o.Existing, 0, check.Positive),
	)
}

func (o *TriggerOptions) yearsAtFmsy() int {
	if o.YearsAtFmsy == nil {
		return testedYears
	}
	return *o.YearsAtFmsy
}

func (o *TriggerOptions) usesB5() bool {
	return o.From != TriggerFromBpa && o.From != TriggerFromSSBAtFp05
}

func (o *TriggerOptions) unused() (notes fishref.Notes) {
	if !o.usesB5() && (o.YearsAtFmsy != nil || o.Existing > 0) {
		return notes.With(fishref.NoteLeftOut,
			"the years at Fmsy and an existing trigger are not used, as MSY Btrigger is from %q", o.From)
	}
	return nil
}

// findB5 fishes at Fmsy with no advice error and no trigger.
func findB5(ctx context.Context, m risk.Model, fmsy varied, sim simulation) (Point, varied, error) {
	const basis = "the 5th percentile of SSB at the uncapped Fmsy, with no advice error"
	if !fmsy.value.IsDefined() {
		return newPoint(missing("Fmsy"), basis), varied{}, nil
	}
	ssb, err := sim.ssbAt(ctx, m, fmsy, risk.ScanOptions{}, ssbP05)
	if err != nil {
		return Point{}, varied{}, err
	}
	return newPoint(ssb.value, basis).measured(ssb), ssb, nil
}

// A triggerCase is what the choice of MSY Btrigger rests on.
type triggerCase struct {
	history       stock.Summary
	bpa, b5, fmsy fishref.Value
	// sigmaSSB gives the lower bound of the latest SSB.
	sigmaSSB float64
}

// A trigger is MSY Btrigger, and how it varies with the points that it comes from.
type trigger struct {
	point Point
	varied
	notes fishref.Notes
}

func triggerOf(p Point, v varied, notes fishref.Notes) trigger {
	if v.moves() {
		p = p.measured(v)
	}
	return trigger{point: p, varied: v, notes: notes}
}

// findBtrigger returns MSY Btrigger under any rule.
func findBtrigger(
	ctx context.Context, m risk.Model, c triggerCase, b5 varied, msy msyPoints, o *Options, sim simulation,
) (trigger, error) {
	switch {
	case o.Btrigger > 0:
		given := givenPoint(o.Btrigger)
		return triggerOf(given, fixed(given.Value), nil), nil
	case o.Trigger.usesB5():
		return c.followTreeWithError(o.Trigger, b5, variedOf(msy.scan.Fmsy, msy.scan.MCErrors.Fmsy)), nil
	case o.Trigger.From == TriggerFromBpa:
		return triggerOf(newPoint(c.bpa, "Bpa, as asked"), fixed(c.bpa), nil), nil
	}

	const basis = "median SSB at the Fp.05 of the run with advice error and no trigger"
	f := variedOf(msy.errorScan.F05, msy.errorScan.MCErrors.F05)
	if !f.value.IsDefined() {
		return triggerOf(newPoint(c.bpa, "Bpa, as there is no Fp.05 without a trigger"), fixed(c.bpa), nil), nil
	}
	advice := o.adviceError()
	ssb, err := sim.ssbAt(ctx, m, f, risk.ScanOptions{Fcv: advice.fcv, Fphi: advice.fphi}, ssbMedian)
	if err != nil {
		return trigger{}, err
	}
	p := newPoint(ssb.value, basis)
	if ssb.value.Or(0) <= c.bpa.Or(0) {
		p = newPoint(c.bpa, "Bpa, which is above %s", basis)
	}
	return triggerOf(p, following(p.Value, func(h int) float64 { return max(ssb.in(h), c.bpa.Or(0)) }), nil), nil
}

// followTreeWithError goes down the tree in each half-sample too, as a seed may change the branch.
func (c triggerCase) followTreeWithError(o TriggerOptions, b5, fmsy varied) trigger {
	p, notes := c.followTree(o)
	switch {
	case b5.deviations == nil && p.Value == c.b5:
		return triggerOf(p, varied{value: p.Value}, notes)
	case b5.deviations == nil:
		return triggerOf(p, fixed(p.Value), notes)
	}
	return triggerOf(p, following(p.Value, func(h int) float64 {
		c.b5 = fishref.Defined(b5.in(h))
		c.fmsy = fishref.Defined(fmsy.in(h))
		again, _ := c.followTree(o)
		return again.Value.Or(0)
	}), notes)
}

// followTree goes down the guideline's tree, as far as the options ask.
func (c triggerCase) followTree(o TriggerOptions) (Point, fishref.Notes) {
	// Has the stock been fished at Fmsy, and is B5 above Bpa?
	b5 := c.b5.Or(0)
	passes, finding := c.testF(o.yearsAtFmsy())
	switch {
	case !c.b5.IsDefined():
		return c.bpaAgainst(o.Existing, "Bpa, as there is no Fmsy")
	case !passes:
		return c.bpaAgainst(o.Existing, "Bpa, "+finding)
	case b5 <= c.bpa.Or(0) && o.YearsAtFmsy != nil:
		return c.bpaAgainst(o.Existing, "Bpa, which is above the 5th percentile of SSB at Fmsy; that counts "+finding)
	case b5 <= c.bpa.Or(0):
		return c.bpaAgainst(o.Existing, "Bpa, which is above the 5th percentile of SSB at Fmsy")
	}

	// Is it above the existing trigger?
	if b5 <= o.Existing {
		const basis = "the existing trigger, which is not below the 5th percentile of SSB at Fmsy"
		return newPoint(fishref.Defined(o.Existing), basis), nil
	}

	// Is it above what the stock may be now?
	ssb := latest(c.history.SSB)
	bound := buffer{sigma: c.sigmaSSB}
	lowest := bound.blimFrom(fishref.Defined(ssb)).Value.Or(0)
	if o.From == TriggerFromTree && b5 > lowest {
		basis := fmt.Sprintf("the lower 5%% bound of SSB in %d, SSB / %s", c.history.SSB.Span().Last, bound.text())
		if lowest <= c.bpa.Or(0) {
			return c.bpaAgainst(o.Existing, "Bpa, which is above "+basis)
		}
		trigger := newPoint(fishref.Defined(lowest), "%s, which limits the 5th percentile of SSB at Fmsy", basis)
		return trigger, noteLowered(lowest, o.Existing)
	}

	var notes fishref.Notes
	if ssb < b5 {
		notes = notes.With(fishref.NoteInconsistent,
			"MSY Btrigger is above the latest SSB, %s; some working groups would limit it to that SSB's lower bound",
			format.Number(ssb))
	}
	return newPoint(c.b5, "the 5th percentile of SSB at Fmsy, %s", finding), notes
}

func (c triggerCase) bpaAgainst(existing float64, basis string) (Point, fishref.Notes) {
	return newPoint(c.bpa, "%s", basis), noteLowered(c.bpa.Or(0), existing)
}

func noteLowered(trigger, existing float64) (notes fishref.Notes) {
	if trigger >= existing {
		return nil
	}
	return notes.With(fishref.NoteInconsistent,
		"the rule puts MSY Btrigger below the existing trigger, %s; to keep that, set Btrigger", format.Number(existing))
}

// testF reports whether F has been at or below Fmsy in enough of the last five years.
func (c triggerCase) testF(needed int) (passes bool, finding string) {
	lastYear := c.history.Fbar.Span().Last
	tested := fishref.Range{First: lastYear - testedYears + 1, Last: lastYear}
	years := 0
	for _, f := range c.history.Fbar.Within(tested).Values {
		if !edge.Above(f, c.fmsy.Or(0)) {
			years++
		}
	}
	switch {
	case needed == 0:
		return true, "with no test of past F"
	case needed == testedYears && years == testedYears:
		return true, fmt.Sprintf("as F has been at or below the uncapped Fmsy since %d", tested.First)
	case needed == testedYears:
		return false, "as F has not been at or below Fmsy for five years"
	}
	return years >= needed, fmt.Sprintf(
		"as F was at or below the uncapped Fmsy in %d of the last five years, where %d must be",
		years, needed)
}
