package stock

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
)

// Programs pad their tables with zeros: a year of survivors that has no F yet, or an
// oldest age that is no longer in use. The steps here tell such zeros from real ones
// by the tables beside them, and make them missing. Each replaces a table and never
// changes one, so a shallow copy of a stock is enough. Taken twice, they change
// nothing more.

// cleared returns a checked copy without its padding, whose Notes say only what that
// took. It also returns the age of the plus group in the years when that was younger.
func (s Stock) cleared() (Stock, map[int]int, error) {
	if err := s.Validate(); err != nil {
		return Stock{}, nil, err
	}
	s.Notes = nil
	moved, err := s.clearPadding()
	return s, moved, err
}

func (s *Stock) clearPadding() (moved map[int]int, err error) {
	s.clearPaddedYears()
	moved, err = s.settlePlusGroups()
	if err != nil {
		return nil, err
	}
	s.clearPaddedAges()
	return moved, nil
}

func (s *Stock) clearPaddedYears() {
	paddedM := s.clearZeroRows("M", &s.M, always)
	s.clearZeroRows("N", &s.N, always)
	s.clearZeroRows("maturity", &s.Maturity, always)
	unfished := s.clearZeroRows("F", &s.F, func(year int) bool { return slices.Contains(paddedM, year) || !s.wasClosed(year) })

	// With no F the catch and the spawning time are unknown, and with F the catch is not zero.
	fished, hasF := s.F.filledYears()
	isAfterF := func(year int) bool { return hasF && fished.Len() > 1 && year > fished.Last }
	lacksCatch := func(year int) bool {
		total, _ := s.totalCatch(year)
		return s.F.row(year) == positiveRow || isAfterF(year) || total > 0
	}
	uncaught := s.clearZeroRows("the catch", &s.Catch.Numbers, lacksCatch)
	unsplit := s.Landings.Numbers.yearsWhere(func(year int) bool {
		return s.Landings.Numbers.row(year) == zeroRow && s.Discards.Numbers.row(year) != positiveRow &&
			(lacksCatch(year) || s.Catch.Numbers.row(year) == positiveRow)
	})
	s.Landings.Numbers = s.Landings.Numbers.withoutYears(unsplit)
	s.Discards.Numbers = s.Discards.Numbers.withoutYears(unsplit)
	if !slices.Equal(unsplit, uncaught) {
		s.notePadding("the landed catch", unsplit)
	}
	s.clearZeroRows("F before spawning", &s.FBeforeSpawning, func(year int) bool { return isAfterF(year) && s.FBeforeSpawning.row(fished.Last) == positiveRow })
	s.clearZeroRows("M before spawning", &s.MBeforeSpawning, func(year int) bool { return isAfterF(year) && s.MBeforeSpawning.row(fished.Last) == positiveRow })
	s.clearPaddedSummary(unfished)
}

func always(int) bool { return true }

// clearZeroRows makes rows of zeros missing, in a table that has other values.
func (s *Stock) clearZeroRows(label string, t *Table, isPadding func(year int) bool) []int {
	years := t.yearsWhere(func(year int) bool { return t.row(year) == zeroRow && isPadding(year) })
	if _, hasOthers := t.lastPositiveYear(); len(years) == 0 || !hasOthers {
		return nil
	}
	*t = t.withoutYears(years)
	s.notePadding(label, years)
	return years
}

func (s *Stock) notePadding(label string, years []int) {
	if len(years) > 0 {
		s.note(fishref.NoteLeftOut, "%s is zero in %s, which is taken as padding and left out", label, format.Years(years))
	}
}

// wasClosed reports whether the rest of the stock bears out a year whose F is zero.
func (s *Stock) wasClosed(year int) bool {
	catch, hasTotal := s.totalCatch(year)
	numbers := max(s.Catch.Numbers.row(year), s.Landings.Numbers.row(year))
	switch {
	case numbers == positiveRow || catch > 0:
		return false
	case s.N.IsZero():
		return numbers == zeroRow || hasTotal || year < s.F.Years.Last
	case s.N.row(year) != positiveRow:
		return false
	case s.N.row(year+1) == positiveRow:
		return true
	}
	// In the last row of N, a catch of zero could be padding too, unless it has recruits.
	return (numbers == zeroRow || hasTotal) && s.N.cell(s.N.Ages.First, year) > 0
}

// totalCatch returns the published catch of a year, or else its landings.
func (s *Stock) totalCatch(year int) (float64, bool) {
	catch, hasCatch := s.Summary.Catch.At(year)
	landings, hasLandings := s.Summary.Landings.At(year)
	return max(catch, landings), hasCatch || hasLandings
}

