package dls

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
)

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
	trigger, err := indexTrigger(h, r.Trigger, r.NoTrigger)
	if err != nil {
		return nil, err
	}
	harvestRate, err := r.harvestRate(h)
	if err != nil {
		return nil, err
	}
	r.Trigger = trigger
	r.HarvestRate = harvestRate
	r.Lref = 0 // or Apply would note it as unused
	return ifApplicable(r, h)
}

// harvestRate returns the given one, or else the mean of the years in which the
// lengths show no overfishing.
func (r CHR) harvestRate(h History) (float64, error) {
	if r.HarvestRate != 0 {
		return r.HarvestRate, check.Positive("HarvestRate", r.HarvestRate)
	}
	if err := check.Positive("Lref", r.Lref); err != nil {
		return 0, err
	}
	return meanHarvestRate(h, "with a mean length of at least Lref", r.isSoundIn(h))
}

// isSoundIn returns a test of whether a year's lengths show no overfishing.
func (r CHR) isSoundIn(h History) func(year int) bool {
	return func(year int) bool {
		length, known := h.MeanLength.At(year)
		return known && !edge.Below(length, r.Lref)
	}
}

// noteSingleYears notes a reference value that rests on one year. Having no trend to
// find, this rule can run on so little.
func (r CHR) noteSingleYears(w *worksheet) {
	if r.HarvestRate == 0 && len(harvestRates(w.History, r.isSoundIn(w.History))) == 1 {
		w.note(fishref.NoteUninformative, "the target harvest rate is that of only one year")
	}
	if r.Trigger == 0 && !r.NoTrigger && w.inReferenceYears(w.Index).Len() == 1 {
		w.note(fishref.NoteUninformative, "the trigger is set by only one year of the index")
	}
}

// Apply implements [Rule].
func (r CHR) Apply(h History) (Advice, error) {
	trigger, err := indexTrigger(h, r.Trigger, r.NoTrigger)
	if err != nil {
		return Advice{}, err
	}
	harvestRate, err := r.harvestRate(h)
	if err != nil {
		return Advice{}, err
	}
	if err := check.Default("Multiplier", &r.Multiplier, defaultMultiplier, check.Positive); err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet("chr", h)
	if err != nil {
		return Advice{}, err
	}
	r.noteSingleYears(w)
	rateGiven := r.HarvestRate != 0
	if rateGiven && r.Lref != 0 {
		w.noteUnused("Lref", "the HarvestRate is given")
	}
	if lengths := h.MeanLength.Values; !rateGiven && len(lengths) > 0 {
		w.noteOddUnits(lengths[len(lengths)-1] / r.Lref)
	}

	// I x HR, and then b x m. The last advice serves only the stability clause.
	index, err := w.latest("index", h.Index)
	if err != nil {
		return Advice{}, err
	}
	w.times("I", index, "the last index")
	w.times("HR", harvestRate, "the target ratio of catch to index")
	lastAdvice, err := w.lastAdvice()
	if err != nil {
		return Advice{}, err
	}
	return w.finishICES(lastAdvice, trigger, r.Multiplier)
}
