package stock

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/perrecruit"
)

// WithPlusGroup returns a copy with all fish of an age and older in one
// group. Numbers are added. Each catch weight is averaged by its own numbers,
// maturity by biomass, and all else by N, so that catch and biomass are kept.
// Where N has no such ages, catch numbers stand in for it, with a note.
func (s Stock) WithPlusGroup(age int) (Stock, error) {
	// The Fbar ages are checked against the new ages below.
	unchecked := s
	unchecked.Fbar = fishref.Range{}
	if err := unchecked.Validate(); err != nil {
		return Stock{}, err
	}
	if s.leadingTable().IsZero() || !s.Ages().Contains(age) {
		return Stock{}, check.Invalid("the plus group's age, %d, is not among the stock's ages, %v", age, s.Ages())
	}
	out := s.Clone().collapsed(age)
	if err := out.Validate(); err != nil {
		return Stock{}, err
	}
	return out, nil
}

// collapsed replaces the tables that have older ages, and changes none.
func (s Stock) collapsed(age int) Stock {
	out := s
	out.PlusGroup = true
	alive := s.N.cell
	if s.N.Ages.Last <= age {
		alive = s.caught
		if s.StockWeight.Ages.Last > age {
			out.note(fishref.NoteAssumed, "ages %d-%d are collapsed into the plus group, weighted by catch numbers", age, s.StockWeight.Ages.Last)
		}
	}
	for _, q := range quantities {
		*q.table(&out) = q.table(&s).average(age, alive)
	}
	out.N = out.sum("N", s.N, age)
	out.StockWeight = s.StockWeight.averageKnown(age, alive)
	out.Maturity = s.Maturity.average(age, func(a, y int) float64 {
		weight := s.StockWeight.positive(a, y)
		if math.IsNaN(weight) {
			weight = out.StockWeight.cell(age, y)
		}
		return times(alive(a, y), weight)
	})
	for _, part := range []struct {
		label    string
		from, to *Removals
	}{
		{"the catch", &s.Catch, &out.Catch},
		{"the landed catch", &s.Landings, &out.Landings},
		{"the discarded catch", &s.Discards, &out.Discards},
		{"the by-catch", &s.Bycatch, &out.Bycatch},
	} {
		part.to.Numbers = out.sum(part.label, part.from.Numbers, age)
		by := alive
		if !part.from.Numbers.IsZero() {
			by = part.from.Numbers.cell
		}
		part.to.Weight = part.from.Weight.averageKnown(age, by)
	}
	if age < s.Ages().Last {
		out.dropCVs()
	}
	return out
}

func (s *Stock) dropCVs() {
	if len(s.CV.M) > 0 || len(s.NumbersCV) > 0 {
		s.CV, s.NumbersCV = perrecruit.CV{}, nil
		s.note(fishref.NoteLeftOut, "the file's CVs do not apply to a new last age, and are left out")
	}
}

// sum adds up the ages from plus on. A gap among them counts as no fish, with a note.
func (s *Stock) sum(label string, t Table, plus int) Table {
	var gaps []int
	summed := t.collapse(plus, func(year int) float64 {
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
		s.note(fishref.NoteAssumed, "%s is missing at some ages of the plus group in %s, and counts there as no fish", label, format.Years(gaps))
	}
	return summed
}

// average takes the weighted mean of the ages from plus on. With no fish to weigh
// by, the value at the plus age stands.
func (t Table) average(plus int, weight func(age, year int) float64) Table {
	return t.collapse(plus, func(year int) float64 {
		var sum, total float64
		for age := plus; age <= t.Ages.Last; age++ {
			x, known := t.At(age, year)
			if w := weight(age, year); known && w > 0 {
				sum += w * x
				total += w
			}
		}
		if total == 0 {
			return t.cell(plus, year)
		}
		return sum / total
	})
}

// averageKnown is average for weights at age, of which a zero is not known.
func (t Table) averageKnown(plus int, weight func(age, year int) float64) Table {
	return t.average(plus, func(age, year int) float64 {
		if t.cell(age, year) == 0 {
			return 0
		}
		return weight(age, year)
	})
}

// collapse replaces the ages from plus on by one value a year.
func (t Table) collapse(plus int, group func(year int) float64) Table {
	if t.IsZero() || t.Ages.Last <= plus || t.Ages.First > plus {
		return t
	}
	return buildTable(fishref.Range{First: t.Ages.First, Last: plus}, t.Years, func(age, year int) float64 {
		if age == plus {
			return group(year)
		}
		return t.cell(age, year)
	})
}
