package dls

import (
	"cmp"

	"github.com/fishref/fishref/internal/base/check"
)

// RFB is ICES's rule A x r x f x b x m (Fischer et al. 2020), for stocks with an
// index and lengths. While the index is at or above its trigger, the advice is
// held within -30% and +20% of the last.
type RFB struct {
	// Lref is the reference length; see [Lref].
	Lref float64
	// K is the von Bertalanffy growth rate. It sets Multiplier, unless that is
	// given: 0.95 below 0.2, and 0.9 below 0.32.
	K, Multiplier float64
	// Trigger is by default 1.4 times the lowest index.
	Trigger float64
	// NoTrigger turns the safeguard b off.
	NoTrigger bool
}

// Freeze implements [Freezer].
func (r RFB) Freeze(h History) (Rule, error) {
	trigger, err := indexTrigger(h, r.Trigger, r.NoTrigger)
	if err != nil {
		return nil, err
	}
	r.Trigger = trigger
	return ifApplicable(r, h)
}

// Apply implements [Rule].
func (r RFB) Apply(h History) (Advice, error) {
	trigger, err := indexTrigger(h, r.Trigger, r.NoTrigger)
	if err != nil {
		return Advice{}, err
	}
	multiplier, err := r.multiplier()
	if err != nil {
		return Advice{}, err
	}
	if err := cmp.Or(
		check.Positive("Lref", r.Lref),
		check.Positive("Multiplier", multiplier),
	); err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet("rfb", h)
	if err != nil {
		return Advice{}, err
	}
	if r.Multiplier != 0 && r.K != 0 {
		w.noteUnused("K", "the Multiplier is given")
	}

	// A x r x f, and then b x m.
	lastAdvice, err := w.timesLastAdvice()
	if err != nil {
		return Advice{}, err
	}
	if _, err := w.timesTrend(recentYears, earlierYears); err != nil {
		return Advice{}, err
	}
	if err := w.timesLengthRatio(r.Lref); err != nil {
		return Advice{}, err
	}
	return w.finishICES(lastAdvice, trigger, multiplier)
}

// ICES's two classes of growth for the rfb rule: the K below which each lies, and
// its multiplier.
const (
	slowGrowthK            = 0.2
	slowGrowthMultiplier   = 0.95
	mediumGrowthK          = 0.32
	mediumGrowthMultiplier = 0.9
)

// multiplier returns the given m, or else that of the growth rate.
func (r RFB) multiplier() (float64, error) {
	switch {
	case r.Multiplier != 0:
		return r.Multiplier, nil
	case r.K > 0 && r.K < slowGrowthK:
		return slowGrowthMultiplier, nil
	case r.K > 0 && r.K < mediumGrowthK:
		return mediumGrowthMultiplier, nil
	default:
		return 0, check.Invalid(
			"K is %g; the rfb rule needs a Multiplier, or a K above 0 and below %g, beyond which ICES uses chr",
			r.K, mediumGrowthK)
	}
}
