// Package toy holds small made-up stocks for tests.
package toy

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// Schedule has ages 1, 2 and 3+, M 0.2, flat selectivity, maturity from age 2,
// and weight equal to age.
func Schedule() perrecruit.Schedule {
	return perrecruit.Schedule{
		FirstAge: 1, PlusGroup: true, Fbar: fishref.Range{First: 1, Last: 3},
		M: []float64{0.2, 0.2, 0.2}, Maturity: []float64{0, 1, 1}, StockWeight: []float64{1, 2, 3},
		Landings: perrecruit.Fleet{Selectivity: []float64{1, 1, 1}, Weight: []float64{1, 2, 3}},
	}
}

// Grown has von Bertalanffy weights and logistic selectivity and maturity.
func Grown(firstAge, ages int, m float64) perrecruit.Schedule {
	s := perrecruit.Schedule{FirstAge: firstAge, PlusGroup: true, Fbar: fishref.Range{First: firstAge + 2, Last: firstAge + 4}, M: slices.Repeat([]float64{m}, ages)}
	for i := range ages {
		a := float64(i)
		s.StockWeight = append(s.StockWeight, 5*math.Pow(1-math.Exp(-0.3*(a+1)), 3))
		s.Maturity = append(s.Maturity, 1/(1+math.Exp(-2*(a-2.5))))
		s.Landings.Selectivity = append(s.Landings.Selectivity, 1/(1+math.Exp(-2*(a-1.5))))
	}
	s.Maturity[0], s.Landings.Weight = 0, slices.Clone(s.StockWeight)
	return s
}

// Pairs draws n pairs about a curve, with SSB lognormal about 100.
func Pairs(seed uint64, n int, c srr.Curve, sigma float64) srr.Data {
	rng := rand.New(rand.NewPCG(seed, 7))
	var d srr.Data
	for i := range n {
		ssb := 100 * math.Exp(0.6*rng.NormFloat64())
		d.Years, d.SSB = append(d.Years, 1970+i), append(d.SSB, ssb)
		d.Recruits = append(d.Recruits, c.Recruitment(ssb)*math.Exp(sigma*rng.NormFloat64()))
	}
	return d
}

// Func makes a curve of a function, as a user's own type would be.
type Func func(ssb float64) float64

// Recruitment implements [srr.Curve].
func (f Func) Recruitment(ssb float64) float64 { return f(ssb) }
