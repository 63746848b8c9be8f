package assessed

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// History returns the Summary of a stock without its padding, with each series that it
// lacks worked out from the tables.
func (s Stock) History() (Summary, error) {
	s, _, err := s.Cleared()
	if err != nil {
		return Summary{}, err
	}
	return s.NotedHistory(), nil
}

// NotedHistory is History for a cleared stock, to whose notes it adds.
func (s *Stock) NotedHistory() Summary {
	h := s.derived()
	for _, k := range SeriesKinds {
		if published := *k.Series(&s.Summary); published.Len() > 0 {
			*k.Series(&h) = published.Clone()
		}
	}
	if s.Summary.Catch.Len() == 0 && h.Catch.Len() == 0 {
		h.Catch = sumOfParts(h)
	}
	s.withoutYoungSpawners(&h.SSB)
	return h
}

// sumOfParts returns the catch of the years that have both landings and discards.
func sumOfParts(h Summary) (catch fishref.Series) {
	for i, year := range h.Landings.Years {
		if discards, ok := h.Discards.At(year); ok {
			bycatch, _ := h.Bycatch.At(year)
			catch.Years = append(catch.Years, year)
			catch.Values = append(catch.Values, h.Landings.Values[i]+discards+bycatch)
		}
	}
	return catch
}

// spawningAges returns the ages that count in SSB. Fish of age 0 cannot add to the
// SSB that they come from.
func (s *Stock) spawningAges() fishref.Range {
	age, _ := s.AgeAtRecruitment()
	return fishref.Range{First: max(age, s.N.Ages.First, 1), Last: s.N.Ages.Last}
}

// withoutYoungSpawners notes any mature fish that SSB does not count, and takes their
// share out of a published SSB that has them.
func (s *Stock) withoutYoungSpawners(ssb *fishref.Series) {
	counted := s.spawningAges()
	if len(s.N.Values) < 2 || counted == s.N.Ages {
		return
	}
	shares := s.N.ByYear(func(year int) float64 { return s.SSBIn(year, counted) / s.SSBIn(year, s.N.Ages) })
	if shares.Len() == 0 || slices.Min(shares.Values) == 1 {
		return
	}
	usual := stats.Median(shares.Values)
	s.Note(fishref.NoteAssumed,
		"mature fish below age %d, usually %s of the SSB, are left out of it, as they are out of the schedules",
		counted.First, format.Percent(1-usual))

	without, _ := s.ssbRatioOver(counted)
	with, _ := s.ssbRatioOver(s.N.Ages)
	lacksThem := math.Abs(without-1) < min(math.Abs(with-1), Agreement)
	if s.Summary.SSB.Len() == 0 || lacksThem {
		return
	}
	for i, year := range ssb.Years {
		share, known := shares.At(year)
		if !known {
			share = usual
		}
		ssb.Values[i] *= share
	}
}

func (s *Stock) derived() Summary {
	var h Summary
	// One year of N is a starting point, perhaps in other units, not a history.
	if len(s.N.Values) > 1 {
		age, _ := s.AgeAtRecruitment()
		h.Recruits = s.N.ByYear(func(year int) float64 {
			// A VPA's year of survivors holds zero for the recruits that it cannot know.
			if r := s.N.Cell(age, year); r > 0 || year < s.N.Years.Last {
				return r
			}
			return math.NaN()
		})
		h.SSB = s.N.ByYear(func(year int) float64 { return s.SSBIn(year, s.spawningAges()) })
		if s.WeighsFish() {
			h.Biomass = s.N.ByYear(s.biomassIn)
		}
	}
	h.Fbar = s.TabledFbar()
	h.Catch = s.Catch.total()
	h.Landings = s.Landings.total()
	h.Discards = s.Discards.total()
	return h
}

// TabledFbar returns the mean of F over the Fbar ages, if F has more than one year.
func (s *Stock) TabledFbar() fishref.Series {
	if s.Fbar.IsZero() || len(s.F.Values) < 2 {
		return fishref.Series{}
	}
	return s.F.ByYear(func(year int) float64 { return s.F.Mean(s.Fbar, year) })
}

// Times is a product in which a zero makes a missing factor irrelevant.
func Times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// biomassIn allows the youngest fish a weight of zero, as on 1 January they may have none.
func (s *Stock) biomassIn(year int) (biomass float64) {
	for age := s.N.Ages.First; age <= s.N.Ages.Last; age++ {
		n := s.N.Cell(age, year)
		w := s.StockWeight.Cell(age, year)
		if w == 0 && age > s.N.Ages.First {
			w = math.NaN()
		}
		if n != 0 {
			biomass += n * w
		}
	}
	return biomass
}

// SSBIn returns the SSB of some ages at spawning time. It is missing if any mature fish
// have no weight.
func (s *Stock) SSBIn(year int, ages fishref.Range) float64 {
	early := func(fraction, rate atage.Table, age int) float64 {
		if fraction.IsZero() {
			return 0
		}
		return Times(fraction.Cell(age, year), rate.Cell(age, year))
	}
	var ssb float64
	for age := ages.First; age <= ages.Last; age++ {
		mature := Times(s.N.Cell(age, year), s.Maturity.Cell(age, year))
		if mature == 0 {
			continue
		}
		survival := math.Exp(-early(s.FBeforeSpawning, s.F, age) - early(s.MBeforeSpawning, s.M, age))
		ssb += mature * s.StockWeight.Positive(age, year) * survival
	}
	return ssb
}
