package bam

import (
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
)

// catches is the list of each fleet's landings (L) and dead discards (D), in numbers (n) and weight (w).
const catches = "CLD.est.mats"

// A haul is one fleet's landings or dead discards, as the model estimates them.
type haul struct {
	fleet            string
	isDiscarded      bool
	numbers, biomass atage.Table
}

// readFleets shares out F by the numbers that each fleet kills. That needs no names of
// selectivities, which differ from model to model.
func (r *reader) readFleets() {
	hauls := slices.Concat(r.hauls("L"), r.hauls("D"))
	if len(hauls) == 0 {
		r.withoutFleets()
		return
	}
	var all []atage.Table
	for _, h := range hauls {
		all = append(all, h.numbers)
	}
	dead := r.Sum(all...)
	unit := r.unitOfNumbers(dead)

	var landed, discarded []atage.Table
	for _, h := range hauls {
		numbers := fitted.Scaled(h.numbers, unit)
		part := assessed.Removals{
			Numbers: numbers,
			Weight:  ratio(h.biomass, numbers),
			F:       fitted.Product(h.numbers, ratio(r.f, dead)),
		}
		if h.isDiscarded {
			r.fleet(h.fleet).Discards = part
			discarded = append(discarded, h.biomass)
		} else {
			r.fleet(h.fleet).Landings = part
			landed = append(landed, h.biomass)
		}
	}
	r.checkAllIsShared(dead)
	r.checkCatch(fitted.Scaled(dead, unit))
	r.PutStock(r.stock)

	r.publishTotal(names.Catch, slices.Concat(landed, discarded))
	if len(discarded) > 0 {
		r.publishTotal(names.Landings, landed)
		r.publishTotal(names.Discards, discarded)
	}
}

func (r *reader) publishTotal(role names.Role, parts []atage.Table) {
	sum := r.Sum(parts...)
	r.Publish(role, r.ByYear(func(year int) float64 { return fitted.Total(sum, year) }))
}

func (r *reader) fleet(name string) *assessed.Fleet {
	i := slices.IndexFunc(r.stock.Fleets, func(f assessed.Fleet) bool { return f.Name == name })
	if i < 0 {
		i = len(r.stock.Fleets)
		r.stock.Fleets = append(r.stock.Fleets, assessed.Fleet{Name: name})
	}
	return &r.stock.Fleets[i]
}

func (r *reader) hauls(kind string) (hauls []haul) {
	startingWith := func(prefix string) []string {
		return where(r.Object.Get(catches).Names(), func(name string) bool {
			return strings.HasPrefix(name, prefix) && name != prefix+"total"
		})
	}
	ofNumbers := startingWith(kind + "n.")
	ofWeight := startingWith(kind + "w.")
	if !r.Affords(len(ofNumbers)) {
		return nil
	}
	for i, name := range ofNumbers {
		fleet := strings.TrimPrefix(name, kind+"n.")
		weighed := kind + "w." + fleet
		// A fleet's two names are typed by hand, and one may be spelt otherwise.
		if !slices.Contains(ofWeight, weighed) && len(ofWeight) == len(ofNumbers) {
			weighed = ofWeight[i]
		}
		h := haul{fleet: fleet, isDiscarded: kind == "D", numbers: r.table(catches + "$" + name)}
		h.biomass = fitted.Scaled(r.optionalTable(catches+"$"+weighed), r.units.catch)
		if h.biomass.IsZero() {
			h.biomass = fitted.Product(h.numbers, r.body)
			r.Note(fishref.NoteAssumed, "there is no %s, so those fish are given the weights of the stock", weighed)
		}
		hauls = append(hauls, h)
	}
	return hauls
}

// unitOfNumbers returns the power of 1000 that brings the numbers caught to the unit of N.
func (r *reader) unitOfNumbers(dead atage.Table) float64 {
	const thousand = 1000
	modelled := fitted.Baranov(r.stock.N, r.f, r.z)
	factor, isKnown := dead.MedianOf(ratio(modelled, dead).Cell)
	if !isKnown {
		return 1
	}
	return math.Pow(thousand, math.Round(math.Log(factor)/math.Log(thousand)))
}

func (r *reader) checkAllIsShared(dead atage.Table) {
	years := r.f.YearsWithAny(func(age, year int) bool {
		isFished := r.f.Cell(age, year) > printing*r.z.Cell(age, year) && r.stock.N.Cell(age, year) > 0
		return isFished && !(dead.Cell(age, year) > 0)
	})
	if len(years) > 0 {
		r.Failf("F.age is above zero in %d at an age of which no fleet of %s takes any", years[0], catches)
	}
}

// checkCatch notes a model whose own catch is not what its N and F give.
func (r *reader) checkCatch(dead atage.Table) {
	modelled := fitted.Baranov(r.stock.N, r.f, r.z)
	years := dead.YearsWhere(func(year int) bool {
		return !fitted.Agree(fitted.Total(dead, year), fitted.Total(modelled, year), assessed.Agreement)
	})
	if len(years) > 0 {
		r.Note(fishref.NoteInconsistent, "in %s the fleets' catch is not what F.age takes from N.age; "+
			"F.age is shared among the fleets as their catch is", format.Years(years))
	}
}

// withoutFleets serves older models, which give only the fleets' joint selectivity.
func (r *reader) withoutFleets() {
	fleet := assessed.Fleet{Name: "all", Landings: assessed.Removals{F: r.f, Weight: r.body}}
	text := "the file has no catch at age by fleet, so the catch has the weights of the stock"

	landed := r.Numbers("sel.age$sel.v.wgted.L")
	discarded := r.Numbers("sel.age$sel.v.wgted.D")
	if len(landed) == r.Ages.Len() && len(discarded) == r.Ages.Len() {
		discards := r.f.With(func(age, _ int, f float64) float64 {
			a := age - r.Ages.First
			return assessed.Times(discarded[a], f/(landed[a]+discarded[a]))
		})
		fleet.Discards = assessed.Removals{F: discards, Weight: r.body}
		fleet.Landings.F = difference(r.f, discards)
		text += ", and in all years the discarded share of the last"
	}
	fleet.Landings.Numbers = fitted.Baranov(r.stock.N, fleet.Landings.F, r.z)
	r.stock.Fleets = []assessed.Fleet{fleet}
	r.PutStock(r.stock)
	r.Note(fishref.NoteAssumed, "%s", text)
}
