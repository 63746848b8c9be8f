package production_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
)

// timedData has an exact index at a time of year, which runs a year past the catch.
// The stock grows in so many steps a year, and the index is read off between them.
func timedData(timeOfYear float64, steps int) production.Data {
	const catchYears = 20
	var catch, index []float64
	b := float64(trueK)
	for year := range catchYears + 1 {
		f := 0.02 + 0.3*math.Pow(math.Sin(float64(year)/6), 2)
		seenIn, part := math.Modf(timeOfYear * float64(steps))
		taken := 0.0
		for step := range steps {
			change := (schaefer(b) - f*b) / float64(steps)
			if step == int(seenIn) {
				index = append(index, surveyQ*(b+part*change))
			}
			taken += f * b / float64(steps)
			b += change
		}
		catch = append(catch, taken)
	}
	timed := production.Index{Series: fishref.NewSeries(firstYear, index), TimeOfYear: fishref.Defined(timeOfYear)}
	return production.Data{Catch: fishref.NewSeries(firstYear, catch[:catchYears]), Indices: []production.Index{timed}}
}

func TestFitAtAnyTimeOfYear(t *testing.T) {
	cases := []struct {
		name       string
		timeOfYear float64
		steps      int
		fitted     int
	}{
		{name: "January, a year past the catch", timeOfYear: 0, steps: 1, fitted: 21},
		{name: "October", timeOfYear: 0.75, steps: 1, fitted: 20},
		{name: "April in continuous time", timeOfYear: 0.25, steps: 20_000, fitted: 20},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			data := timedData(c.timeOfYear, c.steps)
			fit, err := production.Fit(t.Context(), data, production.Options{Continuous: c.steps > 1})
			require.NoError(t, err)
			require.InEpsilon(t, trueR, fit.R, 1e-3)
			require.InEpsilon(t, trueK, fit.K, 1e-3)
			require.InEpsilonSlice(t, data.Indices[0].Series.Values[:c.fitted], fit.Indices[0].Fitted.Values, 1e-4)
			require.Equal(t, c.fitted == 20, fit.Notes.Has(fishref.NoteLeftOut))
		})
	}
}

func TestLateIndicesAgainstImportanceSampling(t *testing.T) {
	const (
		processSD = 0.2
		surveySD  = 0.25
		nextCatch = 150
	)
	catch := []float64{60, 90, 120, 100, 40}
	// Both surveys have a value in the sixth year, and it is a surprise.
	times := []float64{0.3, 0.8}
	surveys := [][]float64{{950, 900, 800, 600, 650, 450}, {1000, 800, 700, 700, 600, 330}}

	// Draw paths from the prior, and weight them by the likelihood of the surveys.
	rng := rand.New(rand.NewPCG(3, 3))
	var weights, afterLastCatch, afterNextCatch float64
	for range 200_000 {
		r := trueR * math.Exp(0.3*rng.NormFloat64())
		b := trueK * math.Exp(processSD*rng.NormFloat64())
		var start, squares float64
		for year, taken := range append(catch, nextCatch) {
			start = b
			b = max(b+r*b*(1-b/trueK)-taken, 1) * math.Exp(processSD*rng.NormFloat64())
			for i, time := range times {
				residual := math.Log(surveys[i][year]/(start+time*(b-start))) / surveySD
				squares += residual * residual
			}
		}
		weight := math.Exp(-squares / 2)
		weights += weight
		afterLastCatch += weight * start / (trueK / 2)
		afterNextCatch += weight * b / (trueK / 2)
	}

	data := production.Data{Catch: fishref.NewSeries(1, catch)}
	for i, time := range times {
		index := production.Index{Series: fishref.NewSeries(1, surveys[i]), TimeOfYear: fishref.Defined(time)}
		data.Indices = append(data.Indices, index)
	}
	posterior, err := production.StateSpace(t.Context(), data, production.StateSpaceOptions{
		Priors: production.Priors{
			K:                    exactly(trueK),
			R:                    distuv.LogNormal{Mu: math.Log(trueR), Sigma: 0.3},
			Q:                    exactly(1),
			ProcessPrecision:     exactly(1 / (processSD * processSD)),
			ObservationPrecision: exactly(1 / (surveySD * surveySD)),
		},
		NextCatch: fishref.Defined(nextCatch),
		BurnIn:    2000,
		Thin:      5,
	})
	require.NoError(t, err)
	advice, err := posterior.Advise(production.AdviceOptions{})
	require.NoError(t, err)
	risks, err := posterior.RiskTable([]float64{nextCatch}, production.RiskOptions{Years: 2})
	require.NoError(t, err)

	require.InEpsilon(t, afterLastCatch/weights, posterior.BOverBmsy.Mean, 0.015)
	require.InEpsilon(t, afterNextCatch/weights, advice.BOverBmsy.Mean, 0.015)
	require.InEpsilon(t, afterNextCatch/weights, risks[0].Years[1].BOverBmsy.Mean, 0.015)
}

func TestWhatIsSaidOfALateIndex(t *testing.T) {
	untimed := timedData(0, 1)
	untimed.Indices[0].TimeOfYear = fishref.Value{}
	some := fishref.Defined(12)
	cases := []struct {
		name                         string
		data                         production.Data
		nextCatch, intermediateCatch fishref.Value
		want                         string
	}{
		{name: "no time of year", data: untimed, want: "to use it, set TimeOfYear"},
		{name: "no catch for its year", data: timedData(0.5, 1), want: "taken to be the same as the last"},
		{name: "a catch that is not needed", data: timedData(0, 1), nextCatch: some, want: "NextCatch is not used"},
		{name: "two catches", data: timedData(0.5, 1), intermediateCatch: some, want: "set NextCatch to match"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			o := production.StateSpaceOptions{NextCatch: c.nextCatch, Replicates: 16, BurnIn: 50, Thin: 1}
			posterior, err := production.StateSpace(t.Context(), c.data, o)
			require.NoError(t, err)
			advice, err := posterior.Advise(production.AdviceOptions{IntermediateCatch: c.intermediateCatch})
			require.NoError(t, err)
			require.Contains(t, textOf(advice.Notes), c.want)
		})
	}
}

func TestABadTimeOfYearIsRefused(t *testing.T) {
	cases := []struct {
		name       string
		timeOfYear float64
		timing     production.Timing
	}{
		{name: "a month", timeOfYear: 9},
		{name: "below zero", timeOfYear: -0.1},
		{name: "a timing too", timeOfYear: 0.5, timing: production.YearEnd},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			data := timedData(0, 1)
			data.Indices[0].TimeOfYear = fishref.Defined(c.timeOfYear)
			data.Indices[0].Timing = c.timing
			_, err := production.StateSpace(t.Context(), data, production.StateSpaceOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, "TimeOfYear")
		})
	}
}
