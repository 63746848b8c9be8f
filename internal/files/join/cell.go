package join

import (
	"math"

	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
)

// A cell is the fish of one age in one year, and the yearly rates that stand for them.
type cell struct {
	age, year int
	groups    []Group
	// n is the number that enter the year. It may be zero, or missing.
	n float64
	// isEmpty says that no group is known to have fish. Each then counts as one fish.
	isEmpty bool
	// fish has the numbers of each group at the start of each season, by season first.
	fish [][]float64
	// arrivals are the fish that enter in each season, and entered is their sum.
	arrivals []float64
	entered  float64
	m, f     float64
}

func newCell(groups []Group, age, year int) *cell {
	c := &cell{age: age, year: year, groups: groups, isEmpty: true}
	c.count()
	c.findArrivals()
	c.findRates()
	return c
}

// at is for a table that stands for zero if it is absent.
func (c *cell) at(t atage.Table) float64 {
	if t.IsZero() {
		return 0
	}
	return t.Cell(c.age, c.year)
}

func (c *cell) natural(s *Season) float64 { return s.M.Cell(c.age, c.year) }

func (c *cell) fishing(s *Season) (f float64) {
	for i := range s.Fleets {
		f += c.at(s.Fleets[i].Landings.F) + c.at(s.Fleets[i].Discards.F)
	}
	return f
}

func (c *cell) total(s *Season) float64 { return c.natural(s) + c.fishing(s) }

// each returns a quantity for each group in a season.
func (c *cell) each(season int, of func(*Season) float64) []float64 {
	values := make([]float64, len(c.groups))
	for g := range c.groups {
		values[g] = of(&c.groups[g].Seasons[season])
	}
	return values
}

// count finds the fish of each group in each season.
func (c *cell) count() {
	c.fish = make([][]float64, len(c.groups[0].Seasons))
	for k := range c.fish {
		c.fish[k] = c.each(k, func(s *Season) float64 { return s.N.Cell(c.age, c.year) })
		for _, n := range c.fish[k] {
			c.isEmpty = c.isEmpty && !(n > 0)
		}
	}
	if c.isEmpty {
		c.n = sum(c.fish[0])
	}
	for g := range c.groups {
		c.fillGaps(g)
	}
}

// fillGaps takes a missing number as none before a group's recruits enter, and as the
// survivors after.
func (c *cell) fillGaps(g int) {
	seasons := c.groups[g].Seasons
	switch {
	case c.isEmpty:
		c.fish[0][g] = 1
	case math.IsNaN(c.fish[0][g]) && c.recruitsLate(g):
		c.fish[0][g] = 0
	}
	for k := 1; k < len(seasons); k++ {
		z := c.total(&seasons[k-1])
		if c.isEmpty && math.IsNaN(z) {
			z = 0
		}
		if c.isEmpty || math.IsNaN(c.fish[k][g]) {
			c.fish[k][g] = assessed.Times(c.fish[k-1][g], math.Exp(-z))
		}
	}
}

func (c *cell) recruitsLate(g int) bool {
	for _, fish := range c.fish[1:] {
		if fish[g] > 0 {
			return c.isYoungest()
		}
	}
	return false
}

func (c *cell) isYoungest() bool { return c.age == c.groups[0].Seasons[0].N.Ages.First }

func (c *cell) findArrivals() {
	c.arrivals = []float64{sum(c.fish[0])}
	for k := 1; k < len(c.fish); k++ {
		c.arrivals = append(c.arrivals, c.recruitsIn(k))
	}
	c.entered = sum(c.arrivals)
	if !c.isEmpty {
		c.n = c.entered
	}
}

// recruitsIn returns what all the groups together gain as a later season starts. Fish
// that only move from one group to another are no gain.
func (c *cell) recruitsIn(season int) float64 {
	const rounding = 1e-4 // of the numbers and rates in a file
	var survivors, newcomers float64
	for g, z := range c.each(season-1, c.total) {
		before := c.fish[season-1][g]
		survivors += assessed.Times(before, math.Exp(-z))
		if before == 0 {
			newcomers += c.fish[season][g]
		}
	}
	fish := sum(c.fish[season])
	gain := fish - survivors
	switch {
	case math.IsNaN(gain):
		return newcomers
	case gain <= rounding*fish:
		return 0
	case c.isYoungest():
		return gain
	}
	return min(gain, newcomers)
}

// findRates joins the groups in each season, and then the fish that arrive in each. Only
// a season's own numbers weigh its rates, which allows for fish that change group.
func (c *cell) findRates() {
	seasons := len(c.fish)
	mFrom := make([]float64, seasons+1)
	fFrom := make([]float64, seasons+1)
	for k := seasons - 1; k >= 0; k-- {
		m, f := joinRates(c.fish[k], c.each(k, c.natural), c.each(k, c.fishing))
		mFrom[k] = m + mFrom[k+1]
		fFrom[k] = f + fFrom[k+1]
	}
	c.m, c.f = joinRates(c.arrivals, mFrom[:seasons], fFrom[:seasons])
}
