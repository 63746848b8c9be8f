package perrecruit

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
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

// Selectivity returns total F at age for an F of 1.
func (s Schedule) Selectivity() ([]float64, error) {
	if err := s.Validate(); err != nil {
		return nil, fmt.Errorf("schedule: %w", err)
	}
	mean := s.meanSelectivity()
	selectivity := make([]float64, len(s.M))
	for i := range selectivity {
		selectivity[i] = s.totalSelectivity(i) / mean
	}
	return selectivity, nil
}

// totalSelectivity sums the fleets at the i-th age, on their own scale.
func (s *Schedule) totalSelectivity(i int) float64 {
	return s.Landings.Selectivity[i] + orZero(s.Discards.Selectivity, i) + orZero(s.Bycatch.Selectivity, i)
}

// meanSelectivity averages the total over the Fbar ages.
func (s *Schedule) meanSelectivity() float64 {
	var sum float64
	for age := s.Fbar.First; age <= s.Fbar.Last; age++ {
		sum += s.totalSelectivity(age - s.FirstAge)
	}
	return sum / float64(s.Fbar.Len())
}

// orZero reads a vector that may have been left out.
func orZero(values []float64, i int) float64 {
	if len(values) == 0 {
		return 0
	}
	return values[i]
}
