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

// substitute returns the mean over the chosen years, or else the value in the
// nearest year, or NaN.
func (b *scheduler) substitute(cell func(age, year int) float64, age, year int) float64 {
	var sum, count float64
	for y := b.options.Years.First; y <= b.options.Years.Last; y++ {
		if x := cell(age, y); !math.IsNaN(x) {
			sum += x
			count++
		}
	}
	if count > 0 {
		return sum / count
	}

	const farthest = 100 // years, which is longer than any assessment
	for distance := 1; distance <= farthest; distance++ {
		for _, y := range [...]int{year - distance, year + distance} {
			if x := cell(age, y); !math.IsNaN(x) {
				return x
			}
		}
	}
	return math.NaN()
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
			b.notes = b.notes.With(fishref.NoteFilled,
				"%s is missing at some ages in every year, so catch weights stand in", name)
		}
	}
	switch {
	case !needed || b.err != nil:
	case math.IsNaN(x):
		b.err = check.Invalid("%s is zero or missing at age %d in %d, and in every other year", name, age, year)
	case !b.options.Fill:
		b.err = check.Invalid("%s is zero or missing at age %d in %d; set Fill to take it from other years",
			name, age, year)
	default:
		b.record(name, age, year)
	}
	return fishref.Defined(x).Or(0)
}

// share returns a part's share of F. Where nothing was caught it is unknown,
// and comes from other years.
func (b *scheduler) share(name string, cell func(age, year int) float64, age, year int) float64 {
	x := cell(age, year)
	if !math.IsNaN(x) {
		return x
	}
	x = fishref.Defined(b.substitute(cell, age, year)).Or(0)
	if x > 0 {
		b.record(name, age, year)
	}
	return x
}

func (b *scheduler) record(name string, age, year int) {
	i := slices.IndexFunc(b.gaps, func(g gap) bool { return g.name == name && g.age == age })
	if i < 0 {
		i = len(b.gaps)
		b.gaps = append(b.gaps, gap{name: name, age: age})
	}
	b.gaps[i].years = append(b.gaps[i].years, year)
}

func (b *scheduler) report() fishref.Notes {
	notes := b.notes
	_, diesFirst := b.MBeforeSpawning.LastPositiveYear()
	switch {
	case b.FBeforeSpawning.IsZero() && b.MBeforeSpawning.IsZero():
		notes = notes.With(fishref.NoteAssumed,
			"the data give no spawning time, so it is taken as the start of the year; "+
				"if the stock spawns later, set FBeforeSpawning and MBeforeSpawning")
	case b.FBeforeSpawning.IsZero() && diesFirst: // with no M before it, there can be no F
		notes = notes.With(fishref.NoteAssumed,
			"the data give M but no F before spawning, so that is taken as none; if there is some, set FBeforeSpawning")
	case b.MBeforeSpawning.IsZero():
		notes = notes.With(fishref.NoteAssumed,
			"the data give F but no M before spawning, so that is taken as none; if there is some, set MBeforeSpawning")
	}
	const agreement = 0.05
	if math.Abs(b.byParts-b.byWhole) > agreement*b.byWhole {
		notes = notes.With(fishref.NoteInconsistent,
			"the landed and discard weights, which are used, give %+.0f%% on the catch that the catch weights give",
			100*(b.byParts/b.byWhole-1))
	}
	for _, first := range b.gaps {
		var places []string
		for _, g := range b.gaps {
			if g.name == first.name {
				places = append(places, fmt.Sprintf("age %d in %s", g.age, format.Years(g.years)))
			}
		}
		notes = notes.With(fishref.NoteFilled, "%s is zero or missing, and was taken from other years: %s",
			first.name, strings.Join(places, "; "))
	}
	return notes
}
