package assessed

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
)

// Caught returns total numbers, from the parts if need be.
func (s *Stock) Caught(age, year int) float64 {
	if n, ok := s.Catch.Numbers.At(age, year); ok {
		return n
	}
	n := s.Landings.Numbers.Cell(age, year)
	for _, part := range []atage.Table{s.Discards.Numbers, s.Bycatch.Numbers} {
		if !part.IsZero() {
			n += part.Cell(age, year)
		}
	}
	return n
}

// BycatchShare returns the by-catch's share of the fish caught, or NaN if there were none.
func (s *Stock) BycatchShare(age, year int) float64 {
	switch {
	case !s.Bycatch.F.IsZero():
		return Share(s.Bycatch.F.Cell(age, year), s.F.Cell(age, year))
	case !s.Bycatch.Numbers.IsZero():
		return Share(s.Bycatch.Numbers.Cell(age, year), s.Caught(age, year))
	}
	return 0
}

// DiscardedShare returns the discards' share of the fish caught, or NaN if it is unknown.
func (s *Stock) DiscardedShare(age, year int) float64 {
	var landed float64
	switch {
	case !s.Discards.F.IsZero():
		return Share(s.Discards.F.Cell(age, year), s.F.Cell(age, year))
	case !s.Landings.F.IsZero():
		landed = Share(s.Landings.F.Cell(age, year), s.F.Cell(age, year))
	case s.Landings.Numbers.IsZero() && s.Discards.Numbers.IsZero():
		return 0
	default:
		landed = Share(s.Landings.Numbers.Cell(age, year), s.Caught(age, year))
	}
	if landed == 0 && s.Discards.Numbers.Cell(age, year) == 0 {
		return math.NaN() // the catch was not split
	}
	if math.IsNaN(landed) {
		return Share(s.Discards.Numbers.Cell(age, year), s.Caught(age, year))
	}
	const rounding = 1e-6 // of the numbers in a file
	rest := 1 - landed - s.BycatchShare(age, year)
	if rest > rounding {
		return rest
	}
	return 0
}

// Share returns a part over its whole, at most 1. It is NaN if there is no whole.
func Share(part, whole float64) float64 {
	if !(whole > 0) {
		return math.NaN()
	}
	return min(part/whole, 1)
}

// LandedWeight falls back on the catch weight, where nothing is discarded.
func (s *Stock) LandedWeight(age, year int) float64 {
	w := s.Landings.Weight.Positive(age, year)
	if math.IsNaN(w) && !(s.DiscardedShare(age, year) > 0) {
		return s.Catch.Weight.Positive(age, year)
	}
	return w
}

// DiscardWeight falls back on what catch and landed weights leave over.
func (s *Stock) DiscardWeight(age, year int) float64 {
	const leastShare = 0.01 // below which rounding in the other two weights would swamp it
	w := s.Discards.Weight.Positive(age, year)
	if !math.IsNaN(w) || math.IsNaN(s.Catch.Weight.Cell(age, year)) {
		return w
	}
	share := s.DiscardedShare(age, year)
	canBeWorkedOut := share > leastShare && s.BycatchShare(age, year) == 0
	if !canBeWorkedOut {
		return w
	}
	landed := Times(1-share, s.Landings.Weight.Positive(age, year))
	rest := (s.Catch.Weight.Cell(age, year) - landed) / share
	if rest > 0 {
		return rest
	}
	return w
}

// Weighed returns the weight of the fish of an age. It is missing if they have none.
func (p Removals) Weighed(age, year int) float64 {
	return Times(p.Numbers.Cell(age, year), p.Weight.Positive(age, year))
}

// total returns the weight taken in each year. A year is missing if more than a
// trace of its fish have no weight.
func (p Removals) total() fishref.Series {
	const trace = 0.01
	if p.Weight.IsZero() {
		return fishref.Series{}
	}
	return p.Numbers.ByYear(func(year int) float64 {
		var weight, fish, unweighed float64
		for age := p.Numbers.Ages.First; age <= p.Numbers.Ages.Last; age++ {
			n := p.Numbers.Cell(age, year)
			w := p.Weight.Cell(age, year)
			fish += n
			if n != 0 {
				weight += n * w
			}
			if w == 0 {
				unweighed += n
			}
		}
		if unweighed > trace*fish {
			return math.NaN()
		}
		return weight
	})
}
