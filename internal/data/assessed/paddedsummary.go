package assessed

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
)

// clearPaddedSummary takes the years in which the table of F was padded.
func (s *Stock) clearPaddedSummary(unfished []int) {
	s.mendZeroCatch()
	s.clearZeroEnds("recruitment", &s.Summary.Recruits)
	s.clearZeroEnds("SSB", &s.Summary.SSB)
	s.clearZeroEnds("biomass", &s.Summary.Biomass)
	idle := s.clearPaddedFbar(unfished)
	s.clearPaddedTotals(slices.Concat(idle, unfished))
}

// mendZeroCatch replaces a published catch of zero that its own parts belie.
func (s *Stock) mendZeroCatch() {
	h := &s.Summary
	parts := sumOfParts(*h)
	catch := h.Catch.Clone()
	var summed []int
	for i, year := range catch.Years {
		sum, _ := parts.At(year)
		if catch.Values[i] == 0 && sum > 0 {
			catch.Values[i] = sum
			summed = append(summed, year)
		}
	}
	if len(summed) > 0 {
		h.Catch = catch
		s.Note(fishref.NoteFilled, "the published catch is zero in %s, so it is taken as landings plus discards",
			format.Years(summed))
	}
	s.clearZeros("catch", &h.Catch, func(year int) bool {
		landings, _ := h.Landings.At(year)
		return landings > 0
	})
}

// clearZeroEnds is for a series that a living stock cannot begin or end at zero.
func (s *Stock) clearZeroEnds(label string, series *fishref.Series) {
	inner := positiveSpan(*series)
	s.clearZeros(label, series, func(year int) bool { return !inner.Contains(year) })
}

// clearPaddedFbar keeps the zeros that may be closures, and returns the years of the rest.
func (s *Stock) clearPaddedFbar(unfished []int) []int {
	h := &s.Summary
	inner := positiveSpan(h.Fbar)
	return s.clearZeros("Fbar", &h.Fbar, func(year int) bool {
		switch s.F.Row(year) {
		case atage.ZeroRow:
			return false
		case atage.PositiveRow:
			return s.Fbar.IsZero() || s.F.Mean(s.Fbar, year) != 0
		case atage.MissingRow:
		}
		catch, hasCatch := s.totalCatch(year)
		if catch > 0 || slices.Contains(unfished, year) {
			return true
		}
		// A last row with no stock in it was no closure, whatever its catch says.
		_, hasSSB := h.SSB.At(year)
		isEmpty := h.SSB.Len() > 0 && !hasSSB
		return !inner.Contains(year) && (!hasCatch || isEmpty)
	})
}

// clearPaddedTotals takes the years whose F has been found to be padding.
func (s *Stock) clearPaddedTotals(padded []int) {
	h := &s.Summary
	lacksCatch := func(year int) bool {
		f, _ := h.Fbar.At(year)
		return f > 0 || s.F.Row(year) == atage.PositiveRow || slices.Contains(padded, year)
	}
	s.clearZeros("catch", &h.Catch, lacksCatch)

	s.clearZeros("total of landings", &h.Landings, func(year int) bool {
		catch, _ := h.Catch.At(year)
		discards, _ := h.Discards.At(year)
		return (lacksCatch(year) || catch > 0) && discards == 0
	})

	isEverDiscarded := slices.ContainsFunc(h.Discards.Values, func(x float64) bool { return x > 0 })
	if !isEverDiscarded || h.Landings.Len() == 0 {
		return
	}
	s.clearZeros("total of discards", &h.Discards, func(year int) bool {
		catch, _ := h.Catch.At(year)
		landings, _ := h.Landings.At(year)
		bycatch, _ := h.Bycatch.At(year)
		return (1-Agreement)*catch > landings+bycatch
	})
}

func (s *Stock) clearZeros(label string, series *fishref.Series, isPadding func(year int) bool) []int {
	years := DropZeros(series, isPadding)
	s.notePadding("the published "+label, years)
	return years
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

// DropZeros replaces a series by one without some of its zeros, and returns their years.
func DropZeros(s *fishref.Series, isPadding func(year int) bool) (dropped []int) {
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
