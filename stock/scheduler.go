package stock

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/perrecruit"
)

// A scheduler builds yearly schedules, and keeps the first error and the gaps.
type scheduler struct {
	*assessed.Stock
	options ScheduleOptions
	ages    fishref.Range
	notes   fishref.Notes
	gaps    []gap
	// byParts is the weight of the catch by its parts' weights, and byWhole by its own.
	byParts, byWhole float64
	err              error
}

func (b *scheduler) year(year int) perrecruit.Schedule {
	s := perrecruit.Schedule{FirstAge: b.ages.First, PlusGroup: b.PlusGroup, Fbar: b.Fbar, Yield: b.options.Yield}
	for age := b.ages.First; age <= b.ages.Last; age++ {
		b.addBiology(&s, age, year)
		b.addFishery(&s, age, year)
	}
	return s
}

// matureAt returns the fraction of an age that spawns.
func (b *scheduler) matureAt(from source, age, year int) float64 {
	maturity := b.value(from, age, year, true)
	if age == 0 && maturity > 0 {
		maturity = 0
		b.notes = b.notes.With(fishref.NoteAssumed,
			"maturity at age 0 is set to zero: those fish cannot add to the SSB that they come from")
	}
	return maturity
}

func (b *scheduler) addBiology(s *perrecruit.Schedule, age, year int) {
	maturity := b.matureAt(source{name: "maturity", cell: b.Maturity.Cell}, age, year)
	spawns := maturity > 0
	s.Maturity = append(s.Maturity, maturity)
	s.M = append(s.M, b.value(source{name: "M", cell: b.M.Cell}, age, year, true))
	weight := b.value(source{name: "stock weight", cell: b.StockWeight.Positive}, age, year, spawns)
	s.StockWeight = append(s.StockWeight, weight)
	if !b.FBeforeSpawning.IsZero() {
		early := b.value(source{name: "F before spawning", cell: b.FBeforeSpawning.Cell}, age, year, spawns)
		s.FBeforeSpawning = append(s.FBeforeSpawning, early)
	}
	if !b.MBeforeSpawning.IsZero() {
		early := b.value(source{name: "M before spawning", cell: b.MBeforeSpawning.Cell}, age, year, spawns)
		s.MBeforeSpawning = append(s.MBeforeSpawning, early)
	}
}

func (b *scheduler) addFishery(s *perrecruit.Schedule, age, year int) {
	f := b.fishing(age, year)
	add := func(fleet *perrecruit.Fleet, share float64, weight source) {
		fleet.Selectivity = append(fleet.Selectivity, f*share)
		fleet.Weight = append(fleet.Weight, b.value(weight, age, year, f*share > 0))
	}
	discarded := b.share("the discarded share", b.DiscardedShare, age, year)
	bycatch := b.share("the by-catch share", b.BycatchShare, age, year)
	landed := max(0, 1-discarded-bycatch)
	catchWeight := b.Catch.Weight.Positive
	add(&s.Landings, landed, source{name: "landed weight", cell: b.LandedWeight, lastResort: catchWeight})
	add(&s.Discards, discarded, source{name: "discard weight", cell: b.DiscardWeight, lastResort: catchWeight})
	add(&s.Bycatch, bycatch, source{name: "by-catch weight", cell: b.Bycatch.Weight.Positive})

	if whole := b.Caught(age, year) * catchWeight(age, year); whole > 0 && f > 0 {
		a := age - b.ages.First
		mean := landed*s.Landings.Weight[a] + discarded*s.Discards.Weight[a] + bycatch*s.Bycatch.Weight[a]
		b.byParts += b.Caught(age, year) * mean
		b.byWhole += whole
	}

	isBorrowed := math.IsNaN(b.Landings.Weight.Positive(age, year)) && !math.IsNaN(b.LandedWeight(age, year))
	if isBorrowed && !b.Landings.Numbers.IsZero() {
		b.notes = b.notes.With(fishref.NoteAssumed,
			"where nothing is discarded, catch weights stand in for missing landed weights")
	}
}

// fishing returns F at an age. Where there were no fish, an F of zero says nothing
// of selectivity, and the pattern of other years stands in.
func (b *scheduler) fishing(age, year int) float64 {
	f, known := b.F.At(age, year)
	hadNoFish := len(b.N.Values) > 1 && b.N.Cell(age, year) == 0
	if f != 0 || !hadNoFish {
		if !known && b.err == nil {
			b.err = check.Invalid("F is missing at age %d in %d", age, year)
		}
		return f
	}
	relative := func(age, year int) float64 {
		if !(b.N.Cell(age, year) > 0) {
			return math.NaN()
		}
		return fishref.Defined(b.F.Cell(age, year) / b.F.Mean(b.Fbar, year)).Or(math.NaN())
	}
	if !(b.substitute(relative, age, year) > 0) {
		return 0 // as in other years
	}
	selectivity := b.value(source{name: "F on an age without fish", cell: relative}, age, year, true)
	return selectivity * b.F.Mean(b.Fbar, year)
}
