package toy

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// Assessed is an exact assessment of the [Grown] stock from 1971 to 2010, with a
// survey at the start of the year. Recruitment is a noisy hockey stick with slope
// 1 and a break at 150, and F rises and falls once.
func Assessed() stock.Stock {
	life, rng := Grown(1, 8, 0.2), rand.New(rand.NewPCG(4, 4))
	blank := stock.Table{Ages: life.Ages(), Years: fishref.Range{First: 1971, Last: 2010}}
	s := stock.Stock{Name: "Toy", Fbar: life.Fbar, PlusGroup: true, N: blank, F: blank, M: blank, Maturity: blank, StockWeight: blank, Catch: stock.Removals{Numbers: blank, Weight: blank}}
	add := func(t *stock.Table, row []float64) { t.Values = append(t.Values, slices.Clone(row)) }
	n := []float64{150, 110, 80, 50, 30, 20, 10, 15}
	for year := range blank.Years.Len() {
		f, caught, next := make([]float64, 8), make([]float64, 8), make([]float64, 8)
		for a, x := range n {
			f[a] = life.Landings.Selectivity[a] * (0.25 + 0.75*math.Pow(math.Sin(float64(year)/12), 2))
			left := x * math.Exp(-f[a]-0.2)
			caught[a] = (x - left) * f[a] / (f[a] + 0.2)
			next[min(a+1, 7)] += left
			next[0] += x * life.StockWeight[a] * life.Maturity[a]
		}
		next[0] = min(next[0], 150) * math.Exp(0.25*rng.NormFloat64())
		add(&s.N, n)
		add(&s.F, f)
		add(&s.M, life.M)
		add(&s.Maturity, life.Maturity)
		add(&s.StockWeight, life.StockWeight)
		add(&s.Catch.Numbers, caught)
		add(&s.Catch.Weight, life.StockWeight)
		n = next
	}
	s.Surveys = []stock.Survey{{Name: "survey", Index: s.N.Within(blank.Years), Start: fishref.Defined(0), End: fishref.Defined(0)}}
	return s
}
