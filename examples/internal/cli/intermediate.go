package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/population/outlook"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// An Intermediate holds the flags for the intermediate year, which mean the same in
// every program that forecasts.
type Intermediate struct {
	TAC   fishref.Value `json:"tac,omitzero"`
	TACOf risk.Quantity `json:"tac_of,omitempty"`
	F     fishref.Value `json:"intermediate_f,omitzero"`
	Catch fishref.Value `json:"intermediate_catch,omitzero"`
}

// IntermediateFlags adds those flags.
func (a *App) IntermediateFlags(y *Intermediate) {
	a.ValueVar(&y.TAC, "tac", "the intermediate year's `TAC`, which by default is taken in full")
	a.StringVar((*string)(&y.TACOf), "tac-of", "", "what the TAC limits: catch (default) or landings")
	a.ValueVar(&y.F, "intermediate-f", "the `F` in the intermediate year (default: that of the TAC, or status quo)")
	a.ValueVar(&y.Catch, "intermediate-catch", "the `catch` in the intermediate year, if it is not the TAC")
}

// Stated returns the TAC, and the F or the catch that is assumed apart from it. Either may
// be empty.
func (y Intermediate) Stated(a *App) (tac risk.Target, assumed []risk.Target, err error) {
	of := cmp.Or(y.TACOf, risk.Catch)
	switch {
	case of != risk.Catch && of != risk.Landings:
		return risk.Target{}, nil, fmt.Errorf("-tac-of is %q; it must be catch or landings", of)
	case y.F.IsDefined() && y.Catch.IsDefined():
		return risk.Target{}, nil, errors.New("give -intermediate-f or -intermediate-catch, and not both")
	case min(y.TAC.Or(0), y.F.Or(0), y.Catch.Or(0)) < 0:
		return risk.Target{}, nil, errors.New("-tac, -intermediate-f and -intermediate-catch must not be negative")
	}

	if limit, isGiven := y.TAC.Get(); isGiven {
		tac = risk.Target{Quantity: of, Value: limit}
	} else {
		a.Unused("there is no -tac", "tac-of")
	}
	if f, isGiven := y.F.Get(); isGiven {
		assumed = []risk.Target{{Quantity: risk.F, Value: f}}
	}
	if catch, isGiven := y.Catch.Get(); isGiven {
		assumed = []risk.Target{{Quantity: risk.Catch, Value: catch}}
	}
	return tac, assumed, nil
}

// Targets returns the target of the start's year, for a program that has no other use
// for a TAC. There is none if no flag states one.
func (y Intermediate) Targets(a *App, s stock.Stock, start risk.Start) ([]risk.Target, error) {
	tac, assumed, err := y.Stated(a)
	if err != nil {
		return nil, err
	}
	if lastF := start.Year - 1; outlook.YearsWithoutCatch(s, lastF) == 1 {
		a.Assume("the intermediate year is %d, though %d has F but no catch; to make it %d, give -last-year %d",
			start.Year, lastF, lastF, lastF-1)
	}
	if len(assumed) > 0 {
		a.Unused("the intermediate year has an F or a catch of its own", "tac", "tac-of")
		return assumed, nil
	}
	if y.TAC.IsDefined() {
		return []risk.Target{tac}, nil
	}
	return nil, nil
}
