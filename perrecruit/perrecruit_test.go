package perrecruit_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func TestToyStock(t *testing.T) {
	s := toy.Schedule()
	require.InDelta(t, 12.731236, must.Get(s.At(0)).SPR, 1e-6)
	require.InDelta(t, 4.017952, must.Get(s.At(0.3)).SPR, 1e-6)
	require.InDelta(t, 1.184646, must.Get(s.At(0.3)).YPR, 1e-6)
	require.InDelta(t, 0.502558, must.Get(perrecruit.Fmax(s)), 1e-6)
	s.PlusGroup = false
	require.InDelta(t, 3.648422, must.Get(s.At(0)).SPR, 1e-6)
}

func TestSpawningTimeChangesOnlySpawners(t *testing.T) {
	s := toy.Schedule()
	s.FBeforeSpawning, s.MBeforeSpawning = []float64{0.5, 0.5, 0.5}, []float64{0.5, 0.5, 0.5}
	p := must.Get(s.At(0.3))
	require.InDelta(t, 3.129184, p.SPR, 1e-6)
	require.InDelta(t, 1.184646, p.YPR, 1e-6)
}

func TestNoGrowthHasNoFmax(t *testing.T) {
	s := toy.Schedule()
	s.Landings.Weight = []float64{1, 1, 1}
	_, err := perrecruit.Fmax(s)
	require.ErrorIs(t, err, fishref.ErrUndefined)
	require.InDelta(t, 0.432456, must.Get(perrecruit.F01(s)), 1e-6)
	// Yield is F / (F + M), whose slope is a quarter of its first at F = M.
	require.InDelta(t, 0.2, must.Get(perrecruit.Fx(s, 0.25)), 1e-7)
}

func TestCatchWeightsScaleOnlyYield(t *testing.T) {
	s := toy.Schedule()
	s.Landings.Weight = []float64{2, 4, 6}
	require.InDelta(t, 2*1.184646, must.Get(s.At(0.3)).YPR, 2e-6)
	require.InDelta(t, 4.017952, must.Get(s.At(0.3)).SPR, 1e-6)
	require.InDelta(t, 0.502558, must.Get(perrecruit.Fmax(s)), 1e-6)
}

func TestDiscardsAndBycatchHaveTheirOwnWeights(t *testing.T) {
	s := toy.Schedule()
	s.Landings = perrecruit.Fleet{Selectivity: []float64{0.5, 0.5, 0.5}, Weight: []float64{1, 1, 1}}
	s.Discards = perrecruit.Fleet{Selectivity: []float64{0.5, 0.5, 0.5}, Weight: []float64{0.2, 0.2, 0.2}}
	// At F = M, 100 of 200 recruits are caught.
	p := must.Get(s.At(0.2))
	require.InDeltaSlice(t, []float64{50, 10, 50}, []float64{200 * p.Landings, 200 * p.Discards, 200 * p.YPR}, 1e-9)
	s.Bycatch, s.Discards, s.Yield = s.Discards, perrecruit.Fleet{}, perrecruit.Catch
	p = must.Get(s.At(0.2))
	require.InDeltaSlice(t, []float64{10, 60}, []float64{200 * p.Bycatch, 200 * p.YPR}, 1e-9)
}

