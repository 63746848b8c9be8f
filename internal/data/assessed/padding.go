package assessed

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
)

// Programs pad their tables with zeros: a year of survivors that has no F yet, or an
// oldest age that is no longer in use. The steps here tell such zeros from real ones
// by the tables beside them, and make them missing. Each replaces a table and never
// changes one, so a shallow copy of a stock is enough. Taken twice, they change
// nothing more.

// Cleared returns a checked copy without its padding, whose Notes say only what that
// took. It also returns the age of the plus group in the years when that was younger.
func (s Stock) Cleared() (Stock, map[int]int, error) {
	if err := s.Validate(); err != nil {
		return Stock{}, nil, err
	}
	s.Notes = nil
	moved, err := s.ClearPadding()
	return s, moved, err
}

// ClearPadding takes every step, and returns the age of any younger plus group by year.
func (s *Stock) ClearPadding() (moved map[int]int, err error) {
	s.ClearPaddedYears()
	moved, err = s.settlePlusGroups()
	if err != nil {
		return nil, err
	}
	s.clearPaddedAges()
	return moved, nil
}

// ClearPaddedYears takes the steps that are about whole years.
func (s *Stock) ClearPaddedYears() {
	paddedM := s.clearZeroRows("M", &s.M, always)
	s.clearZeroRows("N", &s.N, always)
	s.clearZeroRows("maturity", &s.Maturity, always)
	unfished := s.clearZeroRows("F", &s.F, func(year int) bool {
		return slices.Contains(paddedM, year) || !s.wasClosed(year)
	})

	// With no F, the catch and the spawning time are unknown.
	fished, hasF := s.F.FilledYears()
	isAfterF := func(year int) bool { return hasF && fished.Len() > 1 && year > fished.Last }
	s.clearPaddedCatch(isAfterF)
	clearSpawningTime := func(label string, t *atage.Table) {
		wasPositive := t.Row(fished.Last) == atage.PositiveRow
		s.clearZeroRows(label, t, func(year int) bool { return wasPositive && isAfterF(year) })
	}
	clearSpawningTime("F before spawning", &s.FBeforeSpawning)
	clearSpawningTime("M before spawning", &s.MBeforeSpawning)

	s.clearPaddedSummary(unfished)
}

// clearPaddedCatch clears the catch at age where F or a published total belies its zeros.
func (s *Stock) clearPaddedCatch(isAfterF func(year int) bool) {
	lacksCatch := func(year int) bool {
		total, _ := s.totalCatch(year)
		return s.F.Row(year) == atage.PositiveRow || isAfterF(year) || total > 0
	}
	uncaught := s.clearZeroRows("the catch", &s.Catch.Numbers, lacksCatch)

	unsplit := s.Landings.Numbers.YearsWhere(func(year int) bool {
		hasNoParts := s.Landings.Numbers.Row(year) == atage.ZeroRow && s.Discards.Numbers.Row(year) != atage.PositiveRow
		return hasNoParts && (lacksCatch(year) || s.Catch.Numbers.Row(year) == atage.PositiveRow)
	})
	s.Landings.Numbers = s.Landings.Numbers.WithoutYears(unsplit)
	s.Discards.Numbers = s.Discards.Numbers.WithoutYears(unsplit)
	if !slices.Equal(unsplit, uncaught) {
		s.notePadding("the landed catch", unsplit)
	}
}

func always(int) bool { return true }

// clearZeroRows makes rows of zeros missing, in a table that has other values.
func (s *Stock) clearZeroRows(label string, t *atage.Table, isPadding func(year int) bool) []int {
	years := t.YearsWhere(func(year int) bool { return t.Row(year) == atage.ZeroRow && isPadding(year) })
	_, hasOthers := t.LastPositiveYear()
	if len(years) == 0 || !hasOthers {
		return nil
	}
	*t = t.WithoutYears(years)
	s.notePadding(label, years)
	return years
}

func (s *Stock) notePadding(label string, years []int) {
	if len(years) > 0 {
		s.Note(fishref.NoteLeftOut, "%s is zero in %s, which is taken as padding and left out",
			label, format.Years(years))
	}
}

// wasClosed reports whether the rest of the stock bears out a year whose F is zero.
func (s *Stock) wasClosed(year int) bool {
	catch, hasTotal := s.totalCatch(year)
	numbers := max(s.Catch.Numbers.Row(year), s.Landings.Numbers.Row(year))
	switch {
	case numbers == atage.PositiveRow || catch > 0:
		return false
	case s.N.IsZero():
		return numbers == atage.ZeroRow || hasTotal || year < s.F.Years.Last
	case s.N.Row(year) != atage.PositiveRow:
		return false
	case s.N.Row(year+1) == atage.PositiveRow:
		return true
	}
	// In the last row of N, a catch of zero could be padding too, unless it has recruits.
	return (numbers == atage.ZeroRow || hasTotal) && s.N.Cell(s.N.Ages.First, year) > 0
}

// totalCatch returns the published catch of a year, or else its landings.
func (s *Stock) totalCatch(year int) (float64, bool) {
	catch, hasCatch := s.Summary.Catch.At(year)
	landings, hasLandings := s.Summary.Landings.At(year)
	return max(catch, landings), hasCatch || hasLandings
}

// clearPaddedAges clears single zeros that the age below, or other years, belie.
func (s *Stock) clearPaddedAges() {
	if s.LeadingTable().IsZero() {
		return
	}
	// An age that dies or spawns in other years does not stop, above one that does.
	s.clearZeroCells("M", &s.M, func(age, year int) bool {
		return s.M.HighestBelow(age, year) > 0 && s.M.IsPositiveAt(age)
	})
	s.clearZeroCells("maturity", &s.Maturity, func(age, year int) bool {
		const mostlyMature = 0.5
		return s.Maturity.HighestBelow(age, year) >= mostlyMature && s.Maturity.IsPositiveAt(age)
	})

	// Survivors are the year before's fish, so they cannot be none where there were some.
	if fished, ok := s.F.FilledYears(); ok {
		s.clearZeroCells("N", &s.N, func(age, year int) bool {
			return year == fished.Last+1 && s.N.Cell(age-1, year-1) > 0
		})
	}
	s.fillOldestF()
	s.fillFFromCatch()
}

func (s *Stock) clearZeroCells(label string, t *atage.Table, isPadding func(age, year int) bool) {
	isPadded := func(age, year int) bool { return t.Cell(age, year) == 0 && isPadding(age, year) }
	years := t.YearsWithAny(isPadded)
	if len(years) == 0 {
		return
	}
	*t = t.With(func(age, year int, x float64) float64 {
		if isPadded(age, year) {
			return math.NaN()
		}
		return x
	})
	s.Note(fishref.NoteLeftOut, "%s is zero at an old age in %s, which is taken as padding and left out",
		label, format.Years(years))
}
