package dls

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// FproxyRule advises min(1, U / Trigger) x Target x U, where U predicts next
// year's index and Target is a ratio of catch to index (ICES 2013).
type FproxyRule struct {
	// Target is given, or else is the mean of catch over index in TargetYears.
	Target      float64
	TargetYears fishref.Range
	// Trigger may be zero, for none.
	Trigger float64
	// Years is how many of the latest are averaged for U: 1 by default.
	Years int
}

// Freeze implements [Freezer].
func (r FproxyRule) Freeze(h History) (Rule, error) {
	target, err := r.target(h)
	if err != nil {
		return nil, err
	}
	r.Target = target
	r.TargetYears = fishref.Range{} // or Apply would note them as unused
	return ifApplicable(r, h)
}

// target returns the given ratio of catch to index, or else that of TargetYears.
func (r FproxyRule) target(h History) (float64, error) {
	if r.Target != 0 {
		return r.Target, check.Positive("Target", r.Target)
	}
	if r.TargetYears.IsZero() {
		return 0, check.Invalid("the Fproxy rule needs a Target or TargetYears")
	}
	return meanHarvestRate(h, "in "+r.TargetYears.String(), r.TargetYears.Contains)
}

// Apply implements [Rule].
func (r FproxyRule) Apply(h History) (Advice, error) {
	target, err := r.target(h)
	if err != nil {
		return Advice{}, err
	}
	if err := cmp.Or(
		check.NonNegative("Trigger", r.Trigger),
		check.Count("Years", &r.Years, 1, check.MaxYears),
	); err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet("Fproxy", h)
	if err != nil {
		return Advice{}, err
	}
	r.noteSettings(w)

	// U x Fproxy x b.
	index, err := w.recentMean("index", h.Index, r.Years)
	if err != nil {
		return Advice{}, err
	}
	w.times("U", index, "the predicted index")
	w.times("Fproxy", target, "the target ratio of catch to index")
	w.timesSafeguard(index, r.Trigger)
	return w.result()
}

// noteSettings notes what was given and is not used, in whole or in part.
func (r FproxyRule) noteSettings(w *worksheet) {
	targetGiven := r.Target != 0
	if targetGiven && !r.TargetYears.IsZero() {
		w.noteUnused("TargetYears", "the Target is given")
	}
	if w.LastAdvice.IsDefined() {
		w.noteUnused("the last advice", "the rule starts from the index")
	}
	if targetGiven {
		return
	}
	known := len(harvestRates(w.History, r.TargetYears.Contains))
	if known < r.TargetYears.Len() {
		w.note(fishref.NoteLeftOut, "only %d of the target years %v have both a catch and an index",
			known, r.TargetYears)
	}
}