// clearPaddedSummary takes the years in which the table of F was padded.
func (s *Stock) clearPaddedSummary(unfished []int) {
	s.mendZeroCatch()
	h := &s.Summary
	for _, k := range []struct {
		label  string
		series *fishref.Series
	}{{"recruitment", &h.Recruits}, {"SSB", &h.SSB}, {"biomass", &h.Biomass}} {
		inner := positiveSpan(*k.series)
		s.notePadding("the published "+k.label, dropZeros(k.series, func(year int) bool { return !inner.Contains(year) }))
	}

	inner := positiveSpan(h.Fbar)
	idle := dropZeros(&h.Fbar, func(year int) bool {
		catch, hasCatch := s.totalCatch(year)
		if s.F.row(year) != missingRow {
			return s.F.row(year) == positiveRow && (s.Fbar.IsZero() || s.F.mean(s.Fbar, year) != 0)
		}
		// A last row with no stock in it was no closure, whatever its catch says.
		_, hasSSB := h.SSB.At(year)
		isEmpty := h.SSB.Len() > 0 && !hasSSB
		return catch > 0 || slices.Contains(unfished, year) || (!inner.Contains(year) && (!hasCatch || isEmpty))
	})
	s.notePadding("the published Fbar", idle)

	lacksCatch := func(year int) bool {
		f, _ := h.Fbar.At(year)
		return f > 0 || s.F.row(year) == positiveRow || slices.Contains(idle, year) || slices.Contains(unfished, year)
	}
	s.notePadding("the published catch", dropZeros(&h.Catch, lacksCatch))
	s.notePadding("the published total of landings", dropZeros(&h.Landings, func(year int) bool {
		catch, _ := h.Catch.At(year)
		discards, _ := h.Discards.At(year)
		return (lacksCatch(year) || catch > 0) && discards == 0
	}))
	isEverDiscarded := slices.ContainsFunc(h.Discards.Values, func(x float64) bool { return x > 0 })
	s.notePadding("the published total of discards", dropZeros(&h.Discards, func(year int) bool {
		catch, _ := h.Catch.At(year)
		landings, _ := h.Landings.At(year)
		bycatch, _ := h.Bycatch.At(year)
		return isEverDiscarded && h.Landings.Len() > 0 && (1-agreement)*catch > landings+bycatch
	}))
}

// mendZeroCatch replaces a published catch of zero that its own parts belie.
func (s *Stock) mendZeroCatch() {
	h := &s.Summary
	parts := sumOfParts(*h)
	var summed []int
	catch := h.Catch.Clone()
	for i, year := range catch.Years {
		if sum, _ := parts.At(year); catch.Values[i] == 0 && sum > 0 {
			catch.Values[i] = sum
			summed = append(summed, year)
		}
	}
	if len(summed) > 0 {
		h.Catch = catch
		s.note(fishref.NoteFilled, "the published catch is zero in %s, so it is taken as landings plus discards", format.Years(summed))
	}
	s.notePadding("the published catch", dropZeros(&h.Catch, func(year int) bool {
		landings, _ := h.Landings.At(year)
		return landings > 0
	}))
}

// positiveSpan returns the years from the first value above zero to the last. It
// contains no year if there is none.
func positiveSpan(s fishref.Series) fishref.Range {
	span := fishref.Range{First: math.MaxInt, Last: math.MinInt}
	for i, year := range s.Years {
		if s.Values[i] > 0 {
			span = fishref.Range{First: min(span.First, year), Last: year}
		}
	}
	return span
}

// dropZeros replaces a series by one without some of its zeros, and returns their years.
func dropZeros(s *fishref.Series, isPadding func(year int) bool) (dropped []int) {
	if !slices.Contains(s.Values, 0) {
		return nil
	}
	var kept fishref.Series
	for i, year := range s.Years {
		if s.Values[i] == 0 && isPadding(year) {
			dropped = append(dropped, year)
			continue
		}
		kept.Years = append(kept.Years, year)
		kept.Values = append(kept.Values, s.Values[i])
	}
	*s = kept
	return dropped
}

// clearPaddedAges clears single zeros that the age below, or other years, belie.
func (s *Stock) clearPaddedAges() {
	if s.leadingTable().IsZero() {
		return
	}
	// An age that dies or spawns in other years does not stop, above one that does.
	s.clearZeroCells("M", &s.M, func(age, year int) bool { return s.M.highestBelow(age, year) > 0 && s.M.isPositiveAt(age) })
	s.clearZeroCells("maturity", &s.Maturity, func(age, year int) bool {
		const mostlyMature = 0.5
		return s.Maturity.highestBelow(age, year) >= mostlyMature && s.Maturity.isPositiveAt(age)
	})

	// Survivors are the year before's fish, so they cannot be none where there were some.
	if fished, ok := s.F.filledYears(); ok {
		s.clearZeroCells("N", &s.N, func(age, year int) bool { return year == fished.Last+1 && s.N.cell(age-1, year-1) > 0 })
	}
	s.fillOldestF()
	s.fillFFromCatch()
}

func (s *Stock) clearZeroCells(label string, t *Table, isPadding func(age, year int) bool) {
	isPadded := func(age, year int) bool { return t.cell(age, year) == 0 && isPadding(age, year) }
	years := t.yearsWithAny(isPadded)
	if len(years) == 0 {
		return
	}
	*t = t.with(func(age, year int, x float64) float64 {
		if isPadded(age, year) {
			return math.NaN()
		}
		return x
	})
	s.note(fishref.NoteLeftOut, "%s is zero at an old age in %s, which is taken as padding and left out", label, format.Years(years))
}

func (t Table) isPositiveAt(age int) bool {
	return slices.ContainsFunc(t.Values, func(row []float64) bool { return row[age-t.Ages.First] > 0 })
}

func (t Table) highestBelow(age, year int) (highest float64) {
	for younger := t.Ages.First; younger < age; younger++ {
		if x := t.cell(younger, year); x > highest {
			highest = x
		}
	}
	return highest
}
