package stock

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

func fleetNames(sexes []assessed.Sex) (names []string) {
	for _, sex := range sexes {
		for _, fleet := range sex.Fleets {
			if !slices.Contains(names, fleet.Name) {
				names = append(names, fleet.Name)
			}
		}
	}
	return names
}

// A catchPart is one fleet's landings or discards of one sex.
type catchPart struct {
	assessed.Removals
	label string
	sex   int
	// mean is its F at age and its weights, once they are worked out.
	mean perrecruit.Fleet
}

// fleet returns a fleet whose selectivity is its mean F at age.
func (b *sexAverager) fleet(name string) perrecruit.FishingFleet {
	var landings, discards []*catchPart
	for i, sex := range b.Sexes {
		var own assessed.Fleet
		if k := slices.IndexFunc(sex.Fleets, func(f assessed.Fleet) bool { return f.Name == name }); k >= 0 {
			own = sex.Fleets[k]
		}
		label := func(fate string) string { return fmt.Sprintf("the fish %s by %q (sex %q)", fate, name, sex.Name) }
		landings = append(landings, &catchPart{Removals: own.Landings, label: label("landed"), sex: i})
		discards = append(discards, &catchPart{Removals: own.Discards, label: label("discarded"), sex: i})
	}

	// BAM gives discards an F of their own, and takes geometric means.
	if b.years.isLikeBAM {
		geometric := func(f []float64) float64 { return stat.GeometricMean(f, nil) }
		b.average(name, landings, geometric)
		b.average(name, discards, geometric)
	} else {
		b.average(name, slices.Concat(landings, discards), stats.Mean)
	}

	fleet := perrecruit.FishingFleet{Name: name}
	for i := range b.Sexes {
		fleet.BySex = append(fleet.BySex, captureOf(landings[i].mean, discards[i].mean))
	}
	return fleet
}

// average works out the means of parts that rise and fall together. Their level is a mean
// of their apical F. Each year of fishing counts alike in their selectivity.
func (b *sexAverager) average(fleet string, parts []*catchPart, mean func([]float64) float64) {
	efforts := b.apicalF(parts, b.years.effort)
	level := mean(efforts)
	years := b.years.selectivity
	apical := b.apicalF(parts, years)
	if slices.Max(apical) == 0 && level > 0 {
		b.notes = b.notes.With(fishref.NoteFilled,
			"the fleet %q did not fish in %v, so its selectivity is that of %v", fleet, years, b.years.effort)
		years = b.years.effort
		apical = efforts
	}
	fished := floats.Count(func(f float64) bool { return f > 0 }, apical)

	for _, part := range parts {
		selectivity := make([]float64, b.ages.Len())
		for k, highest := range apical {
			if highest > 0 {
				floats.AddScaled(selectivity, level/highest/float64(fished), b.fAtAge(part, years.First+k))
			}
		}
		part.mean = perrecruit.Fleet{Selectivity: selectivity, Weight: b.catchWeight(part, selectivity)}
	}
}

// apicalF returns the highest F of some parts together on either sex, in each of some years.
func (b *sexAverager) apicalF(parts []*catchPart, years fishref.Range) []float64 {
	apical := make([]float64, years.Len())
	for k := range apical {
		for sex := range b.Sexes {
			dead := make([]float64, b.ages.Len())
			for _, part := range parts {
				if part.sex == sex {
					floats.Add(dead, b.fAtAge(part, years.First+k))
				}
			}
			apical[k] = max(apical[k], slices.Max(dead))
		}
	}
	return apical
}

func (b *sexAverager) fAtAge(part *catchPart, year int) []float64 {
	f := make([]float64, b.ages.Len())
	if part.F.IsZero() && part.Numbers.IsZero() {
		return f
	}
	for i := range f {
		age := b.ages.First + i
		x, known := part.F.At(age, year)
		if !known {
			b.err = cmp.Or(b.err, check.Invalid("the F of %s is missing at age %d in %d", part.label, age, year))
			continue
		}
		f[i] = x
	}
	return f
}

// catchWeight returns the mean over the years of biology. A fleet has no weights for what
// it did not catch, so only a gap in a year of fishing is a fault.
func (b *sexAverager) catchWeight(part *catchPart, selectivity []float64) []float64 {
	from := source{name: "the weight of " + part.label, cell: part.Weight.Positive}
	return b.mean(b.years.biology, func(age, year int) float64 {
		isNeeded := selectivity[age-b.ages.First] > 0 && part.F.Cell(age, year) > 0
		return b.value(from, age, year, isNeeded)
	})
}
