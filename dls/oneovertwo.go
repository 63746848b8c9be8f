package dls

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// OneOverTwo is ICES's rule for short-lived stocks: the last advice times the last
// index over the mean of the two before it. That is held within 80% of the last
// advice, and then multiplied by b = min(1, index / Trigger).
//
// The limit, the default trigger and the order of the steps have not been checked
// against ICES's guidance, nor the rule against another tool.
type OneOverTwo struct {
	// ChangeLimit is a fraction: 0.8 by default.
	ChangeLimit float64
	// Trigger is by default the 5th percentile of a lognormal that is fitted to the
	// index: its geometric mean times exp(-1.645 sd), with the sd of its logs.
	Trigger float64
	// NoTrigger turns the safeguard b off.
	NoTrigger bool
}

// shortLivedChangeLimit is wide, since such a stock can halve or double in a year.
const shortLivedChangeLimit = 0.8

// Freeze implements [Freezer].
func (r OneOverTwo) Freeze(h History) (Rule, error) {
	trigger, err := r.trigger(h)
	if err != nil {
		return nil, err
	}
	r.Trigger = trigger
	return ifApplicable(r, h)
}

// trigger checks a history, and returns the given trigger, zero if there is to be
// none, or else the one that the spread of the index sets.
func (r OneOverTwo) trigger(h History) (float64, error) {
	const (
		z95        = 1.645
		leastYears = 2 // for a standard deviation
	)
	if r.Trigger != 0 || r.NoTrigger {
		return indexTrigger(h, r.Trigger, r.NoTrigger)
	}
	if err := h.validate(); err != nil {
		return 0, err
	}
	index := h.inReferenceYears(h.Index)
	if index.Len() < leastYears {
		return 0, check.Invalid("the trigger needs %d reference years of the index, and there are %d; set Trigger",
			leastYears, index.Len())
	}
	if i := slices.Index(index.Values, 0); i >= 0 {
		return 0, check.Invalid("the index is zero in %d, which gives no trigger; set Trigger", index.Years[i])
	}
	mean, sd := stat.MeanStdDev(stats.Map(index.Values, math.Log), nil)
	return math.Exp(mean - z95*sd), nil
}

// Apply implements [Rule].
func (r OneOverTwo) Apply(h History) (Advice, error) {
	const (
		recent  = 1
		earlier = 2
	)
	trigger, err := r.trigger(h)
	if err != nil {
		return Advice{}, err
	}
	if err := check.Default("ChangeLimit", &r.ChangeLimit, shortLivedChangeLimit, check.Positive); err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet("one-over-two", h)
	if err != nil {
		return Advice{}, err
	}
	if trigger != r.Trigger {
		w.note(fishref.NoteAssumed, "the trigger is %s, the lognormal 5th percentile of the index in %v",
			format.Number(trigger), h.inReferenceYears(h.Index).Span())
	}

	// A x r, within the limit.
	lastAdvice, err := w.timesLastAdvice()
	if err != nil {
		return Advice{}, err
	}
	if _, err := w.timesTrend(recent, earlier); err != nil {
		return Advice{}, err
	}
	w.limitChange(lastAdvice, r.ChangeLimit, r.ChangeLimit)
	limited := w.advice.Catch

	// The safeguard comes last, so that it can cut by more than the limit.
	index, err := w.latest("index", h.Index)
	if err != nil {
		return Advice{}, err
	}
	b := w.timesSafeguard(index, trigger)
	w.advice.Catch = limited * b
	return w.result()
}
