package ices

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// Beyond these thresholds a result gets a note. They change no point.
const (
	lowBlimOverB0  = 0.05
	highBlimOverB0 = 0.5
	farBmsy        = 1.5 // times the highest SSB seen
	manyFlatCurves = 0.1 // as a share of the draws
)

// reviewPoints notes what a reviewer would ask about the table.
func reviewPoints(p Points) fishref.Notes {
	var notes fishref.Notes
	fpa := p.Fpa.Value.Or(0)
	if flim, ok := p.Flim.Value.Get(); ok && fpa > flim {
		notes = notes.With(fishref.NoteInconsistent, "Fpa, %s, is above Flim, %s: "+
			"Fp.05 has the advice rule's protection and its own curves, and Flim has neither", Round(fpa), Round(flim))
	}
	share, ok := p.BlimOverB0.Value.Get()
	switch {
	case ok && share < lowBlimOverB0:
		notes = notes.With(fishref.NoteExtrapolation,
			"Blim is only %.1f%% of B0: either it is low, or B0 lies far beyond the data", 100*share)
	case ok && share > highBlimOverB0:
		notes = notes.With(fishref.NoteInconsistent,
			"Blim is %.0f%% of B0, which leaves little room for a fishery", 100*share)
	}
	return notes
}

// reviewOrder notes points that stand the wrong way round, as only given ones can.
func reviewOrder(p Points) (notes fishref.Notes) {
	ordered := func(lowName string, low Point, highName string, high Point) {
		if edge.Above(low.Value.Or(0), high.Value.Or(math.Inf(1))) {
			notes = notes.With(fishref.NoteInconsistent, "%s, %s, is above %s, %s",
				lowName, format.Number(low.Value.Or(0)), highName, format.Number(high.Value.Or(0)))
		}
	}
	ordered("Blim", p.Blim, "Bpa", p.Bpa)
	ordered("Bpa", p.Bpa, "MSY Btrigger", p.MSYBtrigger)
	ordered("Fmsy", p.Fmsy, "Fpa", p.Fpa)
	ordered("Fmsy lower", p.FmsyLower, "Fmsy", p.Fmsy)
	ordered("Fmsy", p.Fmsy, "Fmsy upper", p.FmsyUpper)
	return notes
}

// reviewTriggerTest notes a B5 that was allowed by an F which the capped Fmsy does not allow.
// The cap depends on the trigger, so the test cannot use it.
func reviewTriggerTest(p Points, history stock.Summary, o *Options) (notes fishref.Notes) {
	fmsy := p.Fmsy.Value
	isRaised := o.Btrigger == 0 && o.Trigger.usesB5() && p.MSYBtrigger.Value != p.Bpa.Value
	passes, _ := triggerCase{history: history, fmsy: fmsy}.testF(o.Trigger.yearsAtFmsy())
	if !isRaised || passes || fmsy == p.FmsyUncapped.Value {
		return nil
	}
	return notes.With(fishref.NoteInconsistent,
		"MSY Btrigger is above Bpa because past F is held against the uncapped Fmsy, %s; against the capped one, "+
			"%s, it would be Bpa", roundValue(p.FmsyUncapped.Value), roundValue(fmsy))
}

// reviewBmsy notes a median SSB at Fmsy that lies far beyond the data.
func reviewBmsy(bmsy fishref.Value, observed fishref.Series) fishref.Notes {
	var notes fishref.Notes
	highest := slices.Max(observed.Values)
	if ssb, ok := bmsy.Get(); ok && ssb > farBmsy*highest {
		notes = notes.With(fishref.NoteExtrapolation,
			"median SSB at Fmsy, %s, is %.1f times the highest seen, so Fmsy rests on the curves beyond the data",
			format.Number(ssb), ssb/highest)
	}
	return notes
}

// reviewDraws notes curves that recruit as well from a handful of spawners as
// from many.
func reviewDraws(draws []srr.Draw) fishref.Notes {
	flat := 0
	for _, d := range draws {
		if c, ok := d.Curve.(srr.BevertonHolt); ok && c.InverseSlope == 0 {
			flat++
		}
	}
	var notes fishref.Notes
	if share := float64(flat) / float64(len(draws)); share > manyFlatCurves {
		notes = notes.With(fishref.NoteBoundary, "in %.0f%% of the draws recruitment does not fall at any SSB, "+
			"which may understate risk; compare with BreakAtBlim", 100*share)
	}
	return notes
}
