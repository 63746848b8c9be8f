package dls

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// trigger returns the given one, zero if there is to be none, or else 1.4 times
// the lowest index.
func trigger(given float64, none bool, h History) (float64, error) {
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
	index := h.reference(h.Index)
	if index.Len() == 0 {
		return 0, check.Invalid("the index has no value in the ReferenceYears, %v", h.ReferenceYears)
	}
	lowest := slices.Min(index.Values)
	if lowest == 0 {
		return 0, check.Invalid("the lowest index is zero, which gives no trigger; set Trigger")
	}
	return 1.4 * lowest, nil
}

// finish applies the safeguard and the multiplier, and the stability clause
// unless the index is below its trigger.
func (w *worksheet) finish(last, trigger, multiplier float64) (Advice, error) {
	b := w.safeguard(w.mean("index", w.Index, 1, 0), trigger)
	w.times("m", multiplier, "the precautionary multiplier")
	if b == 1 {
		w.limit(last, 0.3, 0.2)
	}
	return w.done()
}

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
func (r RFB) Freeze(h History) (_ Rule, err error) {
	r.Trigger, err = trigger(r.Trigger, r.NoTrigger, h)
	return proven(r, h, err)
}

// Apply implements [Rule].
func (r RFB) Apply(h History) (Advice, error) {
	level, err := trigger(r.Trigger, r.NoTrigger, h)
	bothGiven := r.Multiplier != 0 && r.K != 0
	switch {
	case r.Multiplier != 0:
	case r.K > 0 && r.K < 0.2:
		r.Multiplier = 0.95
	case r.K > 0 && r.K < 0.32:
		r.Multiplier = 0.9
	default:
		err = cmp.Or(err, check.Invalid("K is %g; the rfb rule needs a Multiplier, or a K above 0 and below 0.32, beyond which ICES uses chr", r.K))
	}
	w := newWorksheet("rfb", h, err, check.Positive("Lref", r.Lref), check.Positive("Multiplier", r.Multiplier))
	w.unused(bothGiven, "K", "the Multiplier is given")
	last := w.times("A", w.lastAdvice(), "the last advice")
	w.trend(2, 3)
	w.lengthRatio(r.Lref)
	return w.finish(last, level, r.Multiplier)
}

// RB is ICES's rule A x r x b x m, for stocks with an index but no lengths. Its
// change limit is that of [RFB].
type RB struct {
	// Trigger is by default 1.4 times the lowest index, and Multiplier 0.5.
	Trigger, Multiplier float64
	// NoTrigger turns the safeguard b off.
	NoTrigger bool
}

// Freeze implements [Freezer].
func (r RB) Freeze(h History) (_ Rule, err error) {
	r.Trigger, err = trigger(r.Trigger, r.NoTrigger, h)
	return proven(r, h, err)
}

// Apply implements [Rule].
func (r RB) Apply(h History) (Advice, error) {
	level, err := trigger(r.Trigger, r.NoTrigger, h)
	w := newWorksheet("rb", h, err, check.Default("Multiplier", &r.Multiplier, 0.5, check.Positive))
	last := w.times("A", w.lastAdvice(), "the last advice")
	w.trend(2, 3)
	return w.finish(last, level, r.Multiplier)
}

// CHR is ICES's constant harvest rate rule I x HR x b x m (Fischer et al. 2022),
// for stocks whose growth rate is from 0.32 to 0.45. Its change limit is that of
// [RFB].
type CHR struct {
	// HarvestRate is given, or else is the mean of catch over index in the years
	// whose mean length was at least Lref.
	HarvestRate, Lref float64
	// Trigger is by default 1.4 times the lowest index, and Multiplier 0.5.
	Trigger, Multiplier float64
	// NoTrigger turns the safeguard b off.
	NoTrigger bool
}

// Freeze implements [Freezer].
func (r CHR) Freeze(h History) (Rule, error) {
	r, err := r.frozen(h)
	r.Lref = 0 // it has served
	return proven(r, h, err)
}

func (r CHR) frozen(h History) (_ CHR, err error) {
	if r.Trigger, err = trigger(r.Trigger, r.NoTrigger, h); err != nil || r.HarvestRate != 0 {
		return r, cmp.Or(err, check.Positive("HarvestRate", r.HarvestRate))
	}
	if err := check.Positive("Lref", r.Lref); err != nil {
		return r, err
	}
	r.HarvestRate, err = meanHarvestRate(h, "with a mean length of at least Lref", func(year int) bool {
		length, _ := h.MeanLength.At(year)
		return !edge.Below(length, r.Lref)
	})
	return r, err
}

// Apply implements [Rule].
func (r CHR) Apply(h History) (Advice, error) {
	rateGiven := r.HarvestRate != 0
	r, err := r.frozen(h)
	err = cmp.Or(err, check.Default("Multiplier", &r.Multiplier, 0.5, check.Positive))
	w := newWorksheet("chr", h, err)
	w.unused(rateGiven && r.Lref != 0, "Lref", "the HarvestRate is given")
	if n := h.MeanLength.Len(); n > 0 && !rateGiven {
		w.doubtUnits(h.MeanLength.Values[n-1] / r.Lref)
	}
	w.times("I", w.mean("index", h.Index, 1, 0), "the last index")
	w.times("HR", r.HarvestRate, "the target ratio of catch to index")
	return w.finish(w.lastAdvice(), r.Trigger, r.Multiplier)
}
