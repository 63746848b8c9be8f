package perrecruit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// Yield says which removals count as yield.
type Yield string

// The kinds of yield. The empty Yield means Landings.
const (
	Landings Yield = "landings"
	Catch    Yield = "catch" // landings, discards and by-catch
)

// A Fleet is one part of the catch. The zero Fleet catches nothing.
type Fleet struct {
	// Selectivity is this part's F at age, on any scale that all parts share.
	Selectivity []float64 `json:"selectivity"`
	// Weight is the mean weight at age of the fish in this part.
	Weight []float64 `json:"weight"`
}

// A Schedule is a stock's biology and its fishery, by age. Every slice starts
// at FirstAge and is as long as M.
type Schedule struct {
	FirstAge int `json:"first_age"`
	// PlusGroup says that the last age holds all older fish too.
	PlusGroup bool `json:"plus_group"`
	// Fbar is the ages over which F is averaged. The fleets' total selectivity
	// is scaled to a mean of 1 there.
	Fbar fishref.Range `json:"fbar"`
	// M is natural mortality per year.
	M []float64 `json:"m"`
	// Maturity must be zero at age 0: those fish come from the same year's SSB.
	Maturity    []float64 `json:"maturity"`
	StockWeight []float64 `json:"stock_weight"`
	Landings    Fleet     `json:"landings"`
	Discards    Fleet     `json:"discards"`
	Bycatch     Fleet     `json:"bycatch"`
	// FBeforeSpawning and MBeforeSpawning are fractions of the year's
	// mortality. Nil means that spawning is at the start of the year.
	FBeforeSpawning []float64 `json:"f_before_spawning"`
	MBeforeSpawning []float64 `json:"m_before_spawning"`
	Yield           Yield     `json:"yield"`
}

// Ages returns the schedule's first and last age.
func (s Schedule) Ages() fishref.Range {
	return fishref.Range{First: s.FirstAge, Last: s.FirstAge + len(s.M) - 1}
}

// Clone returns a copy that shares no memory with the original.
func (s Schedule) Clone() Schedule {
	s.M = slices.Clone(s.M)
	s.Maturity = slices.Clone(s.Maturity)
	s.StockWeight = slices.Clone(s.StockWeight)
	s.Landings = s.Landings.clone()
	s.Discards = s.Discards.clone()
	s.Bycatch = s.Bycatch.clone()
	s.FBeforeSpawning = slices.Clone(s.FBeforeSpawning)
	s.MBeforeSpawning = slices.Clone(s.MBeforeSpawning)
	return s
}

func (f Fleet) clone() Fleet {
	return Fleet{Selectivity: slices.Clone(f.Selectivity), Weight: slices.Clone(f.Weight)}
}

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
	const optional, required = true, false
	for _, field := range [...]struct {
		name     string
		values   []float64
		most     float64
		optional bool
	}{
		{"M", s.M, 50, required},
		{"Maturity", s.Maturity, 1, required},
		{"StockWeight", s.StockWeight, check.Huge, required},
		{"Landings.Selectivity", s.Landings.Selectivity, check.Huge, required},
		{"Landings.Weight", s.Landings.Weight, check.Huge, required},
		{"Discards.Selectivity", s.Discards.Selectivity, check.Huge, optional},
		{"Discards.Weight", s.Discards.Weight, check.Huge, len(s.Discards.Selectivity) == 0},
		{"Bycatch.Selectivity", s.Bycatch.Selectivity, check.Huge, optional},
		{"Bycatch.Weight", s.Bycatch.Weight, check.Huge, len(s.Bycatch.Selectivity) == 0},
		{"FBeforeSpawning", s.FBeforeSpawning, 1, optional},
		{"MBeforeSpawning", s.MBeforeSpawning, 1, optional},
	} {
		if len(field.values) != len(s.M) && (len(field.values) > 0 || !field.optional) {
			return check.Invalid("%s has %d ages, but M has %d", field.name, len(field.values), len(s.M))
		}
		for i, x := range field.values {
			if !(x >= 0 && x <= field.most) {
				return check.Invalid("%s at age %d is %g; it must be from 0 to %g", field.name, s.FirstAge+i, x, field.most)
			}
		}
	}
	return s.validateMeaning()
}

func (s *Schedule) validateMeaning() error {
	if s.FirstAge == 0 && s.Maturity[0] > 0 {
		return check.Invalid("Maturity at age 0 is %g, but age-0 fish cannot add to the SSB that they come from; "+
			"set it to 0, or set FirstAge", s.Maturity[0])
	}
	if last := len(s.M) - 1; s.PlusGroup && s.M[last] < 1e-6 {
		return check.Invalid("M in the plus group (age %d) is %g; without deaths it would grow for ever", s.FirstAge+last, s.M[last])
	}
	if s.meanSelectivity() < 1/check.Huge {
		return check.Invalid("selectivity is zero over the Fbar ages %v", s.Fbar)
	}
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

// Selectivity returns total F at age for an F of 1.
func (s Schedule) Selectivity() ([]float64, error) {
	if err := s.Validate(); err != nil {
		return nil, fmt.Errorf("schedule: %w", err)
	}
	mean, selectivity := s.meanSelectivity(), make([]float64, len(s.M))
	for i := range selectivity {
		selectivity[i] = s.total(i) / mean
	}
	return selectivity, nil
}

func (f Fleet) lacksWeight(i int) bool { return at(f.Selectivity, i) > 0 && f.Weight[i] == 0 }

func (s *Schedule) total(i int) float64 {
	return s.Landings.Selectivity[i] + at(s.Discards.Selectivity, i) + at(s.Bycatch.Selectivity, i)
}

func (s *Schedule) meanSelectivity() float64 {
	var sum float64
	for age := s.Fbar.First; age <= s.Fbar.Last; age++ {
		sum += s.total(age - s.FirstAge)
	}
	return sum / float64(s.Fbar.Len())
}

// at reads an optional vector.
func at(values []float64, i int) float64 {
	if len(values) == 0 {
		return 0
	}
	return values[i]
}
