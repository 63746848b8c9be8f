package assessed

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Agreement is how far two of an assessment's figures may differ without a note.
const Agreement = 0.02

// SSBRatio returns the median of the tables' SSB over the published one, which may
// or may not count the youngest spawners.
func (s *Stock) SSBRatio() (float64, bool) {
	with, knownWith := s.ssbRatioOver(s.N.Ages)
	without, knownWithout := s.ssbRatioOver(s.spawningAges())
	isCloserWithout := !knownWith || math.Abs(without-1) < math.Abs(with-1)
	if knownWithout && isCloserWithout {
		return without, true
	}
	return with, knownWith
}

func (s *Stock) ssbRatioOver(ages fishref.Range) (float64, bool) {
	var ratios []float64
	for i, year := range s.Summary.SSB.Years {
		r := s.SSBIn(year, ages) / s.Summary.SSB.Values[i]
		if len(s.N.Values) > 1 && r > 0 && r < math.MaxFloat64 {
			ratios = append(ratios, r)
		}
	}
	if len(ratios) == 0 {
		return 1, false
	}
	return stats.Median(ratios), true
}

// Mismatch returns the median relative difference from a published series.
func Mismatch(published fishref.Series, ours func(year int) float64) (float64, bool) {
	var gaps []float64
	for i, year := range published.Years {
		gap := math.Abs(ours(year)/published.Values[i] - 1)
		if gap < math.MaxFloat64 {
			gaps = append(gaps, gap)
		}
	}
	const fewestYears = 3 // for a median that one odd year cannot set
	if len(gaps) < fewestYears {
		return 0, false
	}
	return stats.Median(gaps), true
}

// FbarRounding is how far a published Fbar may be from the mean of rounded F.
const FbarRounding = 1e-3

// IsOtherFbar reports whether the published Fbar differs by more than rounding from
// mean F over some ages, and whether the two can be compared.
func (s *Stock) IsOtherFbar(ages fishref.Range) (isOther, known bool) {
	const lastPlace = 0.001 // Fbar is seldom printed to fewer decimals
	gap, known := Mismatch(s.Summary.Fbar, func(year int) float64 {
		mean := s.F.Mean(ages, year)
		published, _ := s.Summary.Fbar.At(year)
		if math.Abs(published-mean) <= lastPlace/2 {
			return published
		}
		return mean
	})
	return gap > FbarRounding, known
}
