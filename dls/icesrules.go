package dls

import (
	"slices"

	"github.com/fishref/fishref/internal/base/check"
)

// What the rfb, rb and chr rules share. The sizes are ICES's.
const (
	// triggerOverLowest turns the lowest index into the trigger of the safeguard.
	triggerOverLowest = 1.4
	// The stability clause holds the advice within these fractions of the last.
	greatestCut  = 0.3
	greatestRise = 0.2
	// defaultMultiplier is the m of rb and chr.
	defaultMultiplier = 0.5
)

// indexTrigger checks a history, and returns the given trigger, zero if there is to
// be none, or else the one that the lowest index sets.
func indexTrigger(h History, given float64, none bool) (float64, error) {
	if err := h.validate(); err != nil {
		return 0, err
	}
	switch {
	case none && given != 0:
		return 0, check.Invalid("both Trigger and NoTrigger are set")
	case none:
		return 0, nil
	case given != 0:
		return given, check.Positive("Trigger", given)
	}
	index := h.inReferenceYears(h.Index)
	if index.Len() == 0 {
		return 0, check.Invalid("the index has no value in the ReferenceYears, %v", h.ReferenceYears)
	}
	lowest := slices.Min(index.Values)
	if lowest == 0 {
		return 0, check.Invalid("the lowest index is zero, which gives no trigger; set Trigger")
	}
	return triggerOverLowest * lowest, nil
}

// finishICES ends each of the three rules. It multiplies by b and m, and applies the
// stability clause unless the index is below its trigger.
func (w *worksheet) finishICES(lastAdvice, trigger, multiplier float64) (Advice, error) {
	index, err := w.latest("index", w.Index)
	if err != nil {
		return Advice{}, err
	}
	b := w.timesSafeguard(index, trigger)
	w.times("m", multiplier, "the precautionary multiplier")
	if b == 1 {
		w.limitChange(lastAdvice, greatestCut, greatestRise)
	}
	return w.result()
}
