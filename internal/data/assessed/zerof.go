package assessed

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/perrecruit"
)

// leastPrintedF is the least F that does not round to zero in a table.
const leastPrintedF = 0.005

// filledF is why the fleets' F may no longer add up to the stock's.
const filledF = "they have zeros where F has been filled"

// fillOldestF gives the oldest age the F of the age below, where it has a catch but
// no F. A VPA assumes that of its plus group, and some do not write it out.
func (s *Stock) fillOldestF() {
	oldest := s.F.Ages.Last
	isPadded := func(year int) bool {
		return s.F.Cell(oldest, year) == 0 && s.F.Cell(oldest-1, year) > leastPrintedF && s.Caught(oldest, year) > 0
	}
	years := s.F.YearsWhere(isPadded)
	if len(years) == 0 {
		return
	}
	s.F = s.F.With(func(age, year int, f float64) float64 {
		if age == oldest && isPadded(year) {
			return s.F.Cell(oldest-1, year)
		}
		return f
	})
	s.Note(fishref.NoteFilled,
		"F is zero at age %d in %s, though fish were caught, so it is taken as that of the age below",
		oldest, format.Years(years))
	s.DropSexes(filledF)
}

// fillFFromCatch replaces any other zero of F that a catch belies by the F that takes
// that catch. The youngest ages are let be if the assessment never fishes them.
func (s *Stock) fillFFromCatch() {
	isBelied := func(age, year int) bool {
		if s.F.Cell(age, year) != 0 || !(s.Caught(age, year) > 0) || !(s.N.Cell(age, year) > 0) {
			return false
		}
		return s.F.HighestBelow(age, year) > 0 || s.F.IsPositiveAt(age)
	}
	if len(s.F.YearsWithAny(isBelied)) == 0 {
		return
	}
	scale, known := s.CatchScale()
	if !known {
		return
	}

	var years, doubtful []int
	s.F = s.F.With(func(age, year int, f float64) float64 {
		if !isBelied(age, year) {
			return f
		}
		implied := s.impliedF(age, year, s.Caught(age, year)/scale)
		if implied < 2*leastPrintedF { // a model's catch differs from the data's
			return f
		}
		// Far above the year's other ages, it shows that the tables do not belong together.
		const mostAbove = 5
		if !(implied < mostAbove*s.F.HighestBelow(s.F.Ages.Last+1, year)) {
			doubtful = append(doubtful, year)
			return f
		}
		years = append(years, year)
		return implied
	})
	if len(years) > 0 {
		slices.Sort(years)
		s.Note(fishref.NoteFilled,
			"F is zero at ages at which fish were caught in %s, so it is taken there as the F that gives that catch",
			format.Years(slices.Compact(years)))
		s.DropSexes(filledF)
	}
	if len(doubtful) > 0 {
		slices.Sort(doubtful)
		s.Note(fishref.NoteInconsistent,
			"F is zero at ages at which fish were caught in %s, and N is too low for that catch; the zeros are kept",
			format.Years(slices.Compact(doubtful)))
	}
}

// impliedF is missing if there were too few fish for the catch.
func (s *Stock) impliedF(age, year int, catch float64) float64 {
	excess := func(f float64) float64 { return s.CatchAt(f, age, year) - catch }
	if !(excess(perrecruit.MaxF) > 0) {
		return math.NaN()
	}
	return solve.Root(excess, 0, perrecruit.MaxF)
}

// CatchAt returns the Baranov catch, in numbers, that an F would take at an age.
func (s *Stock) CatchAt(f float64, age, year int) float64 {
	caught, _ := cohort.Caught(f, max(s.M.Cell(age, year), cohort.LeastM))
	return caught * s.N.Cell(age, year)
}

// CatchScale returns the usual ratio of the catch numbers to those that N and F give,
// which is 1 if they are in the same units.
func (s *Stock) CatchScale() (float64, bool) {
	return s.F.MedianOf(func(age, year int) float64 {
		return s.Caught(age, year) / s.CatchAt(s.F.Cell(age, year), age, year)
	})
}
