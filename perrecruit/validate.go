package perrecruit

import (
	"cmp"

	"github.com/fishref/fishref/internal/base/check"
)

const (
	// highestM is the greatest natural mortality per year that is accepted.
	highestM = 50
	// leastPlusGroupM is the M below which a plus group counts as immortal.
	leastPlusGroupM = 1e-6
)

// Validate returns the first fault in the schedule, naming field and age.
func (s Schedule) Validate() error {
	if err := cmp.Or(
		check.Size("the length of M", len(s.M), 1, check.MaxAges),
		check.Between("FirstAge", s.FirstAge, 0, check.MaxAges),
		check.Choice("Yield", &s.Yield, Landings, Catch),
	); err != nil {
		return err
	}
	if s.Fbar.IsZero() || !s.Ages().Covers(s.Fbar) {
		return check.Invalid("Fbar is %v; set it to ages within %v", s.Fbar, s.Ages())
	}
	if err := s.validateVectors(); err != nil {
		return err
	}
	if err := s.validateLifeCycle(); err != nil {
		return err
	}
	if s.meanSelectivity() < 1/check.Huge {
		return check.Invalid("selectivity is zero over the Fbar ages %v", s.Fbar)
	}
	return s.validateWeights()
}

// A vector is one to be checked, whose values run from zero to a highest.
type vector struct {
	name     string
	values   []float64
	highest  float64
	optional bool
}

func (s *Schedule) validateVectors() error {
	noDiscards := len(s.Discards.Selectivity) == 0
	noBycatch := len(s.Bycatch.Selectivity) == 0
	vectors := [...]vector{
		{name: "M", values: s.M, highest: highestM},
		{name: "Maturity", values: s.Maturity, highest: 1},
		{name: "StockWeight", values: s.StockWeight, highest: check.Huge},
		{name: "Landings.Selectivity", values: s.Landings.Selectivity, highest: check.Huge},
		{name: "Landings.Weight", values: s.Landings.Weight, highest: check.Huge},
		{name: "Discards.Selectivity", values: s.Discards.Selectivity, highest: check.Huge, optional: true},
		{name: "Discards.Weight", values: s.Discards.Weight, highest: check.Huge, optional: noDiscards},
		{name: "Bycatch.Selectivity", values: s.Bycatch.Selectivity, highest: check.Huge, optional: true},
		{name: "Bycatch.Weight", values: s.Bycatch.Weight, highest: check.Huge, optional: noBycatch},
		{name: "FBeforeSpawning", values: s.FBeforeSpawning, highest: 1, optional: true},
		{name: "MBeforeSpawning", values: s.MBeforeSpawning, highest: 1, optional: true},
	}
	return validateVectors(vectors[:], s.FirstAge, len(s.M))
}

// validateVectors checks the length of each vector, and the range of its values.
func validateVectors(vectors []vector, firstAge, ages int) error {
	for i := range vectors {
		v := &vectors[i]
		if v.optional && len(v.values) == 0 {
			continue
		}
		if len(v.values) != ages {
			return check.Invalid("%s has %d ages, but M has %d", v.name, len(v.values), ages)
		}
		for a, x := range v.values {
			if !(x >= 0 && x <= v.highest) {
				return check.Invalid("%s at age %d is %g; it must be from 0 to %g", v.name, firstAge+a, x, v.highest)
			}
		}
	}
	return nil
}

// validateLifeCycle refuses fish that are their own parents, or that never die.
func (s *Schedule) validateLifeCycle() error {
	if s.FirstAge == 0 && s.Maturity[0] > 0 {
		return check.Invalid("Maturity at age 0 is %g, but age-0 fish cannot add to the SSB that they come from; "+
			"set it to 0, or set FirstAge", s.Maturity[0])
	}
	last := len(s.M) - 1
	if s.PlusGroup && s.M[last] < leastPlusGroupM {
		return check.Invalid("M in the plus group (age %d) is %g; without deaths it would grow for ever",
			s.FirstAge+last, s.M[last])
	}
	return nil
}

// validateWeights requires a weight for all fish that count in SSB or in yield.
func (s *Schedule) validateWeights() error {
	for i := range s.M {
		var field string
		switch {
		case s.Maturity[i] > 0 && s.StockWeight[i] == 0:
			field = "StockWeight"
		case s.Landings.lacksWeight(i):
			field = "Landings.Weight"
		case s.Yield == Catch && s.Discards.lacksWeight(i):
			field = "Discards.Weight"
		case s.Yield == Catch && s.Bycatch.lacksWeight(i):
			field = "Bycatch.Weight"
		default:
			continue
		}
		return check.Invalid("%s is zero at age %d, which has such fish", field, s.FirstAge+i)
	}
	return nil
}

func (f Fleet) lacksWeight(i int) bool { return orZero(f.Selectivity, i) > 0 && f.Weight[i] == 0 }
