package join

import (
	"math"

	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
)

// A pool is some groups, and the yearly numbers and rates that stand for them.
type pool struct {
	groups  []Group
	n, m, f atage.Table
	// isEmpty marks with 1 the cells that have no fish. Their rates and weights are the
	// plain means of the groups', as if each had one fish.
	isEmpty atage.Table
	// catch is the number of fish that the groups' own rates take.
	catch atage.Table
}

func newPool(groups []Group) *pool {
	p := &pool{groups: groups}
	p.isEmpty = groups[0].Seasons[0].N
	p.isEmpty = p.table(func(age, year int) float64 {
		for _, g := range groups {
			for _, s := range g.Seasons {
				if s.N.Cell(age, year) > 0 {
					return 0
				}
			}
		}
		return 1
	})
	p.n = p.table(func(age, year int) (total float64) {
		for i := range groups {
			g := &groups[i]
			total += g.Seasons[g.entry(age, year)].N.Cell(age, year)
		}
		return total
	})
	p.m = p.table(p.naturalMortality)
	p.f = p.table(p.fishingMortality)
	p.catch = p.table(func(age, year int) float64 { return p.taken(caught, age, year).modelled })
	return p
}

func (p *pool) table(cell func(age, year int) float64) atage.Table {
	return atage.Build(p.isEmpty.Ages, p.isEmpty.Years, cell)
}

// fish returns a season's numbers, by which its rates and weights count.
func (p *pool) fish(g *Group, season, age, year int) float64 {
	if p.isEmpty.Cell(age, year) == 0 {
		return g.Seasons[season].N.Cell(age, year)
	}
	var z float64
	for _, s := range g.Seasons[:season] {
		z += s.z(age, year)
	}
	return math.Exp(-z)
}

// entry returns the season in which an age is first counted. Recruits may come in any.
func (g *Group) entry(age, year int) int {
	if age > g.Seasons[0].N.Ages.First {
		return 0
	}
	for i, s := range g.Seasons {
		if s.N.Cell(age, year) > 0 {
			return i
		}
	}
	return 0
}

func (s *Season) f(age, year int) (f float64) {
	for _, fleet := range s.Fleets {
		f += cellOrZero(fleet.Landings.F, age, year) + cellOrZero(fleet.Discards.F, age, year)
	}
	return f
}

func (s *Season) z(age, year int) float64 { return s.M.Cell(age, year) + s.f(age, year) }

func cellOrZero(t atage.Table, age, year int) float64 {
	if t.IsZero() {
		return 0
	}
	return t.Cell(age, year)
}

// mean averages a quantity over the groups, by their numbers as they enter the year.
func (p *pool) mean(age, year int, of func(g *Group, entry int) float64) float64 {
	var sum, fish float64
	for i := range p.groups {
		g := &p.groups[i]
		entry := g.entry(age, year)
		n := p.fish(g, entry, age, year)
		sum += assessed.Times(n, of(g, entry))
		fish += n
	}
	return sum / fish
}

// rate returns the one rate that leaves as many survivors as each group's own. It is
// worked out from the first group's, so that rates which are all alike stay exact.
func (p *pool) rate(age, year int, of func(g *Group, entry int) float64) float64 {
	first := &p.groups[0]
	base := of(first, first.entry(age, year))
	if math.IsNaN(base) {
		base = 0
	}
	survival := p.mean(age, year, func(g *Group, entry int) float64 { return math.Exp(base - of(g, entry)) })
	return max(0, base-math.Log(survival))
}

func (g *Group) naturalFrom(season, age, year int) (m float64) {
	for _, s := range g.Seasons[season:] {
		m += s.M.Cell(age, year)
	}
	return m
}

func (p *pool) naturalMortality(age, year int) float64 {
	return p.rate(age, year, func(g *Group, entry int) float64 { return g.naturalFrom(entry, age, year) })
}

// fishingMortality is the rest of Z. Survivors come from the last season's own numbers,
// which allows for fish that move between areas.
func (p *pool) fishingMortality(age, year int) float64 {
	if len(p.groups) == 1 {
		var f float64
		g := &p.groups[0]
		for _, s := range g.Seasons[g.entry(age, year):] {
			f += s.f(age, year)
		}
		return f
	}
	if p.taken(caught, age, year).modelled == 0 {
		return 0
	}
	last := len(p.groups[0].Seasons) - 1
	var entered, survivors float64
	for i := range p.groups {
		g := &p.groups[i]
		entered += p.fish(g, g.entry(age, year), age, year)
		survivors += assessed.Times(p.fish(g, last, age, year), math.Exp(-g.Seasons[last].z(age, year)))
	}
	return max(0, math.Log(entered/survivors)-p.m.Cell(age, year))
}
