package assessed

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/perrecruit"
)

// WithPlusGroup returns a copy with all fish of an age and older in one group.
func (s Stock) WithPlusGroup(age int) (Stock, error) {
	// The Fbar ages are checked against the new ages below.
	unchecked := s
	unchecked.Fbar = fishref.Range{}
	if err := unchecked.Validate(); err != nil {
		return Stock{}, err
	}
	if s.LeadingTable().IsZero() || !s.Ages().Contains(age) {
		return Stock{}, check.Invalid("the plus group's age, %d, is not among the stock's ages, %v", age, s.Ages())
	}
	out := s.Clone().collapsed(age)
	if err := out.Validate(); err != nil {
		return Stock{}, err
	}
	return out, nil
}

// collapsed replaces all that has older ages, and changes none of it.
func (s Stock) collapsed(age int) Stock {
	out := s.collapsedTables(age)
	if age < s.Ages().Last {
		out.dropCVs()
		out.collapseSexes(age)
		out.collapseUncertainty(age, s.N, s.F)
	}
	return out
}

func (s Stock) collapsedTables(age int) Stock {
	out := s
	out.PlusGroup = true
	alive := s.N.Cell
	if s.N.Ages.Last <= age {
		alive = s.Caught
		if s.StockWeight.Ages.Last > age {
			out.Note(fishref.NoteAssumed, "ages %d-%d are collapsed into the plus group, weighted by catch numbers",
				age, s.StockWeight.Ages.Last)
		}
	}

	// Every table is averaged by numbers, and then those that need more are done again.
	for _, q := range Quantities {
		*q.Table(&out) = q.Table(&s).Average(age, alive)
	}
	out.N = out.sum("N", s.N, age)
	out.StockWeight = s.StockWeight.AverageKnown(age, alive)
	out.Maturity = s.Maturity.Average(age, func(a, y int) float64 {
		weight := s.StockWeight.Positive(a, y)
		if math.IsNaN(weight) {
			weight = out.StockWeight.Cell(age, y)
		}
		return Times(alive(a, y), weight)
	})

	collapse := func(label string, part *Removals, before Removals) {
		part.Numbers = out.sum(label, before.Numbers, age)
		by := alive
		if !before.Numbers.IsZero() {
			by = before.Numbers.Cell
		}
		part.Weight = before.Weight.AverageKnown(age, by)
	}
	collapse("the catch", &out.Catch, s.Catch)
	collapse("the landed catch", &out.Landings, s.Landings)
	collapse("the discarded catch", &out.Discards, s.Discards)
	collapse("the by-catch", &out.Bycatch, s.Bycatch)
	return out
}

func (s *Stock) dropCVs() {
	if len(s.CV.M) > 0 || len(s.NumbersCV) > 0 {
		s.CV = perrecruit.CV{}
		s.NumbersCV = nil
		s.Note(fishref.NoteLeftOut, "the file's CVs do not apply to a new last age, and are left out")
	}
}

// sum adds up the ages from plus on. A gap among them counts as no fish, with a note.
func (s *Stock) sum(label string, t atage.Table, plus int) atage.Table {
	var gaps []int
	summed := t.Collapse(plus, func(year int) float64 {
		var total float64
		known := 0
		for age := plus; age <= t.Ages.Last; age++ {
			if x, ok := t.At(age, year); ok {
				total += x
				known++
			}
		}
		if known == 0 {
			return math.NaN()
		}
		if plus+known <= t.Ages.Last {
			gaps = append(gaps, year)
		}
		return total
	})
	if len(gaps) > 0 {
		s.Note(fishref.NoteAssumed, "%s is missing at some ages of the plus group in %s, and counts there as no fish",
			label, format.Years(gaps))
	}
	return summed
}
