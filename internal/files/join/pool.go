package join

import (
	"math"

	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
)

// A pool is the yearly tables that stand for some groups.
type pool struct {
	n, m, f, maturity, stockWeight atage.Table
	timing                         spawningTime
	catch, landings, discards      assessed.Removals
	fleets                         []assessed.Fleet
}

// newPool joins some groups, which spawn at a time if one is given. It keeps apart the
// fleets that are named. A table that no group has is left as the zero table.
func newPool(groups []Group, timing spawningTime, fleets []string) *pool {
	extent := groups[0].Seasons[0].N
	p := &pool{timing: timing, fleets: make([]assessed.Fleet, len(fleets))}
	for i, name := range fleets {
		p.fleets[i].Name = name
	}
	spawnings := spawningsOf(groups)
	shares := p.sharesOfCatch(groups)
	for year := extent.Years.First; year <= extent.Years.Last; year++ {
		for age := extent.Ages.First; age <= extent.Ages.Last; age++ {
			c := newCell(groups, age, year)
			c.store(&p.n, c.n)
			c.store(&p.m, c.m)
			c.store(&p.f, c.f)
			if timing.f.IsZero() {
				c.storeSpawningTime(&p.timing, spawnings)
			}
			maturity, weight := c.biology(p.timing)
			c.store(&p.maturity, maturity)
			c.store(&p.stockWeight, weight)
			c.storeCatch(shares)
		}
	}
	return p
}

// store sets the cell in a table, which it makes on first use.
func (c *cell) store(t *atage.Table, x float64) {
	if t.IsZero() {
		*t = c.groups[0].Seasons[0].N.With(func(int, int, float64) float64 { return math.NaN() })
	}
	t.Values[c.year-t.Years.First][c.age-t.Ages.First] = x
}
