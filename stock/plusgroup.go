package stock

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/perrecruit"
)

// WithPlusGroup returns the stock with all fish of an age and older in one
// group. Numbers are added. Each catch weight is averaged by its own numbers,
// maturity by biomass, and all else by N, so that catch and biomass are kept.
// Where N has no such ages, catch numbers stand in for it, with a note.
func (s Stock) WithPlusGroup(age int) (Stock, error) {
	// The Fbar ages are checked against the new ages below.
	out := s
	out.Fbar = fishref.Range{}
	if err := out.Validate(); err != nil {
		return Stock{}, err
	}
	if s.leadingTable().IsZero() || !s.Ages().Contains(age) {
		return Stock{}, check.Invalid("the plus group's age, %d, is not among the stock's ages, %v", age, s.Ages())
	}
	alive := s.N.cell
	if s.N.Ages.Last <= age {
		alive = s.caught
		if s.StockWeight.Ages.Last > age {
			out.Notes = out.Notes.With(fishref.NoteAssumed, "ages %d-%d are collapsed into the plus group, weighted by catch numbers", age, s.StockWeight.Ages.Last)
		}
	}
	for _, q := range quantities {
		*q.table(&out) = q.table(&s).collapse(age, alive)
	}
	out.N = s.N.collapse(age, nil)
	out.Maturity = s.Maturity.collapse(age, func(a, y int) float64 { return times(alive(a, y), s.StockWeight.cell(a, y)) })
	for _, part := range []struct{ from, to *Removals }{{&s.Catch, &out.Catch}, {&s.Landings, &out.Landings}, {&s.Discards, &out.Discards}, {&s.Bycatch, &out.Bycatch}} {
		part.to.Numbers = part.from.Numbers.collapse(age, nil)
		if !part.from.Numbers.IsZero() {
			part.to.Weight = part.from.Weight.collapse(age, part.from.Numbers.cell)
		}
	}
	if len(s.CV.M) > 0 && age < s.Ages().Last {
		out.CV, out.NumbersCV = perrecruit.CV{}, nil
		out.Notes = out.Notes.With(fishref.NoteLeftOut, "the file's CVs do not apply to a new plus group, and are left out")
	}
	out.PlusGroup, out.Fbar = true, s.Fbar
	return out, out.Validate()
}

// collapse adds the ages from plus up, or averages them if there are weights.
// With no fish to weigh by, the value at the plus age stands.
func (t Table) collapse(plus int, weight func(age, year int) float64) Table {
	if t.IsZero() || t.Ages.Last <= plus || t.Ages.First > plus {
		return t
	}
	return buildTable(fishref.Range{First: t.Ages.First, Last: plus}, t.Years, func(age, year int) float64 {
		var sum, total float64
		for a := plus; age == plus && a <= t.Ages.Last; a++ {
			x, w := t.cell(a, year), 1.0
			if weight != nil {
				w = weight(a, year)
			}
			if w > 0 && !math.IsNaN(x) {
				sum, total = sum+w*x, total+w
			}
		}
		switch {
		case total == 0:
			return t.cell(age, year)
		case weight == nil:
			return sum
		}
		return sum / total
	})
}
