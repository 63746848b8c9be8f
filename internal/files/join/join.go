// Package join makes one stock of an assessment's sexes, areas, seasons and fleets.
package join

import (
	"maps"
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
	// N is at the season's start, and has the same ages and years in all groups and seasons.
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
// rest of Z. Catch weights take up what one yearly Baranov equation cannot show, and
// catch numbers are those that go with them. Recruits count in whichever season they
// enter, and their rates are those of the rest of the year.
func Into(c *found.Content, f textfile.File, groups []Group, joined ...string) error {
	if err := validate(groups); err != nil {
		return check.In(f.Name, err)
	}
	whole := newPool(groups, spawningTime{}, nil)
	tables := map[names.Quantity]atage.Table{
		names.Numbers:      whole.n,
		names.NaturalM:     whole.m,
		names.StockWeight:  whole.stockWeight,
		names.CatchNumbers: whole.catch.Numbers,
		names.CatchWeight:  whole.catch.Weight,
	}
	if !whole.catch.F.IsZero() {
		tables[names.Mortality] = whole.f
	}
	if len(spawningsOf(groups)) > 0 {
		tables[names.Maturity] = whole.maturity
		tables[names.FBeforeSpawning] = whole.timing.f
		tables[names.MBeforeSpawning] = whole.timing.m
	}
	if !whole.discards.F.IsZero() {
		tables[names.LandingsNumbers] = whole.landings.Numbers
		tables[names.LandingsWeight] = whole.landings.Weight
		tables[names.LandingsF] = whole.landings.F
		tables[names.DiscardsNumbers] = whole.discards.Numbers
		tables[names.DiscardsWeight] = whole.discards.Weight
		tables[names.DiscardsF] = whole.discards.F
	}
	for _, q := range slices.Sorted(maps.Keys(tables)) {
		if !tables[q].HasValues() {
			continue
		}
		if err := c.Put(q, tables[q], f); err != nil {
			return err
		}
	}

	c.Sexes = bySex(groups, whole.timing)
	if len(joined) > 0 {
		c.Note(fishref.NoteAssumed,
			"where one set of tables is needed, %s are joined: numbers are added, F and M give the same survivors, "+
				"and maturity and weights are the means that give the same SSB and catch at each year's own F",
			listed(joined))
	}
	if len(groups) > len(sexesOf(groups)) || len(groups[0].Seasons) > 1 {
		c.Note(fishref.NoteApproximate,
			"equilibria and reference points are approximate, and may be far from the model's own: its areas, "+
				"seasons, types of growth or fish that change sex are joined in the mix of each year's own F, "+
				"and another F would change that mix")
	}
	return c.CheckSize()
}

// listed puts "and" before the last of some things.
func listed(things []string) string {
	last := len(things) - 1
	if last == 0 {
		return things[0]
	}
	return format.List(things[:last]) + " and " + things[last]
}

func sexesOf(groups []Group) (sexes []assessed.SexName) {
	for _, g := range groups {
		if !slices.Contains(sexes, g.Sex) {
			sexes = append(sexes, g.Sex)
		}
	}
	return sexes
}

func fleetsOf(groups []Group) (fleets []string) {
	seen := map[string]bool{}
	for _, g := range groups {
		for _, season := range g.Seasons {
			for _, fleet := range season.Fleets {
				if !seen[fleet.Name] {
					seen[fleet.Name] = true
					fleets = append(fleets, fleet.Name)
				}
			}
		}
	}
	return fleets
}

// bySex returns nothing for one sex and one fleet, which the joined tables already are.
func bySex(groups []Group, timing spawningTime) []assessed.Sex {
	sexNames := sexesOf(groups)
	fleets := fleetsOf(groups)
	if len(sexNames) < 2 && len(fleets) < 2 {
		return nil
	}
	var sexes []assessed.Sex
	for _, name := range sexNames {
		ofSex := slices.DeleteFunc(slices.Clone(groups), func(g Group) bool { return g.Sex != name })
		p := newPool(ofSex, timing, fleets)
		sexes = append(sexes, assessed.Sex{
			Name:        name,
			N:           p.n,
			M:           p.m,
			Maturity:    p.maturity,
			StockWeight: p.stockWeight,
			Fleets:      p.fleets,
		})
	}
	return sexes
}
