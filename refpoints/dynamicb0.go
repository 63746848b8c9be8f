package refpoints

import (
	"cmp"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// DynamicOptions are the settings of [DynamicB0].
type DynamicOptions struct {
	// PriorFishing is F at age before the first year, as a multiple of that year's: 1 by
	// default. Zero says that the stock was unfished until then.
	PriorFishing fishref.Value `json:"prior_fishing"`
	// ExtraLag adds years between spawning and the first age, as in the curve's pairs.
	ExtraLag int `json:"extra_lag"`
}

// Dynamic is the result of [DynamicB0]. Each SSB is at spawning time.
type Dynamic struct {
	// SSB is that of the given numbers, and B0 what it would have been with no fishing.
	SSB fishref.Series `json:"ssb"`
	B0  fishref.Series `json:"b0"`
	// Depletion is SSB / B0.
	Depletion fishref.Series `json:"depletion"`
	// B0FromFirstYear undoes no fishing before the first year. Where it is far from B0,
	// that rests on PriorFishing more than on the assessment.
	B0FromFirstYear fishref.Series `json:"b0_from_first_year"`
	// Recruits are those of the unfished stock.
	Recruits fishref.Series `json:"recruits"`
	Settings DynamicOptions `json:"settings"`
	Notes    fishref.Notes  `json:"notes"`
}

// DynamicB0 runs a stock's history again with no fishing. With a nil curve
// the recruits are as estimated. With a curve each keeps its deviation, and so
// is multiplied by R(unfished SSB) / R(SSB) of the year that spawned it.
//
// The years must have no gaps, and need no Fbar ages or catch weights. Years at either
// end that lack N are left out, with a note. Where N departs from the survivors of the
// year before, as in a state-space model, the unfished stock has those departures too.
func DynamicB0(years []perrecruit.Year, c srr.Curve, o DynamicOptions) (Dynamic, error) {
	if err := cmp.Or(
		checkYears(years),
		check.DefaultValue("PriorFishing", &o.PriorFishing, 1, check.NonNegative),
		check.Between("ExtraLag", o.ExtraLag, 0, check.MaxAges),
	); err != nil {
		return Dynamic{}, err
	}
	years, notes, err := withNumbers(years)
	if err != nil {
		return Dynamic{}, err
	}
	if c == nil && o.ExtraLag > 0 {
		notes = notes.With(fishref.NoteLeftOut, "ExtraLag does not move dynamic B0, as it has no curve")
	}

	h := newHistory(years, c, o.ExtraLag)
	run, err := h.unfished(o.PriorFishing.Or(1))
	if err != nil {
		return Dynamic{}, err
	}
	fromFirstYear, err := h.unfished(0)
	if err != nil {
		return Dynamic{}, err
	}
	depletion := make([]float64, len(years))
	for i, b0 := range run.ssb {
		depletion[i] = h.ssb[i] / b0 // which leaves a gap if there are no spawners at all
	}

	first := years[0].Year
	d := Dynamic{
		SSB:             fishref.NewSeries(first, h.ssb),
		B0:              fishref.NewSeries(first, run.ssb),
		Depletion:       fishref.NewSeries(first, depletion),
		B0FromFirstYear: fishref.NewSeries(first, fromFirstYear.ssb),
		Recruits:        fishref.NewSeries(first, run.recruits),
		Settings:        o,
		Notes:           notes.Merge(h.review(run, fromFirstYear)),
	}
	if err := cmp.Or(d.B0.Validate(), d.Depletion.Validate(), d.Recruits.Validate()); err != nil {
		return Dynamic{}, check.In("dynamic B0", err)
	}
	return d, nil
}

// withNumbers trims the years at either end that have no N, and checks the rest.
func withNumbers(years []perrecruit.Year) ([]perrecruit.Year, fishref.Notes, error) {
	var counted []perrecruit.Year
	var lacking []int
	for _, y := range years {
		if len(y.N) == 0 {
			lacking = append(lacking, y.Year)
			continue
		}
		if err := checkAtAge("N", y.N, y.Schedule, check.NonNegative); err != nil {
			return nil, nil, check.In(fmt.Sprint("in ", y.Year), err)
		}
		if len(y.N) == 1 {
			return nil, nil, check.Invalid("dynamic B0 needs two ages or more, and %d has one", y.Year)
		}
		if n := len(counted); n > 0 && counted[n-1].Year != y.Year-1 {
			return nil, nil, check.Invalid(
				"dynamic B0 cannot follow the cohorts through %d, which lacks N or F; choose years with no gap",
				counted[n-1].Year+1)
		}
		counted = append(counted, y)
	}
	if len(counted) == 0 {
		return nil, nil, check.Invalid("dynamic B0 needs N at age, and no year has it")
	}
	var notes fishref.Notes
	if len(lacking) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "N is missing in %s, which is left out of dynamic B0",
			format.Years(lacking))
	}
	return counted, notes, nil
}
