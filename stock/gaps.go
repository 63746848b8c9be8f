package stock

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// A gap is a quantity at an age that was filled in some years.
type gap struct {
	name  string
	age   int
	years []int
}

// positive reads a table of weights, in which zero means missing.
func (t Table) positive(age, year int) float64 {
	if x := t.cell(age, year); x > 0 {
		return x
	}
	return math.NaN()
}

// substitute returns the mean over the chosen years, or else the value in the
// nearest year, or NaN.
func (b *scheduler) substitute(cell func(age, year int) float64, age, year int) float64 {
	var sum, n float64
	for y := b.options.Years.First; y <= b.options.Years.Last; y++ {
		if x := cell(age, y); !math.IsNaN(x) {
			sum, n = sum+x, n+1
		}
	}
	for distance := 1; n == 0 && distance <= 100; distance++ {
		for _, y := range [...]int{year - distance, year + distance} {
			if x := cell(age, y); !math.IsNaN(x) {
				return x
			}
		}
	}
	return sum / n
}

// A source is where a schedule's vector comes from.
type source struct {
	name string
	cell func(age, year int) float64
	// lastResort, if not nil, serves an age that has no value in any year.
	lastResort func(age, year int) float64
}

// value returns a cell or its substitute. A gap that this year does not need is
// filled without a word, since a simulation may mix this year's weights with
// another's selectivity.
func (b *scheduler) value(from source, age, year int, needed bool) float64 {
	name := from.name
	x := from.cell(age, year)
	if !math.IsNaN(x) {
		return x
	}
	x = b.substitute(from.cell, age, year)
	if math.IsNaN(x) && from.lastResort != nil {
		x = b.substitute(from.lastResort, age, year)
		if needed && !math.IsNaN(x) {
			b.notes = b.notes.With(fishref.NoteFilled, "%s is missing at some ages in every year, so catch weights stand in", name)
		}
	}
	switch {
	case !needed || b.err != nil:
	case math.IsNaN(x):
		b.err = check.Invalid("%s is zero or missing at age %d in %d, and in every other year", name, age, year)
	case !b.options.Fill:
		b.err = check.Invalid("%s is zero or missing at age %d in %d; set Fill to take it from other years", name, age, year)
	default:
		b.record(name, age, year)
	}
	return fishref.Defined(x).Or(0)
}

// share returns a part's share of F. Where nothing was caught it is unknown,
// and comes from other years.
func (b *scheduler) share(name string, cell func(age, year int) float64, age, year int) float64 {
	x := cell(age, year)
	if math.IsNaN(x) {
		if x = fishref.Defined(b.substitute(cell, age, year)).Or(0); x > 0 {
			b.record(name, age, year)
		}
	}
	return x
}

func (b *scheduler) record(name string, age, year int) {
	i := slices.IndexFunc(b.gaps, func(g gap) bool { return g.name == name && g.age == age })
	if i < 0 {
		i, b.gaps = len(b.gaps), append(b.gaps, gap{name: name, age: age})
	}
	b.gaps[i].years = append(b.gaps[i].years, year)
}

func (b *scheduler) report() fishref.Notes {
	notes := b.notes
	_, fishedFirst := b.FBeforeSpawning.lastPositiveYear()
	_, diesFirst := b.MBeforeSpawning.lastPositiveYear()
	switch {
	case b.FBeforeSpawning.IsZero() && b.MBeforeSpawning.IsZero():
		notes = notes.With(fishref.NoteAssumed, "the data give no spawning time, so it is taken as the start of the year; "+
			"if the stock spawns later, set FBeforeSpawning and MBeforeSpawning")
	case b.FBeforeSpawning.IsZero() && diesFirst:
		notes = notes.With(fishref.NoteAssumed, "the data give M but no F before spawning, so that is taken as none; if there is some, set FBeforeSpawning")
	case b.MBeforeSpawning.IsZero() && fishedFirst:
		notes = notes.With(fishref.NoteAssumed, "the data give F but no M before spawning, so that is taken as none; if there is some, set MBeforeSpawning")
	}
	for _, first := range b.gaps {
		var places []string
		for _, g := range b.gaps {
			if g.name == first.name {
				places = append(places, fmt.Sprintf("age %d in %s", g.age, format.Years(g.years)))
			}
		}
		notes = notes.With(fishref.NoteFilled, "%s is zero or missing, and was taken from other years: %s", first.name, strings.Join(places, "; "))
	}
	return notes
}

// caught returns total numbers, from the parts if need be.
func (s *Stock) caught(age, year int) float64 {
	if n, ok := s.Catch.Numbers.At(age, year); ok {
		return n
	}
	n := s.Landings.Numbers.cell(age, year)
	for _, part := range []Table{s.Discards.Numbers, s.Bycatch.Numbers} {
		if !part.IsZero() {
			n += part.cell(age, year)
		}
	}
	return n
}

func (s *Stock) bycatchShare(age, year int) float64 {
	switch {
	case !s.Bycatch.F.IsZero():
		return ratio(s.Bycatch.F.cell(age, year), s.F.cell(age, year))
	case !s.Bycatch.Numbers.IsZero():
		return ratio(s.Bycatch.Numbers.cell(age, year), s.caught(age, year))
	}
	return 0
}

func (s *Stock) discardedShare(age, year int) float64 {
	var landed float64
	switch {
	case !s.Discards.F.IsZero():
		return ratio(s.Discards.F.cell(age, year), s.F.cell(age, year))
	case !s.Landings.F.IsZero():
		landed = ratio(s.Landings.F.cell(age, year), s.F.cell(age, year))
	case s.Landings.Numbers.IsZero() && s.Discards.Numbers.IsZero():
		return 0
	default:
		landed = ratio(s.Landings.Numbers.cell(age, year), s.caught(age, year))
	}
	if landed == 0 && s.Discards.Numbers.cell(age, year) == 0 {
		return math.NaN() // the catch was not split
	}
	if math.IsNaN(landed) {
		return ratio(s.Discards.Numbers.cell(age, year), s.caught(age, year))
	}
	// Less than this is rounding in the file.
	if rest := 1 - landed - s.bycatchShare(age, year); rest > 1e-6 {
		return rest
	}
	return 0
}

func ratio(part, whole float64) float64 {
	if !(whole > 0) {
		return math.NaN()
	}
	return min(part/whole, 1)
}

func (s *Stock) landedWeight(age, year int) float64 {
	w := s.Landings.Weight.positive(age, year)
	if math.IsNaN(w) && !(s.discardedShare(age, year) > 0) {
		return s.Catch.Weight.positive(age, year)
	}
	return w
}

// discardWeight falls back on what catch and landed weights leave over.
func (s *Stock) discardWeight(age, year int) float64 {
	w := s.Discards.Weight.positive(age, year)
	if share := s.discardedShare(age, year); math.IsNaN(w) && share > 0.01 && s.bycatchShare(age, year) == 0 {
		if rest := (s.Catch.Weight.cell(age, year) - times(1-share, s.Landings.Weight.positive(age, year))) / share; rest > 0 {
			return rest
		}
	}
	return w
}
