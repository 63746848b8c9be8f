package dls

import (
	"github.com/fishref/fishref/internal/base/check"
)

// RB is ICES's rule A x r x b x m, for stocks with an index but no lengths. Its
// change limit is that of [RFB].
type RB struct {
	// Trigger is by default 1.4 times the lowest index, and Multiplier 0.5.
	Trigger, Multiplier float64
	// NoTrigger turns the safeguard b off.
	NoTrigger bool
}

// Freeze implements [Freezer].
func (r RB) Freeze(h History) (Rule, error) {
	trigger, err := indexTrigger(h, r.Trigger, r.NoTrigger)
	if err != nil {
		return nil, err
	}
	r.Trigger = trigger
	return ifApplicable(r, h)
}

// Apply implements [Rule].
func (r RB) Apply(h History) (Advice, error) {
	trigger, err := indexTrigger(h, r.Trigger, r.NoTrigger)
	if err != nil {
		return Advice{}, err
	}
	if err := check.Default("Multiplier", &r.Multiplier, defaultMultiplier, check.Positive); err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet("rb", h)
	if err != nil {
		return Advice{}, err
	}

	// A x r, and then b x m.
	lastAdvice, err := w.timesLastAdvice()
	if err != nil {
		return Advice{}, err
	}
	if _, err := w.timesTrend(recentYears, earlierYears); err != nil {
		return Advice{}, err
	}
	return w.finishICES(lastAdvice, trigger, r.Multiplier)
}
