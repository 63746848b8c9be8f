package ices

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// An AdviceSheet is the result of [CatchScenarios].
type AdviceSheet struct {
	Stock string `json:"stock"`
	// Year is the advice year.
	Year int `json:"year"`
	// Scenarios has the advice rule first.
	Scenarios   []Scenario   `json:"scenarios"`
	Assumptions []Assumption `json:"assumptions"`
	// Start is where the forecast sets out. With Settings.Intermediate, it gives a
	// projection or a rebuilding plan the same intermediate year.
	Start risk.Start `json:"start"`
	// Schedule is the mean of the chosen years. Change a clone of it to make one of
	// the options' Schedules.
	Schedule perrecruit.Schedule `json:"schedule"`
	Settings ScenarioOptions     `json:"settings"`
	Notes    fishref.Notes       `json:"notes"`
}

// Given returns a point of known value, for filling in [Points] from a publication.
func Given(value float64) Point { return givenPoint(value) }

// CatchScenarios gives the catch scenarios of an advice sheet, and what they assume.
// The points are those of [Derive], or are [Given]; any may be left out.
//
// The forecast is deterministic. Its first row is the advice rule, F = Fmsy x
// min(1, SSB / MSY Btrigger), with the SSB that this F leaves at spawning time in
// the advice year. If that is below Blim, F is cut further if need be, to that which
// brings SSB to Blim in the year after, or to zero if none does.
//
// A row that needs a missing point, or whose target no F can meet, is undefined, and
// the rest go on. An intermediate year that cannot be is a [fishref.ErrUndefined].
func CatchScenarios(s stock.Stock, p Points, o ScenarioOptions) (AdviceSheet, error) {
	if err := o.resolve(); err != nil {
		return AdviceSheet{}, err
	}
	if err := validateAdvicePoints(p); err != nil {
		return AdviceSheet{}, err
	}
	history, err := s.History()
	if err != nil {
		return AdviceSheet{}, err
	}

	// What the forecast sets out from, and what it assumes of the years to come.
	outset, err := setOut(s, o)
	if err != nil {
		return AdviceSheet{}, err
	}
	o.AdviceYear = outset.adviceYear
	o.Intermediate = outset.intermediate
	mean, err := meanScheduleOf(s, outset.start.Year-1, o)
	if err != nil {
		return AdviceSheet{}, err
	}
	o.Years = mean.years
	o.SelectivityYears = mean.selectivityYears
	recruits, err := meanRecruitsOf(s, history, outset.start, o)
	if err != nil {
		return AdviceSheet{}, err
	}
	o.RecruitmentYears = recruits.years
	f := forecaster{
		schedule: mean.schedule,
		recruits: srr.Constant{Recruits: recruits.mean},
		start:    recruits.into(outset.start, o.Recruits),
		options:  o,
	}

	// The intermediate year, and then the advice year in each scenario.
	unfished, err := f.run(fishAt(0))
	if err != nil {
		return AdviceSheet{}, err
	}
	if err := requireMet(unfished.Intermediate); err != nil {
		return AdviceSheet{}, err
	}
	scenarios, err := f.scenarios(p, unfished.Intermediate)
	if err != nil {
		return AdviceSheet{}, err
	}
	assumptions, err := f.assumptions(unfished)
	if err != nil {
		return AdviceSheet{}, err
	}

	o.Schedules = unfished.Settings.Schedules // they are the forecast's own copies
	o.Recruits = unfished.Settings.Recruits
	return AdviceSheet{
		Stock:       s.Name,
		Year:        o.AdviceYear,
		Scenarios:   scenarios,
		Assumptions: assumptions,
		Start:       f.start,
		Schedule:    f.schedule,
		Settings:    o,
		Notes: mergeNotes(
			nil, // so that the stock's own notes are copied
			s.Notes,
			outset.notes,
			mean.notes,
			recruits.notes,
			reviewOrder(p),
			reviewSchedule(f.schedule),
			reviewIntermediate(history, f.start.F, unfished.Intermediate),
			reviewAdvice(scenarios[0], p.Blim.Value, o.AdviceYear),
		),
	}, nil
}

// validateAdvicePoints checks the points that the rows use, which may be typed by hand.
func validateAdvicePoints(p Points) error {
	for _, named := range []struct {
		name  string
		point Point
		test  check.Test
	}{
		{name: "Blim", point: p.Blim, test: check.Positive},
		{name: "Bpa", point: p.Bpa, test: check.Positive},
		{name: "MSYBtrigger", point: p.MSYBtrigger, test: check.Positive},
		{name: "Fmsy", point: p.Fmsy, test: check.NonNegative},
		{name: "FmsyLower", point: p.FmsyLower, test: check.NonNegative},
		{name: "FmsyUpper", point: p.FmsyUpper, test: check.NonNegative},
		{name: "Fpa", point: p.Fpa, test: check.NonNegative},
		{name: "Flim", point: p.Flim, test: check.NonNegative},
	} {
		x, isDefined := named.point.Value.Get()
		if !isDefined {
			continue
		}
		if err := named.test(named.name, x); err != nil {
			return err
		}
	}
	return nil
}
