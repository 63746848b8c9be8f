package stock

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// leastPrintedF is the least F that does not round to zero in a table.
const leastPrintedF = 0.005

// fillOldestF gives the oldest age the F of the age below, where it has a catch but
// no F. A VPA assumes that of its plus group, and some do not write it out.
func (s *Stock) fillOldestF() {
	oldest := s.F.Ages.Last
	isPadded := func(year int) bool {
		return s.F.cell(oldest, year) == 0 && s.F.cell(oldest-1, year) > leastPrintedF && s.caught(oldest, year) > 0
	}
	years := s.F.yearsWhere(isPadded)
	if len(years) == 0 {
		return
	}
	s.F = s.F.with(func(age, year int, f float64) float64 {
		if age == oldest && isPadded(year) {
			return s.F.cell(oldest-1, year)
		}
		return f
	})
	s.note(fishref.NoteFilled, "F is zero at age %d in %s, though fish were caught, so it is taken as that of the age below", oldest, format.Years(years))
}

// fillFFromCatch replaces any other zero of F that a catch belies by the F that takes
// that catch. The youngest ages are let be if the assessment never fishes them.
func (s *Stock) fillFFromCatch() {
	isBelied := func(age, year int) bool {
		if s.F.cell(age, year) != 0 || !(s.caught(age, year) > 0) || !(s.N.cell(age, year) > 0) {
			return false
		}
		return s.F.highestBelow(age, year) > 0 || s.F.isPositiveAt(age)
	}
	if len(s.F.yearsWithAny(isBelied)) == 0 {
		return
	}
	scale, known := s.catchScale()
	if !known {
		return
	}

	var years, doubtful []int
	s.F = s.F.with(func(age, year int, f float64) float64 {
		if !isBelied(age, year) {
			return f
		}
		implied := s.impliedF(age, year, s.caught(age, year)/scale)
		if implied < 2*leastPrintedF { // a model's catch differs from the data's
			return f
		}
		// Far above the year's other ages, it shows that the tables do not belong together.
		const mostAbove = 5
		if !(implied < mostAbove*s.F.highestBelow(s.F.Ages.Last+1, year)) {
			doubtful = append(doubtful, year)
			return f
		}
		years = append(years, year)
		return implied
	})
	if len(years) > 0 {
		slices.Sort(years)
		s.note(fishref.NoteFilled, "F is zero at ages at which fish were caught in %s, so it is taken there as the F that gives that catch",
			format.Years(slices.Compact(years)))
	}
	if len(doubtful) > 0 {
		slices.Sort(doubtful)
		s.note(fishref.NoteInconsistent, "F is zero at ages at which fish were caught in %s, and N is too low for that catch; the zeros are kept",
			format.Years(slices.Compact(doubtful)))
	}
}

// impliedF is missing if there were too few fish for the catch.
func (s *Stock) impliedF(age, year int, catch float64) float64 {
	excess := func(f float64) float64 { return s.catchAt(f, age, year) - catch }
	if !(excess(perrecruit.MaxF) > 0) {
		return math.NaN()
	}
	return solve.Root(excess, 0, perrecruit.MaxF)
}

func (s *Stock) catchAt(f float64, age, year int) float64 {
	caught, _ := cohort.Caught(f, max(s.M.cell(age, year), cohort.LeastM))
	return caught * s.N.cell(age, year)
}

// catchScale returns the usual ratio of the catch numbers to those that N and F give,
// which is 1 if they are in the same units.
func (s *Stock) catchScale() (float64, bool) {
	return s.F.medianOf(func(age, year int) float64 {
		return s.caught(age, year) / s.catchAt(s.F.cell(age, year), age, year)
	})
}

// medianOf returns the median of those values, over a table's cells, that are above zero and finite.
func (t Table) medianOf(value func(age, year int) float64) (float64, bool) {
	var values []float64
	for y, row := range t.Values {
		for a := range row {
			if x := value(t.Ages.First+a, t.Years.First+y); x > 0 && x < math.MaxFloat64 {
				values = append(values, x)
			}
		}
	}
	if len(values) == 0 {
		return 0, false
	}
	return stats.Median(values), true
}

// yearsWithAny returns the years in which something holds of any age.
func (t Table) yearsWithAny(holds func(age, year int) bool) []int {
	return t.yearsWhere(func(year int) bool {
		for age := t.Ages.First; age <= t.Ages.Last; age++ {
			if holds(age, year) {
				return true
			}
		}
		return false
	})
}
