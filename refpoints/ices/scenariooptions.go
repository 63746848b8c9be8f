package ices

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/risk"
)

// ScenarioOptions are the settings of [CatchScenarios].
type ScenarioOptions struct {
	// Intermediate is what is assumed for each of the years just before the advice
	// year. By default the TAC is taken, and without one F is at the status quo.
	Intermediate []risk.Target `json:"intermediate"`
	// TAC is that of the year before the advice year, as [risk.Catch] or as
	// [risk.Landings]. By default it is that year's Intermediate, if that is either.
	TAC risk.Target `json:"tac,omitzero"`
	// LastAdvice is the total catch that was advised for that year.
	LastAdvice fishref.Value `json:"last_advice"`
	// AdviceYear by default follows the intermediate year, which follows the last
	// catch. Set it a year earlier if the assessment holds the intermediate year's
	// catch, or if the advice is for the year in which it is given.
	AdviceYear int `json:"advice_year"`

	// Years are averaged for biology: by default the last three before the forecast.
	// SelectivityYears are the same if Years is set, and otherwise the last three
	// with fishing. Fill is as in [stock.ScheduleOptions].
	Years            fishref.Range `json:"years"`
	SelectivityYears fishref.Range `json:"selectivity_years"`
	Fill             bool          `json:"fill"`
	// RecruitmentYears are those whose geometric mean stands for the recruits that
	// are not estimated: by default the last ten.
	RecruitmentYears fishref.Range `json:"recruitment_years"`
	// Schedules and Recruits take the place of those means in their own years, as
	// in [risk.ForecastOptions].
	Schedules []risk.YearSchedule `json:"schedules,omitempty"`
	Recruits  fishref.Series      `json:"recruits,omitzero"`

	// TACChanges are percentages, each of which has a row: by default -15 and 15.
	TACChanges []float64 `json:"tac_changes"`
	// Bescapement adds a row for the catch that leaves it, at an F of no more than
	// Fcap, if that is set. See [DeriveEscapement].
	Bescapement float64 `json:"bescapement"`
	Fcap        float64 `json:"fcap"`
	// Extra are rows of the user's own, which come last.
	Extra []risk.Target `json:"extra"`
}

// customaryTACChange is the limit, in percent, of many management plans.
const customaryTACChange = 15

// resolve checks what it can without the stock, and copies the lists that no later
// step does.
func (o *ScenarioOptions) resolve() error {
	if err := cmp.Or(
		validateTargets("Intermediate", o.Intermediate),
		validateTargets("Extra", o.Extra),
		check.Optional("LastAdvice", o.LastAdvice, check.NonNegative),
		check.Each("TACChanges", o.TACChanges, checkTACChange),
		check.Default("Bescapement", &o.Bescapement, 0, check.Positive),
		check.Default("Fcap", &o.Fcap, 0, check.Positive),
		check.Size("the number of Intermediate years", len(o.Intermediate), 0, mostIntermediateYears),
	); err != nil {
		return err
	}
	if o.Fcap > 0 && o.Bescapement == 0 {
		return check.Invalid("Fcap is set, but Bescapement is not")
	}
	o.Intermediate = slices.Clone(o.Intermediate)
	o.Extra = slices.Clone(o.Extra)
	o.TACChanges = slices.Clone(o.TACChanges)
	return o.resolveTAC()
}

func (o *ScenarioOptions) resolveTAC() error {
	if n := len(o.Intermediate); !o.hasTAC() && n > 0 && isWeight(o.Intermediate[n-1].Quantity) {
		o.TAC = o.Intermediate[n-1]
	}
	if !o.hasTAC() {
		if len(o.TACChanges) > 0 {
			return check.Invalid("TACChanges is set, but there is no TAC")
		}
		return nil
	}

	if !isWeight(o.TAC.Quantity) {
		return check.Invalid("the TAC's Quantity is %q; it must be %q or %q", o.TAC.Quantity, risk.Catch, risk.Landings)
	}
	if len(o.TACChanges) == 0 {
		o.TACChanges = []float64{-customaryTACChange, customaryTACChange}
	}
	for i, change := range o.TACChanges {
		if change == 0 || slices.Contains(o.TACChanges[:i], change) {
			return check.Invalid("TACChanges[%d] is %g, which has a row already", i, change)
		}
	}
	return check.NonNegative("the TAC", o.TAC.Value)
}

func (o *ScenarioOptions) hasTAC() bool { return o.TAC != risk.Target{} }

func isWeight(q risk.Quantity) bool { return q == risk.Catch || q == risk.Landings }

func checkTACChange(name string, percent float64) error {
	const closure, most = -100, 1e6
	if !(percent >= closure && percent <= most) {
		return check.Invalid("%s is %g; it must be a percentage from %d to %g", name, percent, closure, most)
	}
	return nil
}

func validateTargets(name string, targets []risk.Target) error {
	for i, t := range targets {
		target := dynamics.Target{Quantity: dynamics.Quantity(t.Quantity), Value: t.Value}
		if err := target.Validate(); err != nil {
			return check.In(fmt.Sprintf("%s[%d]", name, i), err)
		}
	}
	return nil
}
