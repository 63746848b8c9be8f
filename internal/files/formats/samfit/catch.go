package samfit

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
)

// A catch is all that the fit has of one fleet's.
type catch struct {
	name                                   string
	f, numbers, modelled, landedShare      atage.Table
	weight, landingsWeight, discardsWeight atage.Table
	// filled lists the years in which some numbers are the model's.
	filled []int
}

func (r *reader) readCatch() {
	last := r.lastCatchYear()
	var catches []catch
	var filled []int
	for _, i := range r.catchFleets() {
		c := r.catchOf(i, last)
		catches = append(catches, c)
		filled = append(filled, c.filled...)
	}
	if len(filled) > 0 {
		slices.Sort(filled)
		r.Note(fishref.NoteFilled,
			"the catch is missing or zero at some ages in %s, where the fit's estimates stand in",
			format.Years(slices.Compact(filled)))
	}
	r.publishDiscards(catches, last)
	if last < r.Years.Last {
		r.Note(fishref.NoteAssumed, "the catch ends in %d, so F after it is only what the model expects", last)
	}
	if r.Holds("pl$logScale") {
		r.Note(fishref.NoteAssumed, "the fit scales the catch in some years: its yearly catch has that scaling, "+
			"and the numbers at age have not")
	}

	if len(catches) > 1 {
		for _, c := range catches {
			r.stock.Fleets = append(r.stock.Fleets, c.asFleet())
		}
		r.PutStock(r.stock)
		return
	}
	c := catches[0]
	r.PutPopulation(r.stock)
	r.PutTable(names.Mortality, r.f)
	r.PutTable(names.CatchNumbers, c.numbers)
	r.PutTable(names.CatchWeight, c.weight)
	r.PutTable(names.LandedFraction, c.landedShare.Cut(c.numbers.Ages, c.numbers.Years))
	r.PutTable(names.LandingsWeight, c.landingsWeight)
	r.PutTable(names.DiscardsWeight, c.discardsWeight)
}

// lastCatchYear returns the last in which any catch was observed. Surveys often run a year longer.
func (r *reader) lastCatchYear() int {
	last := r.Years.First - 1
	for _, i := range r.catchFleets() {
		if year, ok := r.fleets[i].observed().LastPositiveYear(); ok {
			last = max(last, year)
		}
	}
	return last
}

func (r *reader) catchOf(i, lastYear int) catch {
	f := r.fleets[i]
	weight := r.ofFleet("data$catchMeanWeight", i)
	// A fit may have been given nothing of its landings and discards.
	optional := func(path string, otherwise atage.Table) atage.Table {
		if !r.Holds(path) {
			return otherwise
		}
		return r.ofFleet(path, i)
	}
	c := catch{
		name:           f.name,
		f:              f.f,
		modelled:       fitted.Baranov(r.stock.N, f.f, r.Sum(r.f, r.stock.M)),
		landedShare:    optional("data$landFrac", r.Constant(1)),
		weight:         weight,
		landingsWeight: optional("data$landMeanWeight", weight),
		discardsWeight: optional("data$disMeanWeight", weight),
	}
	if r.estimatesCatchWeights() {
		c.useWeight(r.ofFleet("pl$logCW", i).With(func(_, _ int, x float64) float64 { return math.Exp(x) }))
	}

	// SAM stores a zero as missing, and the oldest age of a shorter fleet may hold all older fish.
	observed := f.observed()
	if observed.Ages.Last < r.Ages.Last && fitted.At(r.Numbers("conf$maxAgePlusGroup"), i) == 1 {
		observed = observed.Cut(fishref.Range{Last: observed.Ages.Last - 1}, r.Years)
	}
	caught := c.modelled.Within(fishref.Range{First: r.Years.First, Last: lastYear})
	c.numbers = caught.With(func(age, year int, modelled float64) float64 {
		if n, ok := observed.At(age, year); ok {
			return n
		}
		return modelled
	})
	c.filled = caught.YearsWithAny(func(age, year int) bool {
		return caught.Cell(age, year) > 0 && math.IsNaN(observed.Cell(age, year))
	})
	return c
}

// useWeight takes an estimate of the catch weight, which is also the landed weight where all is landed.
func (c *catch) useWeight(estimate atage.Table) {
	c.landingsWeight = c.landingsWeight.With(func(age, year int, w float64) float64 {
		if math.IsNaN(w) || w == c.weight.Cell(age, year) {
			return estimate.Cell(age, year)
		}
		return w
	})
	c.weight = estimate
}

// asFleet splits F into landings and discards. After the last landed share, that share holds.
func (c catch) asFleet() assessed.Fleet {
	landed := c.landedShare.Clone()
	for y, row := range landed.Values {
		for a, share := range row {
			switch {
			case !math.IsNaN(share):
				row[a] = min(share, 1)
			case y > 0:
				row[a] = landed.Values[y-1][a]
			default:
				row[a] = 1
			}
		}
	}
	part := func(share, weight atage.Table) assessed.Removals {
		return assessed.Removals{
			F:       fitted.Product(c.f, share),
			Numbers: fitted.Product(c.numbers, share),
			Weight:  weight,
		}
	}
	discarded := complement(landed)
	if !fitted.IsPositive(discarded) {
		return assessed.Fleet{Name: c.name, Landings: part(landed, c.weight)}
	}
	return assessed.Fleet{
		Name:     c.name,
		Landings: part(landed, c.landingsWeight),
		Discards: part(discarded, c.discardsWeight),
	}
}

func complement(share atage.Table) atage.Table {
	return share.With(func(_, _ int, x float64) float64 { return max(0, 1-x) })
}

// publishDiscards works them out as the fit does its landings, so that the two are of one kind.
func (r *reader) publishDiscards(catches []catch, lastYear int) {
	var parts []atage.Table
	for _, c := range catches {
		parts = append(parts, fitted.Product(fitted.Product(c.modelled, complement(c.landedShare)), c.discardsWeight))
	}
	discards := r.Sum(parts...).Within(fishref.Range{First: r.Years.First, Last: lastYear})
	if fitted.IsPositive(discards) {
		r.Publish(names.Discards, discards.ByYear(func(year int) float64 { return fitted.Total(discards, year) }))
	}
}
