package flstock

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/stock/reported"
)

// A source gives the table of a slot at a place.
type source func(*quant, place) (atage.Table, error)

// A part is the tables at one place. Those that the stock lacks are zero tables.
type part map[names.Quantity]atage.Table

func (r *reader) join(l *layout, read source) error {
	groups, err := r.groups(l, read)
	if err != nil {
		return err
	}
	if err := join.Into(&r.Content, r.file, groups, l.joined...); err != nil {
		return err
	}
	if r.quants[names.Numbers] == nil {
		r.Sexes = nil
		return nil
	}
	if len(l.fleets) > 1 {
		r.checkFleetsCatch()
	}
	areMature := func(sex assessed.SexName) bool {
		return slices.ContainsFunc(r.Sexes, func(s assessed.Sex) bool {
			_, hasMature := s.Maturity.LastPositiveYear()
			return s.Name == sex && hasMature
		})
	}
	if areMature(assessed.Females) && !areMature(assessed.Males) {
		r.Reported.SSBBasis = reported.FemaleBiomass
		r.Note(fishref.NoteAssumed, "no males are mature, so SSB is that of the females; recruits are of both sexes")
	}
	return nil
}

// checkFleetsCatch looks for the whole catch in each fleet, as a forecast's script may leave it.
func (r *reader) checkFleetsCatch() {
	const mostAbove = 1.8 // which is less than two fleets would give
	if ratio, known := r.catchScale(); known && ratio > mostAbove {
		r.Note(fishref.NoteInconsistent, "the fleets' catch numbers add up to %.3g times those that N and F give; "+
			"check that each fleet has only its own", ratio)
	}
}

func (r *reader) groups(l *layout, read source) ([]join.Group, error) {
	groups := make([]join.Group, len(l.groups))
	for i, g := range l.groups {
		groups[i].Sex = g.sex
		for season := range r.count(bySeason) {
			var parts []part
			for _, f := range l.fleets {
				at := place{byUnit: g.at[byUnit] + f.at[byUnit], byArea: g.at[byArea] + f.at[byArea], bySeason: season}
				p, err := r.partAt(at, read)
				if err != nil {
					return nil, err
				}
				parts = append(parts, p)
			}
			// Males that are given no maturity are not meant to count in SSB.
			counts := g.sex != assessed.Males || parts[0][names.Maturity].HasValues()
			joined := l.season(parts, counts && season == g.spawns)
			for k, p := range parts {
				r.borrowWeights(&joined.Fleets[k].Landings, p[names.CatchWeight])
				r.borrowWeights(&joined.Fleets[k].Discards, p[names.CatchWeight])
			}
			groups[i].Seasons = append(groups[i].Seasons, joined)
		}
	}
	return groups, nil
}

// borrowWeights gives the catch weights to a part of the catch at any age where it takes fish
// but never has a weight, as a schedule does for a stock of one part.
func (r *reader) borrowWeights(part *assessed.Removals, catchWeight atage.Table) {
	own := part.Weight
	for age := own.Ages.First; !own.IsZero() && age <= own.Ages.Last; age++ {
		if own.IsPositiveAt(age) || !part.F.IsPositiveAt(age) || !catchWeight.IsPositiveAt(age) {
			continue
		}
		part.Weight = part.Weight.With(func(a, year int, w float64) float64 {
			if a == age {
				return catchWeight.Positive(a, year)
			}
			return w
		})
		r.Note(fishref.NoteFilled,
			"landed or discard weights are missing at some ages in every year, so catch weights stand in")
	}
}

var caughtSlots = []names.Quantity{names.CatchNumbers, names.LandingsNumbers, names.DiscardsNumbers}

