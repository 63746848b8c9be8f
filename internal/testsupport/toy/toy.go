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
		FirstAge:    1,
		PlusGroup:   true,
		Fbar:        fishref.Range{First: 1, Last: 3},
		M:           []float64{0.2, 0.2, 0.2},
		Maturity:    []float64{0, 1, 1},
		StockWeight: []float64{1, 2, 3},
		Landings: perrecruit.Fleet{
			Selectivity: []float64{1, 1, 1},
			Weight:      []float64{1, 2, 3},
		},
	}
}

// Grown has von Bertalanffy weights and logistic selectivity and maturity.
func Grown(firstAge, ages int, m float64) perrecruit.Schedule {
	const (
		asymptoticWeight = 5
		growthRate       = 0.3
		// Half are mature, and half selected, so many years after the first age.
		halfMature   = 2.5
		halfSelected = 1.5
	)
	s := perrecruit.Schedule{
		FirstAge:  firstAge,
		PlusGroup: true,
		Fbar:      fishref.Range{First: firstAge + 2, Last: firstAge + 4},
		M:         slices.Repeat([]float64{m}, ages),
	}
	for i := range ages {
		a := float64(i)
		weight := asymptoticWeight * math.Pow(1-math.Exp(-growthRate*(a+1)), 3)
		s.StockWeight = append(s.StockWeight, weight)
		s.Maturity = append(s.Maturity, ogive(a, halfMature))
		s.Landings.Selectivity = append(s.Landings.Selectivity, ogive(a, halfSelected))
	}
	s.Maturity[0] = 0
	s.Landings.Weight = slices.Clone(s.StockWeight)
	return s
}

// ogive is a logistic curve that passes one half at the midpoint.
func ogive(age, midpoint float64) float64 {
	const steepness = 2
	return 1 / (1 + math.Exp(-steepness*(age-midpoint)))
}

// Pairs draws n pairs about a curve, with SSB lognormal about 100.
func Pairs(seed uint64, n int, c srr.Curve, sigma float64) srr.Data {
	const firstYear, medianSSB, logSDOfSSB = 1970, 100, 0.6
	rng := rand.New(rand.NewPCG(seed, 7))
	var d srr.Data
	for i := range n {
		ssb := medianSSB * math.Exp(logSDOfSSB*rng.NormFloat64())
		recruits := c.Recruitment(ssb) * math.Exp(sigma*rng.NormFloat64())
		d.Years = append(d.Years, firstYear+i)
		d.SSB = append(d.SSB, ssb)
		d.Recruits = append(d.Recruits, recruits)
	}
	return d
}

// Func makes a curve of a function, as a user's own type would be.
type Func func(ssb float64) float64

// Recruitment implements [srr.Curve].
func (f Func) Recruitment(ssb float64) float64 { return f(ssb) }
