package dls

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// IndexRule is the x-over-y rule of ICES category 3 (ICES 2012): the last advice
// times the trend in the index. The change limit comes first and then the buffer,
// so by default advice can fall to 0.64 of the last.
type IndexRule struct {
	// Recent and Earlier are the two spans of years: 2 and 3 by default.
	Recent, Earlier int
	// ChangeLimit is a fraction: 0.2 by default. NoLimit turns it off.
	ChangeLimit float64
	NoLimit     bool
	// Buffer takes off 20%, unless the trend is above BufferWaived, if that is set.
	Buffer       bool
	BufferWaived float64
	// FromCatch starts from the mean catch of the last three years, even where
	// there is earlier advice.
	FromCatch bool
}

// The fractions of ICES (2012).
const (
	defaultChangeLimit  = 0.2
	precautionaryBuffer = 0.2
)

// resolve checks the settings, and fills in the defaults.
func (r *IndexRule) resolve() error {
	return cmp.Or(
		check.Count("Recent", &r.Recent, recentYears, check.MaxYears),
		check.Count("Earlier", &r.Earlier, earlierYears, check.MaxYears),
		check.Default("ChangeLimit", &r.ChangeLimit, defaultChangeLimit, check.Positive),
		check.NonNegative("BufferWaived", r.BufferWaived),
	)
}

// Apply implements [Rule].
func (r IndexRule) Apply(h History) (Advice, error) {
	limitGiven := r.ChangeLimit != 0
	if err := r.resolve(); err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet("index", h)
	if err != nil {
		return Advice{}, err
	}
	if limitGiven && r.NoLimit {
		w.noteUnused("ChangeLimit", "NoLimit is set")
	}
	if r.BufferWaived != 0 && !r.Buffer {
		w.noteUnused("BufferWaived", "there is no Buffer")
	}

	// A x r, or C x r.
	base, err := r.timesBase(w)
	if err != nil {
		return Advice{}, err
	}
	trend, err := w.timesTrend(r.Recent, r.Earlier)
	if err != nil {
		return Advice{}, err
	}

	// The change limit, and then the buffer.
	if !r.NoLimit {
		w.limitChange(base, r.ChangeLimit, r.ChangeLimit)
	}
	waived := r.BufferWaived != 0 && edge.Above(trend, r.BufferWaived)
	if r.Buffer && !waived {
		w.advice.Catch *= 1 - precautionaryBuffer
		w.note(fishref.NoteCapped, "the precautionary buffer takes off 20%%")
	}
	return w.result()
}

// timesBase multiplies by the catch or the advice that the rule starts from, and
// returns it.
func (r IndexRule) timesBase(w *worksheet) (float64, error) {
	if !r.FromCatch {
		return w.timesLastAdvice()
	}
	if w.LastAdvice.IsDefined() {
		w.noteUnused("the last advice", "the rule starts from the catch")
	}
	catch, err := w.recentMean("catch", w.Catch, catchYears)
	if err != nil {
		return 0, err
	}
	w.timesCatch(catch, "the mean catch of the last three years")
	return catch, nil
}
