package production_test

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/numerics/stats"
)

func exactly(x float64) production.Prior { return production.LogUniform{Low: x, High: x} }

// knownStock is a posterior with no doubt in it. The stock has r = 0.4 and K = 1000, and
// a steady catch holds it at the B/K given from 2020 to 2024.
func knownStock(t *testing.T, depletion float64) production.Posterior {
	t.Helper()
	biomass := depletion * trueK
	data := production.Data{
		Catch:   fishref.NewSeries(2020, slices.Repeat([]float64{schaefer(biomass)}, 5)),
		Indices: []production.Index{{Series: fishref.NewSeries(2020, slices.Repeat([]float64{biomass}, 5))}},
	}
	priors := production.Priors{
		K:                exactly(trueK),
		R:                exactly(trueR),
		Depletion:        exactly(depletion),
		ProcessPrecision: exactly(1e14),
	}
	o := production.StateSpaceOptions{Priors: priors, Replicates: 16, BurnIn: 50, Thin: 1}
	posterior, err := production.StateSpace(t.Context(), data, o)
	require.NoError(t, err)
	return posterior
}

func TestAdviceForAKnownStock(t *testing.T) {
	type options = production.AdviceOptions
	off := fishref.Defined(0)
	// Fmsy is 0.2, Btrigger 250 and Blim 150. A stock of 600 produces 96.
	cases := []struct {
		name      string
		depletion float64
		options   options
		want      float64
	}{
		{name: "above the trigger", depletion: 0.6, want: 0.2 * 600},
		{name: "on the slope", depletion: 0.2, want: 0.2 * 200 / 250 * 200},
		{name: "below the limit", depletion: 0.14, want: 0},
		{name: "no limit", depletion: 0.1, options: options{BlimOverBmsy: off}, want: 0.2 * 100 / 250 * 100},
		{name: "no trigger", depletion: 0.2, options: options{BtriggerOverBmsy: off}, want: 0.2 * 200},
		{name: "no intermediate year", depletion: 0.6, options: options{Year: 2025}, want: 0.2 * 600},
		{name: "a closure", depletion: 0.6, options: options{IntermediateCatch: off}, want: 0.2 * 696},
		{
			name: "a closure of two years", depletion: 0.6,
			options: options{Year: 2027, IntermediateCatch: off},
			want:    0.2 * (696 + 0.4*696*0.304),
		},
		{
			name: "an intermediate catch that leads on to the slope", depletion: 0.6,
			options: options{IntermediateCatch: fishref.Defined(496)},
			want:    0.2 * 200 / 250 * 200,
		},
	}
	posteriors := map[float64]production.Posterior{}
	for _, depletion := range []float64{0.1, 0.14, 0.2, 0.6} {
		posteriors[depletion] = knownStock(t, depletion)
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			advice, err := posteriors[c.depletion].Advise(c.options)
			require.NoError(t, err)
			require.InDelta(t, c.want, advice.Catch, 0.01)
		})
	}
}

func TestScenariosOfAKnownStock(t *testing.T) {
	advice, err := knownStock(t, 0.2).Advise(production.AdviceOptions{FOverFmsy: []float64{3}})
	require.NoError(t, err)

	// The stock is 200, and produces 64.
	cases := []struct {
		name             string
		catch, belowBlim float64
	}{
		{name: "Advice", catch: 32},
		{name: "F of the rule", catch: 32},
		{name: "F = Fmsy", catch: 40},
		{name: "F = F in 2024", catch: 64},
		{name: "F = 0", catch: 0},
		{name: "F = 3 Fmsy", catch: 120, belowBlim: 1},
	}
	require.Len(t, advice.Scenarios, len(cases))
	for i, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s := advice.Scenarios[i]
			require.Equal(t, c.name, s.Name)
			require.InDelta(t, c.catch, s.Catch, 0.01)
			require.InDelta(t, c.catch/40, s.FOverFmsy.Median, 1e-3)
			require.InDelta(t, (264-c.catch)/500, s.NextBOverBmsy.Median, 1e-3)
			require.InDelta(t, (64-c.catch)/2, s.BiomassChange, 0.01)
			require.InDelta(t, c.belowBlim, s.BelowBlim, 0)
		})
	}
}

