package dls

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// LeafRule is NAFO's [hcr.Leaf] for a stock that has only catches and an index. The
// last index stands for biomass, and the ratio of catch to index for F.
type LeafRule struct {
	// Target is the ratio of catch to index in the healthy zone. Limit and Trigger
	// are Blim and Btrigger, in the units of the index.
	Target, Limit, Trigger float64
	// MSYYears are years in which the stock is judged to have been at Bmsy, and fished
	// at Fmsy. Their means give any of the three that is not set, by [hcr.NAFOLeaf].
	MSYYears fishref.Range
	// Midpoint is as in [hcr.Leaf].
	Midpoint float64
}

// Freeze implements [Freezer].
func (r LeafRule) Freeze(h History) (Rule, error) {
	leaf, err := r.Leaf(h)
	if err != nil {
		return nil, err
	}
	frozen := LeafRule{Target: leaf.Ftarget, Limit: leaf.Blim, Trigger: leaf.Btrigger, Midpoint: leaf.Midpoint}
	return ifApplicable(frozen, h)
}

func (r LeafRule) isComplete() bool { return r.Target != 0 && r.Limit != 0 && r.Trigger != 0 }

// Leaf returns the leaf that the rule follows, whose At method gives the zone of any index.
func (r LeafRule) Leaf(h History) (hcr.Leaf, error) {
	if err := cmp.Or(
		h.validate(),
		check.NonNegative("Target", r.Target),
		check.NonNegative("Limit", r.Limit),
		check.NonNegative("Trigger", r.Trigger),
		check.Default("Midpoint", &r.Midpoint, hcr.LeafMiddle, check.Probability),
	); err != nil {
		return hcr.Leaf{}, err
	}
	usual, err := r.usualLeaf(h)
	if err != nil {
		return hcr.Leaf{}, err
	}
	leaf := hcr.Leaf{
		Ftarget:  cmp.Or(r.Target, usual.Ftarget),
		Blim:     cmp.Or(r.Limit, usual.Blim),
		Btrigger: cmp.Or(r.Trigger, usual.Btrigger),
		Midpoint: r.Midpoint,
	}
	if leaf.Btrigger <= leaf.Blim {
		return hcr.Leaf{}, check.Invalid("the Trigger, %g, is not above the Limit, %g", leaf.Btrigger, leaf.Blim)
	}
	return leaf, nil
}

// usualLeaf returns the leaf that MSYYears set, or nothing if it is not needed.
func (r LeafRule) usualLeaf(h History) (hcr.Leaf, error) {
	if r.isComplete() {
		return hcr.Leaf{}, nil
	}
	if r.MSYYears.IsZero() {
		return hcr.Leaf{}, check.Invalid("the leaf rule needs MSYYears, or else a Target, a Limit and a Trigger")
	}
	index := h.inReferenceYears(h.Index).Within(r.MSYYears)
	if index.Len() == 0 {
		return hcr.Leaf{}, check.Invalid("the index has no value in %v", r.MSYYears)
	}
	bmsy := stats.Mean(index.Values)
	if r.Target != 0 {
		return hcr.NAFOLeaf(0, bmsy), nil
	}
	fmsy, err := meanHarvestRate(h, "in "+r.MSYYears.String(), r.MSYYears.Contains)
	if err != nil {
		return hcr.Leaf{}, err
	}
	if fmsy == 0 {
		return hcr.Leaf{}, check.Invalid("the catch is zero in %v, which gives no Target", r.MSYYears)
	}
	return hcr.NAFOLeaf(fmsy, bmsy), check.Finite("catch over index in "+r.MSYYears.String(), fmsy)
}

// Apply implements [Rule].
func (r LeafRule) Apply(h History) (Advice, error) {
	leaf, err := r.Leaf(h)
	if err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet("leaf", h)
	if err != nil {
		return Advice{}, err
	}
	r.noteSettings(w, leaf)

	// I x Ftarget x b.
	index, err := w.latest("index", h.Index)
	if err != nil {
		return Advice{}, err
	}
	rate, zone, err := leaf.At(index)
	if err != nil {
		return Advice{}, err
	}
	w.times("I", index, "the last index")
	w.times("Ftarget", leaf.Ftarget, "the target ratio of catch to index")
	w.times("b", rate/leaf.Ftarget, "the share of it that the leaf allows, in the "+string(zone)+" zone")
	return w.result()
}

// noteSettings notes what was taken from the data, and what was given in vain.
func (r LeafRule) noteSettings(w *worksheet, leaf hcr.Leaf) {
	if w.LastAdvice.IsDefined() {
		w.noteUnused("the last advice", "the rule starts from the index")
	}
	if r.isComplete() {
		if !r.MSYYears.IsZero() {
			w.noteUnused("MSYYears", "the Target, the Limit and the Trigger are given")
		}
		return
	}
	w.note(fishref.NoteAssumed, "the stock is taken to have been at MSY in %v; the limit is %s and the trigger %s",
		r.MSYYears, format.Number(leaf.Blim), format.Number(leaf.Btrigger))
	known := w.inReferenceYears(w.Index).Within(r.MSYYears).Len()
	if r.Target == 0 {
		known = len(harvestRates(w.History, r.MSYYears.Contains))
	}
	if known < r.MSYYears.Len() {
		w.note(fishref.NoteLeftOut, "only %d of the years at MSY, %v, have usable data", known, r.MSYYears)
	}
}
