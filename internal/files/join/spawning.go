package join

import (
	"math"

	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
)

// A spawningTime is the fractions of the year's F and M that come before spawning.
type spawningTime struct{ f, m atage.Table }

func (p *pool) spawningTime() spawningTime {
	fishing := func(s *Season, age, year int) (rate, early float64) {
		return s.f(age, year), cellOrZero(s.FBeforeSpawning, age, year)
	}
	natural := func(s *Season, age, year int) (rate, early float64) {
		return s.M.Cell(age, year), cellOrZero(s.MBeforeSpawning, age, year)
	}
	return spawningTime{
		f: p.table(func(age, year int) float64 { return p.beforeSpawning(fishing, age, year) }),
		m: p.table(func(age, year int) float64 { return p.beforeSpawning(natural, age, year) }),
	}
}

// beforeSpawning returns the share of a rate that precedes spawning, as a mean over the
// seasons of spawning. Where the rate is zero, it is the share of the seasons.
func (p *pool) beforeSpawning(of func(s *Season, age, year int) (rate, early float64), age, year int) float64 {
	var before, total, seasonsBefore, seasons float64
	for i := range p.groups {
		g := &p.groups[i]
		n := p.fish(g, g.entry(age, year), age, year)
		var soFar float64
		spawnings := 0.0
		for k := range g.Seasons {
			s := &g.Seasons[k]
			rate, early := of(s, age, year)
			if !s.Maturity.IsZero() {
				before += assessed.Times(n, soFar+assessed.Times(early, rate))
				seasonsBefore += float64(k) + early
				spawnings++
			}
			soFar += rate
		}
		total += assessed.Times(n*spawnings, soFar)
		seasons += spawnings * float64(len(g.Seasons))
	}
	if total > 0 {
		return min(before/total, 1)
	}
	if seasons > 0 {
		return seasonsBefore / seasons
	}
	return 0
}

// ssb returns what the fish of an age add to SSB.
func (p *pool) ssb(age, year int) (ssb float64) {
	for i := range p.groups {
		g := &p.groups[i]
		for k := range g.Seasons {
			s := &g.Seasons[k]
			mature := assessed.Times(p.fish(g, k, age, year), cellOrZero(s.Maturity, age, year))
			earlyF := assessed.Times(cellOrZero(s.FBeforeSpawning, age, year), s.f(age, year))
			earlyM := assessed.Times(cellOrZero(s.MBeforeSpawning, age, year), s.M.Cell(age, year))
			ssb += assessed.Times(mature, s.StockWeight.Cell(age, year)*math.Exp(-earlyF-earlyM))
		}
	}
	return ssb
}

// sex returns the pool's biology, with the maturity that gives its SSB at a time of
// spawning. Where that would exceed 1, the weight is raised instead.
func (p *pool) sex(name assessed.SexName, timing spawningTime) assessed.Sex {
	perFish := p.table(func(age, year int) float64 {
		var fish float64
		for i := range p.groups {
			g := &p.groups[i]
			fish += p.fish(g, g.entry(age, year), age, year)
		}
		earlyF := assessed.Times(timing.f.Cell(age, year), p.f.Cell(age, year))
		earlyM := assessed.Times(timing.m.Cell(age, year), p.m.Cell(age, year))
		return assessed.Times(p.ssb(age, year), math.Exp(earlyF+earlyM)/fish)
	})
	weight := p.table(func(age, year int) float64 {
		mean := p.mean(age, year, func(g *Group, entry int) float64 {
			return g.Seasons[entry].StockWeight.Cell(age, year)
		})
		if output := perFish.Cell(age, year); output > mean {
			return output
		}
		return mean
	})
	maturity := perFish.With(func(age, year int, output float64) float64 {
		if output == 0 {
			return 0
		}
		return output / weight.Cell(age, year)
	})
	return assessed.Sex{Name: name, N: p.n, M: p.m, Maturity: maturity, StockWeight: weight}
}
