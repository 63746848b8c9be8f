package assessed

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
)

// MovedPlusGroups returns, by year, the age of a plus group that is younger than the
// last age of N. The older ages are then empty, and its numbers are those of all the
// older cohorts and not of one.
func (s *Stock) MovedPlusGroups() map[int]int {
	if !s.PlusGroup || len(s.N.Values) < 2 {
		return nil
	}
	short := map[int][]int{} // the years in which N ends at each age
	for year := s.N.Years.First; year <= s.N.Years.Last; year++ {
		age, ok := s.N.OldestFish(year)
		if !ok || age == s.N.Ages.Last || age == s.N.Ages.First {
			continue
		}
		if s.Caught(age+1, year) > 0 {
			continue // older fish were caught, so their numbers are only missing
		}
		short[age] = append(short[age], year)
	}

	moved := map[int]int{}
	for age, years := range short {
		if !s.actsAsPlusGroup(age, years) {
			continue
		}
		for _, year := range years {
			moved[year] = age
		}
	}
	return moved
}

// actsAsPlusGroup asks in each year whether the numbers at an age are nearer to the
// survivors of all older cohorts or of just one. With no F or M to say, a plus group
// is an age after which F stops too, for some years in a row.
func (s *Stock) actsAsPlusGroup(age int, years []int) bool {
	const (
		fewestYears = 3
		mostNoise   = 2 // a state-space model's numbers stray from the survivors, but not by this factor
	)
	votes := 0
	counted := false
	for _, year := range years {
		survivors := func(a int) float64 {
			return Times(s.N.Cell(a, year-1), math.Exp(-s.F.Cell(a, year-1)-s.M.Cell(a, year-1)))
		}
		one := survivors(age - 1)
		all := one
		for a := age; a <= s.N.Ages.Last; a++ {
			all += fishref.Defined(survivors(a)).Or(0)
		}
		if !(all > one) {
			continue
		}
		counted = true
		n := s.N.Cell(age, year)
		if n > (one+all)/2 && n < mostNoise*all {
			votes++
		} else {
			votes--
		}
	}
	if counted {
		return votes > 0
	}
	isFished := func(year int) bool { return s.F.Cell(age+1, year) > 0 }
	return HasRun(years, fewestYears) && !slices.ContainsFunc(years, isFished)
}

// settlePlusGroups gives the stock the plus group of its last year. It returns the
// years in which that was younger still, whose older ages then hold no fish.
func (s *Stock) settlePlusGroups() (map[int]int, error) {
	moved := s.MovedPlusGroups()
	age := s.oldestInUse()
	why := "there are no older fish in any year"
	last, hasFish := s.N.LastPositiveYear()
	if hasFish && moved[last] > 0 && moved[last] < age {
		age = moved[last]
		why = fmt.Sprintf("that is the plus group in %d", last)
	}
	if age < s.Ages().Last {
		if s.Fbar.Last > age {
			return nil, check.Invalid("the Fbar ages are %v, but the ages end at %d, as %s", s.Fbar, age, why)
		}
		s.endAt(age)
		s.Note(fishref.NoteAssumed, "the ages are taken to end at %d, as %s", age, why)
		moved = s.MovedPlusGroups()
	}
	if len(moved) == 0 {
		return nil, nil
	}

	s.N = s.N.With(func(age, year int, n float64) float64 {
		if plus, ok := moved[year]; ok && age > plus {
			return 0
		}
		return n
	})
	years := slices.Sorted(maps.Keys(moved))
	s.Note(fishref.NoteAssumed, "the plus group is younger than %d in %s, so the older ages hold no fish then",
		s.Ages().Last, format.Years(years))
	return moved, nil
}

// oldestInUse returns the oldest age that has fish, F or a catch in any year.
func (s *Stock) oldestInUse() int {
	ages := s.Ages()
	if _, ok := s.LeadingTable().LastPositiveYear(); !ok {
		return ages.Last
	}
	// A constant F may be written out for ages that have no fish.
	witnesses := []atage.Table{s.N, s.Catch.Numbers, s.Landings.Numbers}
	if len(s.N.Values) < 2 {
		witnesses = append(witnesses, s.F)
	}
	for age := ages.Last; age > ages.First; age-- {
		hasIt := func(t atage.Table) bool { return t.Ages.Contains(age) && t.IsPositiveAt(age) }
		if slices.ContainsFunc(witnesses, hasIt) {
			return age
		}
	}
	return ages.Last
}

// endAt makes an age the last. With no plus group there must be no older fish.
func (s *Stock) endAt(age int) {
	if s.PlusGroup {
		*s = s.collapsed(age)
		return
	}
	s.KeepAges(fishref.Range{Last: age})
	s.dropCVs()
}

// HasRun reports whether some ascending years include so many in a row.
func HasRun(years []int, length int) bool {
	for i := length - 1; i < len(years); i++ {
		if years[i]-years[i-length+1] == length-1 {
			return true
		}
	}
	return false
}
