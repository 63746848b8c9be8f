package toy

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// The natural mortality and the recruitment of [Assessed].
const (
	assessedM          = 0.2
	assessedBreakpoint = 150
	assessedSigma      = 0.25
)

// Assessed is an exact assessment of the [Grown] stock from 1971 to 2010, with a
// survey at the start of the year. Recruitment is a noisy hockey stick with slope
// 1 and a break at 150, and F rises and falls once.
func Assessed() stock.Stock {
	numbers := []float64{150, 110, 80, 50, 30, 20, 10, 15}
	ages := len(numbers)
	life := Grown(1, ages, assessedM)
	rng := rand.New(rand.NewPCG(4, 4))

	years := fishref.Range{First: 1971, Last: 2010}
	blank := stock.Table{Ages: life.Ages(), Years: years}
	s := stock.Stock{
		Name:        "Toy",
		Fbar:        life.Fbar,
		PlusGroup:   true,
		N:           blank,
		F:           blank,
		M:           blank,
		Maturity:    blank,
		StockWeight: blank,
		Catch:       stock.Removals{Numbers: blank, Weight: blank},
	}

	for year := range years.Len() {
		f := make([]float64, ages)
		caught := make([]float64, ages)
		next := make([]float64, ages)
		var ssb float64
		for a, n := range numbers {
			f[a] = life.Landings.Selectivity[a] * fullF(year)
			z := f[a] + assessedM
			survivors := n * math.Exp(-z)
			caught[a] = (n - survivors) * f[a] / z
			next[min(a+1, ages-1)] += survivors
			ssb += n * life.StockWeight[a] * life.Maturity[a]
		}
		next[0] = min(ssb, assessedBreakpoint) * math.Exp(assessedSigma*rng.NormFloat64())

		addYear(&s.N, numbers)
		addYear(&s.F, f)
		addYear(&s.M, life.M)
		addYear(&s.Maturity, life.Maturity)
		addYear(&s.StockWeight, life.StockWeight)
		addYear(&s.Catch.Numbers, caught)
		addYear(&s.Catch.Weight, life.StockWeight)
		numbers = next
	}

	s.Surveys = []stock.Survey{{
		Name:  "survey",
		Index: s.N.Within(years),
		Start: fishref.Defined(0),
		End:   fishref.Defined(0),
	}}
	return s
}

// fullF is F at full selection. It goes from 0.25 in year 0 to 1 in year 19, and back.
func fullF(year int) float64 {
	const lowest, rise, yearsPerRadian = 0.25, 0.75, 12
	return lowest + rise*math.Pow(math.Sin(float64(year)/yearsPerRadian), 2)
}

func addYear(t *stock.Table, row []float64) {
	t.Values = append(t.Values, slices.Clone(row))
}
