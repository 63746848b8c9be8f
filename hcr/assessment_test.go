package hcr_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock/xsa"
)

func TestXSAOnExactDataHitsTheTarget(t *testing.T) {
	p := constantF(0.2)
	p.Assessment = hcr.XSA{Options: xsa.Options{Baranov: true, NoShrinkage: true}}
	e := evaluate(t, 0, p, hcr.Options{History: slices.Repeat([]float64{0.3}, 12), Years: 6, Replicates: 1})
	require.Zero(t, e.NotConverged)
	require.InDelta(t, 0.2, lastYear(e).F.Mean, 1e-3)
}

// copyOf returns an estimate that shares no slice with e.
func copyOf(e hcr.Estimate) hcr.Estimate {
	e.Start.Numbers = slices.Clone(e.Start.Numbers)
	e.Start.PastSSB = slices.Clone(e.Start.PastSSB)
	e.Schedule = e.Schedule.Clone()
	return e
}

func TestAnAssessmentMayChangeTheTruth(t *testing.T) {
	o := hcr.Options{Years: 8, Replicates: 4, KeepRuns: true}
	want := evaluate(t, 0.3, constantF(0.2), o)

	p := constantF(0.2)
	p.Assessment = assessFunc(func(e hcr.Evidence) (hcr.Estimate, error) {
		estimate := copyOf(e.Truth)
		clear(e.Truth.Start.Numbers)
		clear(e.Truth.Start.PastSSB)
		clear(e.Truth.Schedule.M)
		clear(e.Truth.Schedule.Landings.Weight)
		return estimate, nil
	})
	got := evaluate(t, 0.3, p, o)
	for i := range want.Runs {
		require.Equal(t, want.Runs[i].Trajectory, got.Runs[i].Trajectory)
	}
}

func TestAnAssessmentMayKeepTheTruth(t *testing.T) {
	var kept, asGiven []hcr.Estimate
	p := constantF(0.2)
	p.Assessment = assessFunc(func(e hcr.Evidence) (hcr.Estimate, error) {
		// No two years leave the same schedule, so one that is written again would show.
		e.Truth.Schedule.M[0] += 0.001 * float64(len(kept))
		kept = append(kept, e.Truth)
		asGiven = append(asGiven, copyOf(e.Truth))
		return e.Truth, nil
	})
	evaluate(t, 0.3, p, hcr.Options{Years: 20, Replicates: 3, Workers: 1})
	require.Len(t, kept, 20*3)
	require.Equal(t, asGiven, kept)
}

func TestTheForecastUsesAChangedSchedule(t *testing.T) {
	p := constantF(0.3)
	p.Assessment = assessFunc(func(e hcr.Evidence) (hcr.Estimate, error) {
		for a := range e.Truth.Schedule.Landings.Weight {
			e.Truth.Schedule.Landings.Weight[a] *= 2
		}
		return e.Truth, nil
	})
	run := onlyRun(t, p, hcr.Options{Years: 1})
	require.InEpsilon(t, 2*run.Catch[0], run.Advice.Values[0], 1e-9)
}

func TestAFaultyEstimateIsRefused(t *testing.T) {
	for _, c := range []struct {
		name    string
		spoil   func(*hcr.Estimate)
		message string
	}{
		{name: "no curve", spoil: func(e *hcr.Estimate) { e.Recruitment = nil }, message: "curve is nil"},
		{name: "a negative lag", spoil: func(e *hcr.Estimate) { e.ExtraLag = -1 }, message: "ExtraLag is -1"},
		{name: "a negative M", spoil: func(e *hcr.Estimate) { e.Schedule.M[0] = -1 }, message: "M at age 1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := constantF(0.3)
			p.Assessment = assessFunc(func(e hcr.Evidence) (hcr.Estimate, error) {
				c.spoil(&e.Truth)
				return e.Truth, nil
			})
			m, start := world(t, 0, 0)
			_, err := hcr.Evaluate(t.Context(), m, start, p, hcr.Options{Replicates: 1})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.message)
		})
	}
}

func TestShortcutErrorIsStationary(t *testing.T) {
	const (
		years = 20_000
		sd    = 0.3
		rho   = 0.6
	)
	shortcut := &hcr.Shortcut{Error: hcr.Noise{SD: sd, Rho: rho}}
	rng := rand.New(rand.NewPCG(1, 2))
	logErrors := make([]float64, years)
	for i := range logErrors {
		truth := hcr.Estimate{Start: risk.Start{Numbers: []float64{1}}}
		estimate, err := shortcut.Assess(hcr.Evidence{Truth: truth, Rand: rng})
		require.NoError(t, err)
		logErrors[i] = math.Log(estimate.Start.Numbers[0])
	}
	// Each tolerance is about four standard errors.
	require.InDelta(t, sd, stat.StdDev(logErrors, nil), 0.009)
	require.InDelta(t, rho, stat.Correlation(logErrors[1:], logErrors[:years-1], nil), 0.023)
}
