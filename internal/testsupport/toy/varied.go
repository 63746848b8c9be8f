package toy

import (
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref/stock"
)

// Varied is [Assessed] with what real assessments have: weights and selectivity
// that differ between years, discards, mid-year spawning and a survey that errs.
func Varied() stock.Stock {
	s := Assessed()
	rng := rand.New(rand.NewPCG(5, 5))
	noisy := func(sd float64) func(int, float64) float64 {
		return func(_ int, x float64) float64 { return x * math.Exp(sd*rng.NormFloat64()) }
	}
	constant := func(x float64) func(int, float64) float64 {
		return func(int, float64) float64 { return x }
	}

	s.StockWeight = changed(s.StockWeight, noisy(0.1))
	s.F = changed(s.F, noisy(0.05))
	s.FBeforeSpawning = changed(s.M, constant(0.2))
	s.MBeforeSpawning = changed(s.M, constant(0.3))
	s.Surveys[0].Index = changed(s.Surveys[0].Index, noisy(0.25))

	s.Catch.Weight = changed(s.Catch.Weight, noisy(0.05))
	s.Landings.Weight = s.Catch.Weight.Within(s.N.Years)
	s.Discards.Weight = s.Catch.Weight.Within(s.N.Years)
	s.Landings.Numbers = changed(s.Catch.Numbers, landed)
	s.Discards.Numbers = changed(s.Catch.Numbers, discarded)
	return s
}

// discardedShare is 60% at age 1, and falls quickly.
func discardedShare(age int) float64 { return 0.6 / float64(age*age) }

func landed(age int, caught float64) float64    { return caught * (1 - discardedShare(age)) }
func discarded(age int, caught float64) float64 { return caught * discardedShare(age) }

// changed returns a copy of the table with a change made to each value.
func changed(t stock.Table, change func(age int, x float64) float64) stock.Table {
	t = t.Within(t.Years)
	for _, row := range t.Values {
		for a, x := range row {
			row[a] = change(t.Ages.First+a, x)
		}
	}
	return t
}
