package toy

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// The rates and the recruits of [Steady].
const (
	SteadyF        = 0.4
	SteadyM        = 0.25
	SteadyRecruits = 500
)

// Steady is a stock at equilibrium from 2001 to 2016, with five ages of which the
// last is a plus group. All are fished alike and weigh 1, and all but the first are mature.
func Steady(firstAge int) stock.Stock {
	const z = SteadyF + SteadyM
	ages := fishref.Range{First: firstAge, Last: firstAge + 4}
	years := fishref.Range{First: 2001, Last: 2016}
	table := func(at func(age int) float64) stock.Table {
		t := stock.Table{Ages: ages, Years: years}
		for range years.Len() {
			var row []float64
			for age := ages.First; age <= ages.Last; age++ {
				row = append(row, at(age))
			}
			t.Values = append(t.Values, row)
		}
		return t
	}
	constant := func(x float64) stock.Table { return table(func(int) float64 { return x }) }
	numbers := func(age int) float64 {
		n := SteadyRecruits * math.Exp(-z*float64(age-firstAge))
		if age == ages.Last {
			return n / (1 - math.Exp(-z))
		}
		return n
	}

	s := stock.Stock{Fbar: fishref.Range{First: firstAge + 1, Last: firstAge + 2}, PlusGroup: true}
	s.N = table(numbers)
	s.F = constant(SteadyF)
	s.M = constant(SteadyM)
	s.StockWeight = constant(1)
	s.Maturity = table(func(age int) float64 { return float64(min(age-firstAge, 1)) })
	s.Catch.Numbers = table(func(age int) float64 { return numbers(age) * SteadyF / z * (1 - math.Exp(-z)) })
	s.Catch.Weight = constant(1)
	return s
}
