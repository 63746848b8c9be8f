package fitted

import (
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/join"
)

// PutStock stores a stock of one sex. With one fleet and no discards its tables are unchanged.
func (m *Model) PutStock(s join.Season) {
	if len(s.Fleets) != 1 || !s.Fleets[0].Discards.F.IsZero() {
		m.Join([]join.Season{s})
		return
	}
	m.PutPopulation(s)
	catch := s.Fleets[0].Landings
	m.PutTable(names.Mortality, catch.F)
	m.PutTable(names.CatchNumbers, catch.Numbers)
	m.PutTable(names.CatchWeight, catch.Weight)
}

// PutPopulation stores all of a stock but its fleets.
func (m *Model) PutPopulation(s join.Season) {
	m.PutTable(names.Numbers, s.N)
	m.PutTable(names.NaturalM, s.M)
	m.PutTable(names.Maturity, s.Maturity)
	m.PutTable(names.StockWeight, s.StockWeight)
	m.PutTable(names.FBeforeSpawning, s.FBeforeSpawning)
	m.PutTable(names.MBeforeSpawning, s.MBeforeSpawning)
}

// Join stores as one stock some that have the same fleets.
func (m *Model) Join(stocks []join.Season) {
	if m.err != nil {
		return
	}
	var groups []join.Group
	for _, s := range stocks {
		groups = append(groups, join.Group{Sex: assessed.BothSexes, Seasons: []join.Season{s}})
	}
	var joined []string
	if len(stocks) > 1 {
		joined = append(joined, fmt.Sprintf("%d stocks", len(stocks)))
	}
	if fleets := len(stocks[0].Fleets); fleets > 1 {
		joined = append(joined, fmt.Sprintf("%d fleets", fleets))
	}
	m.Fail(join.Into(&m.Content, m.File, groups, joined...))
}

// Sum adds up tables. A zero table counts for nothing.
func (m *Model) Sum(tables ...atage.Table) atage.Table {
	return m.Build(func(age, year int) (sum float64) {
		for _, t := range tables {
			if !t.IsZero() {
				sum += t.Cell(age, year)
			}
		}
		return sum
	})
}

// Product multiplies two tables. Where one is zero, the other may be missing.
func Product(a, b atage.Table) atage.Table {
	return a.With(func(age, year int, x float64) float64 { return assessed.Times(x, b.Cell(age, year)) })
}

// Scaled multiplies a table by a number.
func Scaled(t atage.Table, factor float64) atage.Table {
	return t.With(func(_, _ int, x float64) float64 { return factor * x })
}

// IsPositive reports whether any cell is above zero.
func IsPositive(t atage.Table) bool {
	_, isPositive := t.LastPositiveYear()
	return isPositive
}

// Total returns the sum over the ages in a year.
func Total(t atage.Table, year int) (total float64) {
	for age := t.Ages.First; age <= t.Ages.Last; age++ {
		total += t.Cell(age, year)
	}
	return total
}

// Highest returns the highest value at any age in a year.
func Highest(t atage.Table, year int) float64 {
	if !t.Years.Contains(year) || t.IsZero() {
		return math.NaN()
	}
	return slices.Max(t.Values[year-t.Years.First])
}

// Baranov returns the fish that one part, f, of the total mortality z takes from the numbers n.
func Baranov(n, f, z atage.Table) atage.Table {
	return f.With(func(age, year int, rate float64) float64 {
		total := z.Cell(age, year)
		return assessed.Times(rate, n.Cell(age, year)*-math.Expm1(-total)/total)
	})
}

// Recorded returns the numbers at age that weigh a recorded total, in the recorded
// proportions. In a year with no proportions they are those of the modelled numbers,
// and in one with no total those numbers stand.
func Recorded(total fishref.Series, proportions, weight, modelled atage.Table) atage.Table {
	shares := modelled.Clone()
	for y := range shares.Values {
		year := shares.Years.First + y
		weighed, isRecorded := total.At(year)
		if !isRecorded {
			continue
		}
		row := shares.Values[y]
		if proportions.Row(year) == atage.PositiveRow {
			for a := range row {
				row[a] = Amount(proportions.Cell(shares.Ages.First+a, year))
			}
		}
		var unit float64
		for a, share := range row {
			unit += assessed.Times(share, weight.Cell(shares.Ages.First+a, year))
		}
		if !(unit > 0) {
			copy(row, modelled.Values[y])
			continue
		}
		for a := range row {
			row[a] *= weighed / unit
		}
	}
	return shares
}

// PerSpawner splits the output of each fish into the share that spawns and the output of
// one that does. An age with no output takes that of the next age, as zero would be a gap.
func PerSpawner(output, spawning atage.Table) (maturity, each atage.Table) {
	maturity = output.With(func(age, year int, x float64) float64 {
		share := spawning.Cell(age, year)
		switch {
		case x == 0:
			return 0
		case share > 0 && share < 1:
			return share
		}
		return 1
	})
	each = output.With(func(age, year int, x float64) float64 { return x / maturity.Cell(age, year) })
	for y, row := range each.Values {
		for a := len(row) - 2; a >= 0; a-- {
			if maturity.Values[y][a] == 0 {
				row[a] = row[a+1]
			}
		}
	}
	return maturity, each
}

// IndexAtAge shares out an index by its proportions at age, over the years that have both.
func IndexAtAge(total fishref.Series, proportions atage.Table) atage.Table {
	index := proportions.With(func(_, year int, share float64) float64 {
		if proportions.Row(year) != atage.PositiveRow {
			return math.NaN()
		}
		return Amount(share) * In(total, year)
	})
	years, isFilled := index.FilledYears()
	if !isFilled {
		return atage.Table{}
	}
	return index.Within(years)
}