func TestUnreachableSPRIsUndefined(t *testing.T) {
	s := toy.Schedule()
	s.Landings.Selectivity = []float64{0, 0, 1}
	_, err := perrecruit.FPercentSPR(s, 20)
	require.ErrorIs(t, err, fishref.ErrUndefined)
	_, err = perrecruit.FAtSPR(s, 13)
	require.ErrorIs(t, err, fishref.ErrUndefined)
	_, err = perrecruit.FPercentSPR(s, 0.4)
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestFaultsNameFieldAndAge(t *testing.T) {
	for want, spoil := range map[string]func(*perrecruit.Schedule){
		"M at age 2":                       func(s *perrecruit.Schedule) { s.M[1] = math.NaN() },
		"Landings.Weight is zero at age 3": func(s *perrecruit.Schedule) { s.Landings.Weight[2] = 0 },
		"Maturity has 2 ages":              func(s *perrecruit.Schedule) { s.Maturity = s.Maturity[:2] },
		"Fbar is 2-9":                      func(s *perrecruit.Schedule) { s.Fbar = fishref.Range{First: 2, Last: 9} },
		"Maturity at age 0":                func(s *perrecruit.Schedule) { s.FirstAge, s.Fbar.Last, s.Maturity[0] = 0, 2, 0.1 },
	} {
		s := toy.Schedule()
		spoil(&s)
		require.ErrorIs(t, s.Validate(), fishref.ErrInvalid)
		require.ErrorContains(t, s.Validate(), want)
	}
}

func TestPublishedCod(t *testing.T) {
	s := must.First(sample.Cod().Schedule(stock.ScheduleOptions{}))
	require.InDelta(t, 0.02733485, s.Landings.Selectivity[0], 1e-8)
	require.InDelta(t, 4.476121, must.Get(s.At(0)).SPR, 1e-6)
	require.InDeltaSlice(t, []float64{0.1383055, 0.2273186, 0.1560509, 0.1320268}, []float64{
		must.Get(perrecruit.F01(s)), must.Get(perrecruit.Fmax(s)), must.Get(perrecruit.FPercentSPR(s, 35)), must.Get(perrecruit.FPercentSPR(s, 40)),
	}, 1e-7)
}

func TestPlusGroupEqualsManyAges(t *testing.T) {
	long := toy.Schedule()
	long.PlusGroup = false
	for range 200 {
		for _, v := range []*[]float64{&long.M, &long.Maturity, &long.StockWeight, &long.Landings.Selectivity, &long.Landings.Weight} {
			*v = append(*v, (*v)[2])
		}
	}
	require.InDelta(t, must.Get(perrecruit.GenerationTime(long)), must.Get(perrecruit.GenerationTime(toy.Schedule())), 1e-9)
	require.InDelta(t, must.Get(long.At(0.1)).BPR, must.Get(toy.Schedule().At(0.1)).BPR, 1e-9)
}

func TestSPRFallsAndInverts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := toy.Grown(rapid.IntRange(0, 3).Draw(t, "first"), rapid.IntRange(5, 20).Draw(t, "ages"), rapid.Float64Range(0.05, 0.8).Draw(t, "m"))
		f := rapid.Float64Range(0.01, 3).Draw(t, "f")
		spr := must.Get(s.At(f)).SPR
		require.Less(t, must.Get(s.At(f*1.01)).SPR, spr)
		require.InEpsilon(t, f, must.Get(perrecruit.FAtSPR(s, spr)), 1e-9)
		if fmax, err := perrecruit.Fmax(s); err == nil {
			require.Less(t, must.Get(perrecruit.F01(s)), fmax)
			require.LessOrEqual(t, must.Get(s.At(f)).YPR, must.Get(s.At(fmax)).YPR*(1+1e-12))
		}
	})
}

func TestAverageScalesEachYearFirst(t *testing.T) {
	a, b := toy.Schedule(), toy.Schedule()
	b.Landings.Selectivity, b.M = []float64{0, 10, 20}, []float64{0.4, 0.4, 0.4}
	mean := must.Get(perrecruit.Average([]perrecruit.Schedule{a, b}, nil))
	require.InDeltaSlice(t, []float64{0.5, 1, 1.5}, mean.Landings.Selectivity, 1e-12)
	require.InDelta(t, 0.3, mean.M[0], 1e-12)
}

func TestPublishedAnalyticModel(t *testing.T) {
	model := perrecruit.Analytic{M: 0.27, K: 0.2}
	table := must.Get(model.Table(0.15, []float64{0.75, 0.25}, []float64{0.7}))
	for i, want := range [][4]float64{{0.3028456, 1.12165, 40.283, 40.283}, {0.1330807, 0.49289, 45.332, 32.646}} {
		p := table[i]
		require.InDelta(t, want[0], p.F, 1e-7)
		require.InDelta(t, want[1], p.FOverM, 1e-5)
		require.InDelta(t, want[2], p.PercentBPR, 1e-3)
		require.InDelta(t, want[3], p.PercentSPR, 1e-3)
		model.C, model.Cm = p.C, p.Cm
		require.InDelta(t, 0.15, must.Get(model.AtPercentBPR(p.PercentBPR)).X, 1e-9)
		require.InDelta(t, p.F, must.Get(model.AtPercentSPR(p.PercentSPR)).F, 1e-9)
	}
}

func TestAllSpawnersAgainstIntegration(t *testing.T) {
	spawners := func(f float64) (sum float64) {
		const step = 1e-3
		for age, alive := step/2, 1.0; age < 150; age += step {
			length, z := 1-math.Exp(-0.2*age), 0.27
			if length > 0.75 {
				z += f
			}
			if alive *= math.Exp(-z * step); length > 0.5 {
				sum += alive * length * length * length
			}
		}
		return sum
	}
	p := must.Get(perrecruit.Analytic{M: 0.27, K: 0.2, C: 0.75, Cm: 0.5}.At(0.3))
	require.InDelta(t, 100*spawners(0.3)/spawners(0), p.PercentAllSpawners, 0.02)
}
