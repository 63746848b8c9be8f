package dls

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// LengthRule is the length-target rule of Geromont and Butterworth (2015), for stocks
// with catches and mean lengths but no index. With L the recent mean length, it advises
//
//	ReferenceCatch x (1 + (L - Limit) / (Target - Limit)) / 2
//
// at or above the Limit, and ReferenceCatch x (L / Limit)² / 2 below it. There is no
// limit on change.
//
// The default ReferenceCatch and Target come from the end of the history's
// ReferenceYears. They are meant to be set once: taken anew each year, they would
// follow the stock down. A Target holds only for mean lengths from the same Lc, so
// keep that too.
type LengthRule struct {
	// ReferenceCatch is the advice at the Target: by default the mean of five years.
	ReferenceCatch float64
	// Target is by default 1.05 times the mean length of ten years.
	Target float64
	// Limit is the length at which the advice is halved. By default it is 6/7 of the
	// Target, which with the default Target is 0.9 times that mean length.
	Limit float64
	// Years is how many of the latest are averaged for L: 5 by default.
	Years int
}

// The settings of the least cautious of the authors' rules, which DLMtool calls Ltarget1.
const (
	recentLengthYears    = 5
	referenceCatchYears  = 5
	referenceLengthYears = 10
	targetOverMeanLength = 1.05
	limitOverMeanLength  = 0.9
)

// Freeze implements [Freezer].
func (r LengthRule) Freeze(h History) (Rule, error) {
	if _, err := r.begin(h); err != nil {
		return nil, err
	}
	return ifApplicable(r, h)
}

// begin checks the settings and a history, fills in the defaults, and starts the advice.
func (r *LengthRule) begin(h History) (*worksheet, error) {
	if err := cmp.Or(
		h.validateSeries(),
		check.NonNegative("ReferenceCatch", r.ReferenceCatch),
		check.NonNegative("Target", r.Target),
		check.NonNegative("Limit", r.Limit),
		check.Count("Years", &r.Years, recentLengthYears, check.MaxYears),
	); err != nil {
		return nil, err
	}
	if h.MeanLength.Len() == 0 {
		return nil, check.Invalid("the history has no mean length")
	}
	w := &worksheet{History: History{Catch: h.Catch}, advice: blankAdvice("length")}
	if h.LastAdvice.IsDefined() {
		w.noteUnused("the last advice", "the rule starts from a reference catch")
	}
	if err := r.takeFromReferenceYears(w, h); err != nil {
		return nil, err
	}
	r.Limit = cmp.Or(r.Limit, r.Target*limitOverMeanLength/targetOverMeanLength)
	if r.Limit >= r.Target {
		return nil, check.Invalid("the Limit, %g, is not below the Target, %g", r.Limit, r.Target)
	}
	return w, nil
}

// takeFromReferenceYears sets the ReferenceCatch and the Target, unless they are given.
func (r *LengthRule) takeFromReferenceYears(w *worksheet, h History) error {
	if r.ReferenceCatch == 0 {
		catch, years, err := w.referenceMean("catch", h.inReferenceYears(h.Catch), referenceCatchYears)
		if err != nil {
			return err
		}
		if catch == 0 {
			return check.Invalid("the catch is zero in %v, which gives no reference catch; set ReferenceCatch", years)
		}
		r.ReferenceCatch = catch
		w.advice.Notes = w.advice.Notes.Merge(noteZeros("catch", h.Catch.Within(years)))
		w.note(fishref.NoteAssumed, "the reference catch is the mean of %v; keep it for later advice", years)
	}
	if r.Target == 0 {
		length, years, err := w.referenceMean("mean length", h.inReferenceYears(h.MeanLength), referenceLengthYears)
		if err != nil {
			return err
		}
		r.Target = targetOverMeanLength * length
		w.note(fishref.NoteAssumed, "the target length is %s, or %g times the mean of %v; keep it for later advice",
			format.Number(r.Target), targetOverMeanLength, years)
	}
	return nil
}

// Apply implements [Rule].
func (r LengthRule) Apply(h History) (Advice, error) {
	w, err := r.begin(h)
	if err != nil {
		return Advice{}, err
	}
	length, err := w.recentMean("mean length", h.MeanLength, r.Years)
	if err != nil {
		return Advice{}, err
	}
	w.noteOddUnits(length / r.Target)
	w.times("C", r.ReferenceCatch, "the reference catch")
	w.times("f", r.share(length), "the share of it at a recent mean length of "+format.Number(length))
	return w.result()
}

// share is 1 at the Target, and a half at the Limit, where its two parts meet.
func (r LengthRule) share(length float64) float64 {
	if length < r.Limit {
		ratio := length / r.Limit
		return ratio * ratio / 2
	}
	return (1 + (length-r.Limit)/(r.Target-r.Limit)) / 2
}