// partAt has an N and an F, if only of missing values, since joining needs both.
func (r *reader) partAt(at place, read source) (part, error) {
	p := part{}
	var extent atage.Table
	for _, slot := range tableSlots {
		q := r.quants[slot]
		if q == nil {
			continue
		}
		t, err := read(q, at)
		if err != nil {
			return nil, err
		}
		if extent.IsZero() {
			extent = t
		}
		// One rate or weight serves for all the parts, but one catch would be counted in each.
		isWhole := q.Dims[byUnit] == r.count(byUnit) && q.Dims[bySeason] == r.count(bySeason) &&
			q.Dims[byArea] == r.count(byArea)
		if slices.Contains(caughtSlots, slot) && !isWhole {
			r.Note(fishref.NoteLeftOut, "%s is not split as the other slots are, so it was not read", slot)
			continue
		}
		p[slot] = t
	}
	for _, slot := range []names.Quantity{names.Numbers, names.Mortality} {
		if p[slot].IsZero() {
			p[slot] = extent.With(func(int, int, float64) float64 { return math.NaN() })
		}
	}
	return p, nil
}

// season takes the fish from the first fleet's part.
func (l *layout) season(parts []part, spawns bool) join.Season {
	fish := parts[0]
	s := join.Season{N: fish[names.Numbers], M: fish[names.NaturalM], StockWeight: fish[names.StockWeight]}
	if spawns {
		s.Maturity = fish[names.Maturity]
		s.FBeforeSpawning = fish[names.FBeforeSpawning]
		s.MBeforeSpawning = fish[names.MBeforeSpawning]
	}
	for i, p := range parts {
		f := p[names.Mortality]
		if l.sharesF {
			f = shareOfF(parts, i)
		}
		s.Fleets = append(s.Fleets, p.fleet(l.fleets[i].name, f))
	}
	return s
}

// shareOfF splits the first part's F by the numbers caught, or evenly where none were.
func shareOfF(parts []part, i int) atage.Table {
	return parts[0][names.Mortality].With(func(age, year int, f float64) float64 {
		var all float64
		for _, p := range parts {
			all += p.amount(names.CatchNumbers, age, year)
		}
		if all == 0 {
			return f / float64(len(parts))
		}
		return f * parts[i].amount(names.CatchNumbers, age, year) / all
	})
}

// amount is zero where a table has no value.
func (p part) amount(slot names.Quantity, age, year int) float64 {
	x, _ := p[slot].At(age, year)
	return x
}

// fleet splits an F into landings and discards by their numbers. Where none are known to
// be discarded, the catch is all landed.
func (p part) fleet(name string, f atage.Table) assessed.Fleet {
	s := assessed.Stock{
		Catch:    assessed.Removals{Numbers: p[names.CatchNumbers], Weight: p[names.CatchWeight]},
		Landings: assessed.Removals{Numbers: p[names.LandingsNumbers], Weight: p[names.LandingsWeight]},
		Discards: assessed.Removals{Numbers: p[names.DiscardsNumbers], Weight: p[names.DiscardsWeight]},
	}
	if name == "" {
		name = "catch"
	}
	cells := func(of func(age, year int) float64) atage.Table {
		return f.With(func(age, year int, _ float64) float64 { return of(age, year) })
	}
	discarded := cells(func(age, year int) float64 { return fishref.Defined(s.DiscardedShare(age, year)).Or(0) })
	split := func(whole atage.Table) (landings, discards atage.Table) {
		discards = whole.With(func(age, year int, x float64) float64 {
			return assessed.Times(x, discarded.Cell(age, year))
		})
		landings = whole.With(func(age, year int, x float64) float64 { return x - discards.Cell(age, year) })
		return landings, discards
	}

	fleet := assessed.Fleet{Name: name}
	fleet.Landings.F, fleet.Discards.F = split(f)
	if caught := cells(s.Caught); caught.HasValues() {
		fleet.Landings.Numbers, fleet.Discards.Numbers = split(caught)
	}
	fleet.Landings.Weight = cells(s.LandedWeight)
	fleet.Discards.Weight = cells(s.DiscardWeight)
	if _, hasDiscards := discarded.LastPositiveYear(); !hasDiscards {
		fleet.Discards = assessed.Removals{}
	}
	return fleet
}
