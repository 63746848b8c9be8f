package risk_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestTargetsAreMetExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := toy.Grown(rapid.IntRange(0, 3).Draw(t, "age"), 8, 0.2)
		s.FBeforeSpawning = slices.Repeat([]float64{rapid.Float64Range(0.1, 1).Draw(t, "early")}, 8)
		m := model(s, srr.Draw{Curve: srr.Ricker{A: 1, B: 0.002}})
		start := must.Get(risk.EquilibriumStart(m, 0.1))
		catch, ssb := rapid.Float64Range(0, 150).Draw(t, "catch"), 0.5*must.Get(refpoints.EquilibriumAt(s, m.Recruitment[0].Curve, 0.1)).SSB
		p := must.Get(risk.Project(t.Context(), m, start, []risk.Target{{Quantity: risk.Catch, Value: catch}, {Quantity: risk.NextSSB, Value: ssb}}, risk.ProjectOptions{Replicates: 1}))
		require.InDelta(t, catch, p.Years[0].Catch.Median, 1e-9)
		f := risk.Target{Quantity: risk.F, Value: p.Years[1].F.Median}
		p = must.Get(risk.Project(t.Context(), m, start, []risk.Target{{Quantity: risk.Landings, Value: catch}, f, f}, risk.ProjectOptions{Replicates: 1}))
		require.InEpsilon(t, ssb, p.Years[2].SSB.Median, 1e-9)
	})
}

func TestConstantFReachesEquilibrium(t *testing.T) {
	for age := range 4 {
		s, c := toy.Grown(age, 8, 0.2), srr.Ricker{A: 1, B: 0.002}
		m := model(s, srr.Draw{Curve: c})
		p := must.Get(risk.Project(t.Context(), m, must.Get(risk.EquilibriumStart(m, 0)), slices.Repeat([]risk.Target{{Quantity: risk.F, Value: 0.2}}, 500), risk.ProjectOptions{Replicates: 1}))
		want := must.Get(refpoints.EquilibriumAt(s, c, 0.2))
		require.InEpsilonSlice(t, []float64{want.SSB, want.Catch}, []float64{p.Years[499].SSB.Median, p.Years[499].Catch.Median}, 1e-9)
	}
}

func TestImpossibleCatchAndUncertainStart(t *testing.T) {
	m := model(toy.Schedule(), srr.Draw{Curve: hockey})
	start := risk.Start{Year: 2020, Numbers: []float64{0, 0, 100}, CV: []float64{0, 0, 0.3}}
	p := must.Get(risk.Project(t.Context(), m, start, []risk.Target{{Quantity: risk.Catch, Value: 1e6}}, risk.ProjectOptions{Replicates: 5000, Thresholds: []float64{300}}))
	require.InDelta(t, 1, p.Years[0].Unmet, 0)
	require.True(t, p.Notes.Has(fishref.NoteShortfall))
	require.InDelta(t, 0.5, p.Years[0].Below[0].Probability, 0.02)
	require.InEpsilon(t, 300*math.Exp(1.645*math.Sqrt(math.Log(1.09))), p.Years[0].SSB.P95, 0.03)
}

func TestForecastByHand(t *testing.T) {
	s, start := toy.Schedule(), risk.Start{Year: 2020, Numbers: []float64{100, 50, 20}, F: 0.3}
	table := must.Get(risk.Forecast(s, srr.Constant{Recruits: 80}, start, risk.ForecastOptions{Options: []risk.Target{{Quantity: risk.F, Value: 0.2}, {Quantity: risk.SSB, Value: 1e4}}}))
	left, row := math.Exp(-0.5), table.Options[0]
	require.Equal(t, 2021, row.Year)
	require.InDeltaSlice(t, []float64{80, 100 * left, 70 * left}, row.Numbers, 1e-9)
	require.InDeltaSlice(t, []float64{410 * left, (80 + 410*left) * 0.5 * (1 - math.Exp(-0.4)), (160 + 510*left) * math.Exp(-0.4)}, []float64{row.SSB, row.Catch, row.NextSSB}, 1e-9)
	require.False(t, table.Options[1].Met)

	atAge, biomass, err := risk.Survey{Catchability: []float64{0.5, 0, 0}, Timing: 0.5}.Predict(s, row)
	require.NoError(t, err)
	require.InDeltaSlice(t, []float64{40 * math.Exp(-0.2), 40 * math.Exp(-0.2)}, []float64{atAge[0], biomass}, 1e-9)
}

func TestReplacementYieldAtEquilibriumIsTheSustainableYield(t *testing.T) {
	s, c := toy.Grown(2, 8, 0.2), srr.Ricker{A: 1, B: 0.002}
	start := must.Get(risk.EquilibriumStart(model(s, srr.Draw{Curve: c}), 0.15))
	require.InEpsilon(t, must.Get(refpoints.EquilibriumAt(s, c, 0.15)).Yield, must.Get(risk.ReplacementYield(s, c, start, risk.ReplacementYieldOptions{})), 1e-9)
}
