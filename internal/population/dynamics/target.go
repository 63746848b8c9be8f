package dynamics

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// A Quantity is that of package risk.
type Quantity string

// A Target is an amount of a quantity, as in package risk.
type Target struct {
	Quantity Quantity
	Value    float64
}

// The quantities that a year can aim at.
const (
	F        Quantity = "f"
	Catch    Quantity = "catch"
	Landings Quantity = "landings"
	SSB      Quantity = "ssb"
	NextSSB  Quantity = "next_ssb"
)

// StatusQuo is a multiple of the start's F. It is valid only once it is [Target.Given] that.
const StatusQuo Quantity = "status_quo"

// Given returns a multiple of the status quo as a target of F, and any other as it is.
func (t Target) Given(statusQuo float64) Target {
	if t.Quantity != StatusQuo {
		return t
	}
	return Target{Quantity: F, Value: t.Value * statusQuo}
}

// Validate requires a named quantity and an amount that is not negative.
func (t Target) Validate() error {
	if t.Quantity == "" {
		return check.Invalid("the target names no quantity")
	}
	return cmp.Or(
		check.Choice("the target's Quantity", &t.Quantity, F, Catch, Landings, SSB, NextSSB),
		check.NonNegative("the target", t.Value),
	)
}

// Movable refuses a target that no F can change in any of the years. Every F
// would be as near to it as any other.
func (t Target) Movable(years ...cohort.Year) error {
	fishesEarly := func(y cohort.Year) bool { return y.EarlyFishing }
	if t.Quantity == SSB && !slices.ContainsFunc(years, fishesEarly) {
		return check.Invalid("the target is this year's SSB, which no F can change, " +
			"as no fishing precedes spawning; aim at NextSSB")
	}
	isLanded := func(a cohort.Age) bool { return a.Selectivity*a.LandedWeight > 0 }
	lands := func(y cohort.Year) bool { return slices.ContainsFunc(y.Ages, isLanded) }
	if t.Quantity == Landings && t.Value > 0 && !slices.ContainsFunc(years, lands) {
		return check.Invalid("the target is of landings, which no F can give, as nothing is landed; aim at Catch")
	}
	return nil
}

// The search for a target's F tries firstTrialF, and multiplies it by trialGrowth
// until the target is passed.
const (
	firstTrialF = 0.6
	trialGrowth = 3
)

// Solve returns the F that meets a target. If none up to maxF does, it returns
// the F that comes nearest, and false.
func (p *Population) Solve(t Target, now, next Conditions, maxF float64) (f float64, met bool) {
	// excess rises with F.
	var excess func(f float64) float64
	switch t.Quantity {
	case Catch, Landings:
		excess = func(f float64) float64 {
			if !p.recruited {
				p.Spawn(now, f) // for the recruits, which are caught too
			}
			landings, catch := now.Year.Yield(p.N, f)
			if t.Quantity == Landings {
				return landings - t.Value
			}
			return catch - t.Value
		}
	case SSB:
		excess = func(f float64) float64 { return t.Value - p.Spawn(now, f) }
	case NextSSB:
		excess = func(f float64) float64 { return t.Value - p.NextSSB(now, next, f) }
	default: // the target is F itself
		return min(t.Value, maxF), !edge.Above(t.Value, maxF)
	}

	// Fishing only lowers SSB, so there is none unless the target leaves room for it.
	if t.Quantity == SSB || t.Quantity == NextSSB {
		unfished := t.Value - excess(0)
		if !edge.Above(unfished, t.Value) {
			return 0, edge.On(unfished, t.Value)
		}
	}
	if t.Movable(*now.Year) != nil {
		return 0, false // fishing would bring it no nearer
	}

	f, met = solve.FirstRoot(excess, firstTrialF, trialGrowth, maxF)
	if !met {
		// maxF may still meet the target, but for rounding.
		return maxF, edge.On(t.Value+excess(maxF), t.Value)
	}
	return f, true
}
