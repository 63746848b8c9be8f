// Package join makes one stock of an assessment's sexes, areas, seasons and fleets.
package join

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A Group is fish that share their rates: those of one sex, area and type of growth.
type Group struct {
	Sex assessed.SexName
	// Seasons are in order, and every group has as many.
	Seasons []Season
}

// A Season is a group in one part of the year, or in all of it. Its rates are those over
// the whole season, and not per year.
type Season struct {
	// N is at the season's start.
	N, M, StockWeight atage.Table
	// Maturity is the zero table if the fish add nothing to SSB in this season. Only its
	// product with StockWeight matters, so it may exceed 1.
	Maturity atage.Table
	// These are fractions of the season's rates. A zero table is none.
	FBeforeSpawning, MBeforeSpawning atage.Table
	// Fleets have F and Weight, and Numbers if the file has its own. A part with no F
	// takes no fish. Those of the same name in other groups and seasons are one fleet.
	Fleets []assessed.Fleet
}

// Into puts the joined tables into the content, with those by sex and fleet if there
// are several, and a note of how. What was joined is described as "2 sexes" or the like.
//
// The joined stock has the groups' numbers, survivors, SSB and weight of catch, at each
// age in each year. M is that of their survivors if there were no fishing, and F is the
// rest of Z. Catch weights take up what one yearly Baranov equation cannot show.
func Into(c *found.Content, f textfile.File, groups []Group, joined ...string) error {
	if err := validate(groups); err != nil {
		return check.In(f.Name, err)
	}
	whole := newPool(groups)
	timing := whole.spawningTime()
	all := whole.sex(assessed.BothSexes, timing)
	landings := whole.removals(allLanded)
	discards := whole.removals(allDiscarded)
	catch := whole.removals(caught)

	tables := map[names.Quantity]atage.Table{
		names.Numbers:         all.N,
		names.Mortality:       whole.f,
		names.NaturalM:        all.M,
		names.Maturity:        all.Maturity,
		names.StockWeight:     all.StockWeight,
		names.FBeforeSpawning: timing.f,
		names.MBeforeSpawning: timing.m,
		names.CatchNumbers:    catch.Numbers,
		names.CatchWeight:     catch.Weight,
	}
	if !discards.F.IsZero() {
		tables[names.LandingsNumbers] = landings.Numbers
		tables[names.LandingsWeight] = landings.Weight
		tables[names.LandingsF] = landings.F
		tables[names.DiscardsNumbers] = discards.Numbers
		tables[names.DiscardsWeight] = discards.Weight
		tables[names.DiscardsF] = discards.F
	}
	for q, t := range tables {
		if !t.HasValues() {
			continue
		}
		if err := c.Put(q, t, f); err != nil {
			return err
		}
	}

	c.Sexes = bySex(groups, timing)
	if len(joined) > 0 {
		c.Note(fishref.NoteAssumed,
			"%s are joined into one stock: numbers are added, F and M give the same survivors, "+
				"and maturity and weights are the means that give the same SSB and catch", format.List(joined))
	}
	return c.CheckSize()
}

func validate(groups []Group) error {
	if len(groups) == 0 || len(groups[0].Seasons) == 0 || groups[0].Seasons[0].N.IsZero() {
		return check.Invalid("there are no numbers at age, by which to join its parts")
	}
	for _, g := range groups {
		if len(g.Seasons) != len(groups[0].Seasons) {
			return check.Invalid("its parts have different numbers of seasons")
		}
	}
	return nil
}

// bySex returns nothing for one sex and one fleet, which the joined tables already are.
func bySex(groups []Group, timing spawningTime) []assessed.Sex {
	var sexNames []assessed.SexName
	var fleetNames []string
	for _, g := range groups {
		if !slices.Contains(sexNames, g.Sex) {
			sexNames = append(sexNames, g.Sex)
		}
		for _, season := range g.Seasons {
			for _, fleet := range season.Fleets {
				if !slices.Contains(fleetNames, fleet.Name) {
					fleetNames = append(fleetNames, fleet.Name)
				}
			}
		}
	}
	if len(sexNames) < 2 && len(fleetNames) < 2 {
		return nil
	}

	var sexes []assessed.Sex
	for _, name := range sexNames {
		p := newPool(slices.DeleteFunc(slices.Clone(groups), func(g Group) bool { return g.Sex != name }))
		sex := p.sex(name, timing)
		for _, fleet := range fleetNames {
			sex.Fleets = append(sex.Fleets, assessed.Fleet{
				Name:     fleet,
				Landings: p.removals(landed(fleet)),
				Discards: p.removals(discarded(fleet)),
			})
		}
		sexes = append(sexes, sex)
	}
	return sexes
}