func TestAdviceRefusesBadOptions(t *testing.T) {
	type options = production.AdviceOptions
	posterior := knownStock(t, 0.6)
	one := fishref.Defined(1)
	cases := []struct {
		name    string
		options options
		want    string
	}{
		{name: "a year of the data", options: options{Year: 2024}, want: "Year"},
		{name: "a percentile for a quantile", options: options{Quantile: 35}, want: "Quantile"},
		{name: "a limit above the trigger", options: options{BlimOverBmsy: one}, want: "above BtriggerOverBmsy"},
		{name: "a catch with no year", options: options{Year: 2025, IntermediateCatch: one}, want: "no year lies"},
		{name: "a negative F", options: options{FOverFmsy: []float64{-1}}, want: "FOverFmsy"},
		{name: "a predator that was not fitted", options: options{Predator: one}, want: "fitted with none"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := posterior.Advise(c.options)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}

func TestAdviceNotes(t *testing.T) {
	cases := []struct {
		name  string
		catch float64
		want  string
	}{
		{name: "a closure", catch: 600, want: "so the advice is zero"},
		{name: "an impossible catch", catch: 800, want: "in 100% of the draws the stock cannot give the catch"},
	}
	posterior := knownStock(t, 0.6)
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			advice, err := posterior.Advise(production.AdviceOptions{IntermediateCatch: fishref.Defined(c.catch)})
			require.NoError(t, err)
			require.Contains(t, textOf(advice.Notes), c.want)
		})
	}
}

func textOf(notes fishref.Notes) (text string) {
	for _, note := range notes {
		text += note.Text + "\n"
	}
	return text
}

func TestAdviceAgainstTheDraws(t *testing.T) {
	o := production.StateSpaceOptions{Replicates: 400, BurnIn: 1000, Thin: 5}
	posterior, err := production.StateSpace(t.Context(), simulation{noise: 0.2}.data(), o)
	require.NoError(t, err)
	draws, err := posterior.Draws()
	require.NoError(t, err)
	advice, err := posterior.Advise(production.AdviceOptions{Year: firstYear + years})
	require.NoError(t, err)

	t.Run("the draws are those that were summarised", func(t *testing.T) {
		require.Len(t, draws, 400)
		require.Equal(t, 3, draws[7].Chain)
		median := func(f func(production.Draw) float64) float64 { return stats.Median(stats.Map(draws, f)) }
		require.InEpsilon(t, posterior.MSY.Median, median(func(d production.Draw) float64 { return d.MSY }), 1e-9)
		require.InEpsilon(t, cpueQ, median(func(d production.Draw) float64 { return d.Q[1] }), 0.3)
		require.InEpsilon(t, 0.2, median(func(d production.Draw) float64 { return d.ObservationSD[0] }), 0.3)
	})

	t.Run("65% of them give more than the advice", func(t *testing.T) {
		catches := stats.Map(draws, func(d production.Draw) float64 {
			return advice.FOverFmsy * d.R / 2 * d.Biomass.Values[years]
		})
		require.InDelta(t, 0.65, stats.ShareAbove(catches, advice.Catch), 1e-9)
	})

	t.Run("the risk table agrees", func(t *testing.T) {
		risks, err := posterior.RiskTable([]float64{advice.Catch}, production.RiskOptions{Years: 2})
		require.NoError(t, err)
		require.InEpsilon(t, risks[0].Years[1].BOverBmsy.P05, advice.Scenarios[0].NextBOverBmsy.P05, 1e-12)
		require.InDelta(t, risks[0].Years[0].AboveZmsy, advice.Scenarios[0].AboveFmsy, 1e-12)
	})

	t.Run("the advice survives JSON", func(t *testing.T) {
		stored, err := json.Marshal(advice)
		require.NoError(t, err)
		var read production.Advice
		require.NoError(t, json.Unmarshal(stored, &read))
		require.Equal(t, advice, read)
	})
}

func TestAdviceLeavesThePredatorItsShare(t *testing.T) {
	// At Bmsy the predator eats 100 × 0.5 / 2 = 25 of the 100 that the stock produces.
	steady := func(x float64) fishref.Series { return fishref.NewSeries(2020, slices.Repeat([]float64{x}, 5)) }
	data := production.Data{Catch: steady(75), Indices: []production.Index{{Series: steady(1)}}}
	priors := production.Priors{
		K:                exactly(trueK),
		R:                exactly(trueR),
		Depletion:        exactly(0.5),
		ProcessPrecision: exactly(1e14),
		MaxPredation:     exactly(0.5),
		HalfSaturation:   exactly(0.5),
	}
	o := production.StateSpaceOptions{Priors: priors, Predator: steady(100), Replicates: 16, BurnIn: 50, Thin: 1}
	posterior, err := production.StateSpace(t.Context(), data, o)
	require.NoError(t, err)

	advice, err := posterior.Advise(production.AdviceOptions{})
	require.NoError(t, err)
	require.InDelta(t, 75, advice.Catch, 0.01)
	require.InDelta(t, 1, advice.Scenarios[0].NextBOverBmsy.Median, 1e-3)
	require.InDelta(t, 1, advice.Scenarios[0].FOverFmsy.Median, 1e-3)
}
