package xsa_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// A simulation makes a stock of ages 1 to 10, from 1961 on. F is flat from age 4, so
// shrinkage over ages is unbiased, and catchability is flat from age 5.
type simulation struct {
	years int
	// baranov takes the catch all through the year, and not half way through it.
	baranov  bool
	surveySD float64
}

const (
	simulatedAges = 10
	simulatedM    = 0.2
)

// stock returns the true N and F, with the catch and two surveys.
func (sim simulation) stock() stock.Stock {
	spring := sim.survey("spring", 0.25, 0.25)
	autumn := sim.survey("autumn", 0.6, 0.9)
	s := stock.Stock{
		N:       sim.table(500),
		F:       sim.table(0),
		M:       sim.table(simulatedM),
		Catch:   stock.Removals{Numbers: sim.table(0)},
		Surveys: []stock.Survey{spring, autumn},
	}

	rng := rand.New(rand.NewPCG(1, 2))
	lognormal := func(sd float64) float64 { return math.Exp(sd * rng.NormFloat64()) }
	for y, numbers := range s.N.Values {
		numbers[0] = 1000 * lognormal(0.5)
		fullF := 0.45 + 0.2*math.Sin(float64(y)/4)
		for a, n := range numbers {
			age := float64(a + 1)
			f := fullF * min(1, age/4)
			z := f + simulatedM
			s.F.Values[y][a] = f
			s.Catch.Numbers.Values[y][a] = n * sim.shareCaught(f)

			q := 0.01 * min(1, age/5)
			aliveInSpring := math.Exp(-0.25 * z)
			aliveInAutumn := (math.Exp(-0.6*z) - math.Exp(-0.9*z)) / (0.3 * z)
			spring.Index.Values[y][a] = q * n * aliveInSpring * lognormal(sim.surveySD)
			autumn.Index.Values[y][a] = 3 * q * n * aliveInAutumn * lognormal(sim.surveySD)

			if y+1 < sim.years && a+1 < simulatedAges {
				s.N.Values[y+1][a+1] = n * math.Exp(-z)
			}
		}
	}
	return s
}

func (sim simulation) shareCaught(f float64) float64 {
	if sim.baranov {
		z := f + simulatedM
		return f / z * (1 - math.Exp(-z))
	}
	return math.Exp(-simulatedM/2) * (1 - math.Exp(-f))
}

func (sim simulation) survey(name string, start, end float64) stock.Survey {
	return stock.Survey{
		Name:  name,
		Index: sim.table(0),
		Start: fishref.Defined(start),
		End:   fishref.Defined(end),
	}
}

// table returns a table that has x in every cell.
func (sim simulation) table(x float64) stock.Table {
	table := stock.Table{
		Ages:  fishref.Range{First: 1, Last: simulatedAges},
		Years: fishref.Range{First: 1961, Last: 1960 + sim.years},
	}
	for range sim.years {
		table.Values = append(table.Values, slices.Repeat([]float64{x}, simulatedAges))
	}
	return table
}

func fit(t *testing.T, s stock.Stock, o xsa.Options) xsa.Result {
	t.Helper()
	r, err := xsa.Fit(s, o)
	require.NoError(t, err)
	return r
}

func requireTruth(t *testing.T, want, got stock.Stock) {
	t.Helper()
	for y := range want.F.Values {
		year := want.F.Years.First + y
		require.InEpsilonSlice(t, want.N.Values[y], got.N.Values[y], 1e-7, "N in %d", year)
		require.InEpsilonSlice(t, want.F.Values[y], got.F.Values[y], 1e-7, "F in %d", year)
	}
}
