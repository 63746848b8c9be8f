package stock

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// History returns the Summary, with each series that it lacks worked out from
// the tables where they allow. Zeros that only pad the data are left out.
//
// SSB is that of the fish that a schedule counts. It leaves out any that are
// mature at age 0, or younger than the recruits, and so may be below the published.
func (s Stock) History() (Summary, error) {
	s, _, err := s.cleared()
	if err != nil {
		return Summary{}, err
	}
	return s.history(), nil
}

// history is History for a cleared stock, to whose notes it adds.
func (s *Stock) history() Summary {
	h := s.derived()
	for _, k := range seriesKinds {
		if published := *k.series(&s.Summary); published.Len() > 0 {
			*k.series(&h) = published.Clone()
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
	age, _ := s.recruitAge()
	return fishref.Range{First: max(age, s.N.Ages.First, 1), Last: s.N.Ages.Last}
}

// withoutYoungSpawners notes any mature fish that SSB does not count, and takes their
// share out of a published SSB that has them.
func (s *Stock) withoutYoungSpawners(ssb *fishref.Series) {
	counted := s.spawningAges()
	if len(s.N.Values) < 2 || counted == s.N.Ages {
		return
	}
	shares := s.N.byYear(func(year int) float64 { return s.ssbIn(year, counted) / s.ssbIn(year, s.N.Ages) })
	if shares.Len() == 0 || slices.Min(shares.Values) == 1 {
		return
	}
	usual := stats.Median(shares.Values)
	s.note(fishref.NoteAssumed, "mature fish below age %d, usually %s of the SSB, are left out of it, as they are out of the schedules",
		counted.First, format.Percent(1-usual))

	without, _ := s.ssbRatioOver(counted)
	with, _ := s.ssbRatioOver(s.N.Ages)
	lacksThem := math.Abs(without-1) < min(math.Abs(with-1), agreement)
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
		age, _ := s.recruitAge()
		h.Recruits = s.N.byYear(func(year int) float64 {
			// A VPA's year of survivors holds zero for the recruits that it cannot know.
			if r := s.N.cell(age, year); r > 0 || year < s.N.Years.Last {
				return r
			}
			return math.NaN()
		})
		h.SSB = s.N.byYear(func(year int) float64 { return s.ssbIn(year, s.spawningAges()) })
		h.Biomass = s.N.byYear(s.biomassIn)
	}
	h.Fbar = s.tabledFbar()
	h.Catch = s.Catch.total()
	h.Landings = s.Landings.total()
	h.Discards = s.Discards.total()
	return h
}

func (s *Stock) tabledFbar() fishref.Series {
	if s.Fbar.IsZero() || len(s.F.Values) < 2 {
		return fishref.Series{}
	}
	return s.F.byYear(func(year int) float64 { return s.F.mean(s.Fbar, year) })
}

func (t Table) mean(ages fishref.Range, year int) float64 {
	var sum float64
	for age := ages.First; age <= ages.Last; age++ {
		sum += t.cell(age, year)
	}
	return sum / float64(ages.Len())
}

// times is a product in which a zero makes a missing factor irrelevant.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// total returns the weight taken in each year. A year is missing if more than a
// trace of its fish have no weight.
func (p Removals) total() fishref.Series {
	const trace = 0.01
	if p.Weight.IsZero() {
		return fishref.Series{}
	}
	return p.Numbers.byYear(func(year int) float64 {
		var weight, fish, unweighed float64
		for age := p.Numbers.Ages.First; age <= p.Numbers.Ages.Last; age++ {
			n, w := p.Numbers.cell(age, year), p.Weight.cell(age, year)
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

// biomassIn allows the youngest fish a weight of zero, as on 1 January they may have none.
func (s *Stock) biomassIn(year int) (biomass float64) {
	for age := s.N.Ages.First; age <= s.N.Ages.Last; age++ {
		n, w := s.N.cell(age, year), s.StockWeight.cell(age, year)
		if w == 0 && age > s.N.Ages.First {
			w = math.NaN()
		}
		if n != 0 {
			biomass += n * w
		}
	}
	return biomass
}

// ssbIn is missing if any mature fish of the ages have no weight.
func (s *Stock) ssbIn(year int, ages fishref.Range) float64 {
	early := func(fraction, rate Table, age int) float64 {
		if fraction.IsZero() {
			return 0
		}
		return times(fraction.cell(age, year), rate.cell(age, year))
	}
	var ssb float64
	for age := ages.First; age <= ages.Last; age++ {
		if mature := times(s.N.cell(age, year), s.Maturity.cell(age, year)); mature != 0 {
			ssb += mature * s.StockWeight.positive(age, year) * math.Exp(-early(s.FBeforeSpawning, s.F, age)-early(s.MBeforeSpawning, s.M, age))
		}
	}
	return ssb
}

// ssbRatio returns the median of the tables' SSB over the published one, which may
// or may not count the youngest spawners.
func (s *Stock) ssbRatio() (float64, bool) {
	with, ok := s.ssbRatioOver(s.N.Ages)
	if without, alsoOK := s.ssbRatioOver(s.spawningAges()); alsoOK && (!ok || math.Abs(without-1) < math.Abs(with-1)) {
		return without, true
	}
	return with, ok
}

func (s *Stock) ssbRatioOver(ages fishref.Range) (float64, bool) {
	var ratios []float64
	for i, year := range s.Summary.SSB.Years {
		if r := s.ssbIn(year, ages) / s.Summary.SSB.Values[i]; len(s.N.Values) > 1 && r > 0 && r < math.MaxFloat64 {
			ratios = append(ratios, r)
		}
	}
	if len(ratios) == 0 {
		return 1, false
	}
	return stats.Median(ratios), true
}

func (s *Stock) recruitAge() (int, bool) {
	if s.RecruitAge != nil {
		return *s.RecruitAge, true
	}
	t := s.leadingTable()
	return t.Ages.First, !t.IsZero()
}
