package risk

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/population/dynamics"
)

// A Quantity is what a [Target] sets.
type Quantity string

// The quantities.
const (
	F        Quantity = "f"
	Catch    Quantity = "catch"
	Landings Quantity = "landings"
	// SSB is the same year's, which only fishing before spawning can change. With
	// none, a projection does not fish, and a control rule is in error.
	SSB Quantity = "ssb"
	// NextSSB is that of the year after. Any fishing before that spawning is
	// taken to be at the same F.
	NextSSB Quantity = "next_ssb"
	// StatusQuo is a multiple of the start's Fbar, or of each replicate's own where the
	// start has FDraws. A control rule cannot advise it.
	StatusQuo Quantity = "status_quo"
	// ByFleet has each of a projection's Fleets meet its own target. It takes no Value.
	ByFleet Quantity = "by_fleet"
)

// A Target says how hard to fish in one year.
type Target struct {
	Quantity Quantity `json:"quantity"`
	Value    float64  `json:"value"`
	// Name, if given, labels the target's row in a table.
	Name string `json:"name,omitempty"`
}

func (t Target) internal() dynamics.Target {
	return dynamics.Target{Quantity: dynamics.Quantity(t.Quantity), Value: t.Value}
}

// noteImmovable notes each kind of target that no F can change. There is then no reason to fish.
func noteImmovable(targets []Target, years ...cohort.Year) (notes fishref.Notes) {
	for _, t := range targets {
		if err := t.internal().Movable(years...); err != nil {
			notes = notes.With(fishref.NoteShortfall, "F is zero where %v", err)
		}
	}
	return notes
}

func validateTargets(targets []Target) error {
	for i, t := range targets {
		if err := t.internal().Given(1).Validate(); err != nil {
			return fmt.Errorf("target %d: %w", i, err)
		}
	}
	return nil
}

// validateProjected is validateTargets for a projection. It counts the years by fleet.
func validateProjected(targets []Target) (yearsByFleet int, err error) {
	others := slices.Clone(targets)
	for i, t := range targets {
		if t.Quantity != ByFleet {
			continue
		}
		if t.Value != 0 {
			return 0, check.Invalid("target %d is by fleet, but has a Value of %g", i, t.Value)
		}
		others[i].Quantity = F
		yearsByFleet++
	}
	return yearsByFleet, validateTargets(others)
}

func isStatusQuo(t Target) bool { return t.Quantity == StatusQuo }
