package perrecruit_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
)

// testingT is what the tests of testing and of rapid have in common.
type testingT interface {
	require.TestingT
	Helper()
}

func pointAt(t testingT, s perrecruit.Schedule, f float64) perrecruit.Point {
	t.Helper()
	p, err := s.At(f)
	require.NoError(t, err)
	return p
}

func TestToyStock(t *testing.T) {
	s := toy.Schedule()
	require.InDelta(t, 12.731236, pointAt(t, s, 0).SPR, 1e-6)
	fished := pointAt(t, s, 0.3)
	require.InDelta(t, 4.017952, fished.SPR, 1e-6)
	require.InDelta(t, 1.184646, fished.YPR, 1e-6)

	s.PlusGroup = false
	require.InDelta(t, 3.648422, pointAt(t, s, 0).SPR, 1e-6)
}

func TestSpawningTimeChangesOnlySpawners(t *testing.T) {
	s := toy.Schedule()
	s.FBeforeSpawning = []float64{0.5, 0.5, 0.5}
	s.MBeforeSpawning = []float64{0.5, 0.5, 0.5}
	p := pointAt(t, s, 0.3)
	require.InDelta(t, 3.129184, p.SPR, 1e-6)
	require.InDelta(t, 1.184646, p.YPR, 1e-6)
}

func TestCatchWeightsScaleOnlyYield(t *testing.T) {
	s := toy.Schedule()
	s.Landings.Weight = []float64{2, 4, 6}
	p := pointAt(t, s, 0.3)
	require.InDelta(t, 2*1.184646, p.YPR, 2e-6)
	require.InDelta(t, 4.017952, p.SPR, 1e-6)

	fmax, err := perrecruit.Fmax(s)
	require.NoError(t, err)
	require.InDelta(t, 0.502558, fmax, 1e-6)
}

// At F = M, 100 of 200 recruits are caught, and each fleet takes 50.
func TestDiscardsAndBycatchHaveTheirOwnWeights(t *testing.T) {
	const recruits = 200
	heavy := perrecruit.Fleet{Selectivity: []float64{0.5, 0.5, 0.5}, Weight: []float64{1, 1, 1}}
	light := perrecruit.Fleet{Selectivity: []float64{0.5, 0.5, 0.5}, Weight: []float64{0.2, 0.2, 0.2}}

	t.Run("discards are not landings", func(t *testing.T) {
		s := toy.Schedule()
		s.Landings = heavy
		s.Discards = light
		p := pointAt(t, s, 0.2)
		require.InDelta(t, 50, recruits*p.Landings, 1e-9)
		require.InDelta(t, 10, recruits*p.Discards, 1e-9)
		require.InDelta(t, 50, recruits*p.YPR, 1e-9)
	})
	t.Run("by-catch counts in catch", func(t *testing.T) {
		s := toy.Schedule()
		s.Landings = heavy
		s.Bycatch = light
		s.Yield = perrecruit.Catch
		p := pointAt(t, s, 0.2)
		require.InDelta(t, 10, recruits*p.Bycatch, 1e-9)
		require.InDelta(t, 60, recruits*p.YPR, 1e-9)
	})
}

func TestPlusGroupEqualsManyAges(t *testing.T) {
	grouped := toy.Schedule()
	long := toy.Schedule()
	long.PlusGroup = false
	extend := func(v []float64) []float64 { return append(v, slices.Repeat(v[len(v)-1:], 200)...) }
	long.M = extend(long.M)
	long.Maturity = extend(long.Maturity)
	long.StockWeight = extend(long.StockWeight)
	long.Landings.Selectivity = extend(long.Landings.Selectivity)
	long.Landings.Weight = extend(long.Landings.Weight)

	want, err := perrecruit.GenerationTime(long)
	require.NoError(t, err)
	got, err := perrecruit.GenerationTime(grouped)
	require.NoError(t, err)
	require.InDelta(t, want, got, 1e-9)
	require.InDelta(t, pointAt(t, long, 0.1).BPR, pointAt(t, grouped, 0.1).BPR, 1e-9)
}

func TestFAndMBeforeSpawningActApart(t *testing.T) {
	const f, m = 0.3, 0.2
	s := toy.Schedule()
	s.FBeforeSpawning = []float64{0.1, 0.1, 0.1}
	s.MBeforeSpawning = []float64{0.7, 0.7, 0.7}
	want := 4.017952 * math.Exp(-0.1*f-0.7*m)
	require.InDelta(t, want, pointAt(t, s, f).SPR, 1e-6)
}

func TestGenerationTimeIsTheMeanAgeOfSpawningBiomass(t *testing.T) {
	s := toy.Schedule()
	s.PlusGroup = false
	age2 := 2 * math.Exp(-0.2)
	age3 := 3 * math.Exp(-0.4)
	got, err := perrecruit.GenerationTime(s)
	require.NoError(t, err)
	require.InDelta(t, (2*age2+3*age3)/(age2+age3), got, 1e-12)
}
