package join

import (
	"math"

	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
)

// A spawningTime is the fractions of the year's F and M that come before spawning.
type spawningTime struct{ f, m atage.Table }

// A spawning is a season in which a group spawns.
type spawning struct{ group, season int }

// spawningsOf returns the seasons that have mature fish or, failing any, a maturity.
func spawningsOf(groups []Group) []spawning {
	var mature, tabled []spawning
	for g, group := range groups {
		for k, s := range group.Seasons {
			if _, hasMature := s.Maturity.LastPositiveYear(); hasMature {
				mature = append(mature, spawning{group: g, season: k})
			}
			if !s.Maturity.IsZero() {
				tabled = append(tabled, spawning{group: g, season: k})
			}
		}
	}
	if len(mature) > 0 {
		return mature
	}
	return tabled
}

func (c *cell) storeSpawningTime(t *spawningTime, spawnings []spawning) {
	earlyF := func(s *Season) float64 { return c.at(s.FBeforeSpawning) }
	earlyM := func(s *Season) float64 { return c.at(s.MBeforeSpawning) }
	c.store(&t.f, c.beforeSpawning(spawnings, c.fishing, earlyF))
	c.store(&t.m, c.beforeSpawning(spawnings, c.natural, earlyM))
}

// beforeSpawning returns the share of a rate that precedes spawning, as a mean over the
// spawnings. Where the rate is zero or missing, it is the share of the seasons.
func (c *cell) beforeSpawning(spawnings []spawning, rate, early func(*Season) float64) float64 {
	if len(spawnings) == 0 {
		return 0
	}
	var ofRate, ofSeasons mean
	for _, at := range spawnings {
		seasons := c.groups[at.group].Seasons
		var before, total float64
		for k := range seasons {
			if k == at.season {
				before = total
			}
			total += rate(&seasons[k])
		}
		s := &seasons[at.season]
		weight := assessed.Times(c.fish[at.season][at.group], total)
		ofRate.add(before/total+early(s)*(rate(s)/total), weight)
		ofSeasons.add((float64(at.season)+early(s))/float64(len(seasons)), 1)
	}
	if ofRate.weight > 0 {
		return min(ofRate.value(), 1)
	}
	return ofSeasons.value()
}

// biology returns the mean weight of the fish as they enter the year, and the maturity
// that gives their SSB at a time of spawning. Where that would exceed 1, the weight is
// raised instead.
func (c *cell) biology(timing spawningTime) (maturity, weight float64) {
	mature, output := c.spawners(timing)
	weight = c.entryWeight()
	switch {
	case output > weight:
		return 1, output
	case weight > 0:
		return output / weight, weight
	case output > 0: // only fish that do not spawn lack a weight
		return min(mature, 1), output / min(mature, 1)
	}
	return min(mature, 1), weight
}

func (c *cell) entryWeight() float64 {
	var weight mean
	for k, arrived := range c.arrivals {
		var inSeason mean
		for g, w := range c.each(k, func(s *Season) float64 { return s.StockWeight.Cell(c.age, c.year) }) {
			inSeason.add(w, c.fish[k][g])
		}
		weight.add(inSeason.value(), arrived)
	}
	return weight.value()
}

// spawners returns the number of mature fish and their SSB, for each fish that the
// joined rates leave at spawning.
func (c *cell) spawners(timing spawningTime) (mature, output float64) {
	joinedF := assessed.Times(c.at(timing.f), c.f)
	joinedM := assessed.Times(c.at(timing.m), c.m)
	for k := range c.fish {
		for g, fish := range c.fish[k] {
			s := &c.groups[g].Seasons[k]
			earlyF := assessed.Times(c.at(s.FBeforeSpawning), c.fishing(s))
			earlyM := assessed.Times(c.at(s.MBeforeSpawning), c.natural(s))
			survival := math.Exp(gap(joinedF, earlyF) + gap(joinedM, earlyM))
			share := assessed.Times(assessed.Times(fish/c.entered, c.at(s.Maturity)), survival)
			mature += share
			output += assessed.Times(share, s.StockWeight.Cell(c.age, c.year))
		}
	}
	return mature, output
}

// gap returns how far the joined mortality before spawning exceeds a group's. If both
// are missing, as F is in a year of survivors, the group's maturity stands as it is.
func gap(joined, own float64) float64 {
	if math.IsNaN(joined) && math.IsNaN(own) {
		return 0
	}
	return joined - own
}
