package risk_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// projectOnce returns the years of a projection with one replicate.
func projectOnce(t testingT, m risk.Model, start risk.Start, targets ...risk.Target) []risk.Year {
	t.Helper()
	p, err := risk.Project(t.Context(), m, start, targets, risk.ProjectOptions{Replicates: 1})
	require.NoError(t, err)
	return p.Years
}

func TestTargetsAreMetExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		firstAge := rapid.IntRange(0, 3).Draw(t, "first age")
		fBeforeSpawning := rapid.Float64Range(0.1, 1).Draw(t, "F before spawning")
		catch := rapid.Float64Range(0, 150).Draw(t, "catch")

		s := toy.Grown(firstAge, 8, 0.2)
		s.FBeforeSpawning = slices.Repeat([]float64{fBeforeSpawning}, 8)
		m := model(s, srr.Draw{Curve: ricker})
		start := equilibriumStart(t, m, 0.1)
		ssb := 0.5 * equilibriumAt(t, s, ricker, 0.1).SSB

		years := projectOnce(t, m, start,
			risk.Target{Quantity: risk.Catch, Value: catch},
			risk.Target{Quantity: risk.NextSSB, Value: ssb})
		require.InDelta(t, catch, years[0].Catch.Median, 1e-9)

		// The F that was found, kept up for a second year, leaves that SSB.
		found := risk.Target{Quantity: risk.F, Value: years[1].F.Median}
		years = projectOnce(t, m, start, risk.Target{Quantity: risk.Landings, Value: catch}, found, found)
		require.InEpsilon(t, ssb, years[2].SSB.Median, 1e-9)
	})
}

func TestNextSSBIsMetUnderNextYearsWeights(t *testing.T) {
	const ssb = 200
	heavy := toy.Schedule()
	heavy.StockWeight = []float64{2, 4, 6}
	m := model(toy.Schedule(), srr.Draw{Curve: hockey})
	m.Biology = append(m.Biology, heavy)
	start := risk.Start{Year: 2020, Numbers: []float64{100, 50, 20}}
	targets := []risk.Target{{Quantity: risk.NextSSB, Value: ssb}, {Quantity: risk.F, Value: 0}}
	p, err := risk.Project(t.Context(), m, start, targets, risk.ProjectOptions{Replicates: 20, KeepTrajectories: true})
	require.NoError(t, err)
	for i, run := range p.Trajectories {
		require.InEpsilon(t, ssb, run.SSB[1], 1e-9, "replicate %d", i)
	}
}

func TestConstantFReachesEquilibrium(t *testing.T) {
	targets := slices.Repeat([]risk.Target{{Quantity: risk.F, Value: 0.2}}, 500)
	for firstAge := range 4 {
		t.Run(fmt.Sprint("from age ", firstAge), func(t *testing.T) {
			s := toy.Grown(firstAge, 8, 0.2)
			m := model(s, srr.Draw{Curve: ricker})
			years := projectOnce(t, m, equilibriumStart(t, m, 0), targets...)

			last := years[len(targets)-1]
			want := equilibriumAt(t, s, ricker, 0.2)
			require.InEpsilon(t, want.SSB, last.SSB.Median, 1e-9)
			require.InEpsilon(t, want.Catch, last.Catch.Median, 1e-9)
		})
	}
}

func TestImpossibleCatchAndUncertainStart(t *testing.T) {
	// The 100 oldest fish weigh 3 each.
	const (
		medianSSB = 300
		cv        = 0.3
	)
	m := model(toy.Schedule(), srr.Draw{Curve: hockey})
	start := risk.Start{Year: 2020, Numbers: []float64{0, 0, 100}, CV: []float64{0, 0, cv}}
	targets := []risk.Target{{Quantity: risk.Catch, Value: 1e6}}
	o := risk.ProjectOptions{Replicates: 5000, Thresholds: []float64{medianSSB}}
	p, err := risk.Project(t.Context(), m, start, targets, o)
	require.NoError(t, err)

	year := p.Years[0]
	require.InDelta(t, 1, year.Unmet, 0)
	require.True(t, p.Notes.Has(fishref.NoteShortfall))
	require.InDelta(t, 0.5, year.Below[0].Probability, 0.02)
	logSD := math.Sqrt(math.Log(1 + cv*cv))
	require.InEpsilon(t, medianSSB*math.Exp(1.645*logSD), year.SSB.P95, 0.03)
}
