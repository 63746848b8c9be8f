package production_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
)

func TestExactDataReturnTheirModel(t *testing.T) {
	tests := []struct {
		name    string
		truth   simulation
		options production.Options
		wantMSY float64
	}{
		{
			name:    "Schaefer",
			wantMSY: 100,
		},
		{
			name:    "depleted at the start",
			truth:   simulation{firstBiomass: 600},
			options: production.Options{Depletion: production.Bounds{Low: 0.1, High: 1.5}},
			wantMSY: 100,
		},
		{
			name:    "continuous, by least absolute residuals",
			truth:   simulation{continuous: true},
			options: production.Options{Continuous: true, LeastAbsolute: true},
			wantMSY: 100,
		},
		{
			name:    "Fox",
			truth:   simulation{surplus: fox},
			options: production.Options{Shape: production.Fox},
			wantMSY: 400 / math.E,
		},
		{
			name:    "Pella-Tomlinson",
			truth:   simulation{surplus: cubic},
			options: production.Options{Shape: production.PellaTomlinson},
			wantMSY: 400 / math.Sqrt(27),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			const tolerance = 2e-4
			fit, err := production.Fit(t.Context(), test.truth.data(), test.options)
			require.NoError(t, err)
			require.InEpsilon(t, trueR, fit.R, tolerance)
			require.InEpsilon(t, trueK, fit.K, tolerance)
			require.InEpsilon(t, test.wantMSY, fit.MSY, tolerance)
			require.InEpsilon(t, surveyQ, fit.Indices[0].Q, tolerance)
			require.InEpsilon(t, cpueQ, fit.Indices[1].Q, tolerance)
			require.Empty(t, fit.Notes)
		})
	}
}

func TestAnIndexAtTheEndOfAYearSeesTheStartOfTheNext(t *testing.T) {
	data := simulation{}.data()
	survey := data.Indices[0].Series.Values
	data.Indices = []production.Index{{Series: fishref.NewSeries(firstYear, survey[1:]), Timing: production.YearEnd}}

	fit, err := production.Fit(t.Context(), data, production.Options{})
	require.NoError(t, err)
	require.InEpsilon(t, trueR, fit.R, 2e-4)
	require.InEpsilon(t, trueK, fit.K, 2e-4)
}

func TestBootstrapStatusIsOfTheRightYears(t *testing.T) {
	// Exact data leave no residuals, so every resample gives the truth.
	data := simulation{}.data()
	fit, err := production.Fit(t.Context(), data, production.Options{Replicates: 3})
	require.NoError(t, err)

	before, after := lastBiomass(data)
	lastF := data.Catch.Values[years-1] / before
	require.InEpsilon(t, after/(trueK/2), fit.Bootstrap.BOverBmsy.Median, 2e-4)
	require.InEpsilon(t, lastF/(trueR/2), fit.Bootstrap.FOverFmsy.Median, 2e-4)
}

func TestBootstrapCoversTheTruth(t *testing.T) {
	data := simulation{noise: 0.15}.data()
	fit, err := production.Fit(t.Context(), data, production.Options{Replicates: 100, Workers: 1})
	require.NoError(t, err)
	require.Less(t, fit.Bootstrap.MSY.P025, 100.0)
	require.Greater(t, fit.Bootstrap.MSY.P975, 100.0)

	t.Run("with any number of workers", func(t *testing.T) {
		again, err := production.Fit(t.Context(), data, production.Options{Replicates: 100, Workers: 7})
		require.NoError(t, err)
		require.Equal(t, fit.Bootstrap, again.Bootstrap)
	})
}

func TestFitNotesAUselessIndex(t *testing.T) {
	fit, err := production.Fit(t.Context(), uselessData(), production.Options{})
	require.NoError(t, err)
	require.True(t, fit.Notes.Has(fishref.NoteUninformative))
}

func TestGrowthAtItsLimitIsNotedInContinuousTime(t *testing.T) {
	const fastR = 8
	fast := func(b float64) float64 { return fastR * b * (1 - b/trueK) }
	d := simulation{surplus: fast, continuous: true}.data()

	// The true MSY and K need r = 8.
	got, err := production.Fit(t.Context(), d, production.Options{Continuous: true})
	require.NoError(t, err)
	require.Contains(t, fmt.Sprint(got.Notes), "r is at its limit of 4")
}
