package apitest

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func TestPointsDoNotMoveWithTheGrid(t *testing.T) {
	m, _ := noisyModel(t)
	o := risk.ScanOptions{Replicates: 50, Blim: 100, Seed: 1}
	want, err := risk.Scan(t.Context(), m, o)
	require.NoError(t, err)
	require.True(t, want.Fcrash50.IsDefined())

	grids := map[string][]float64{
		"coarse":            {0, 1, 2},
		"short":             {0, 0.01, 0.02},
		"barely above zero": {math.SmallestNonzeroFloat64, 0.5},
	}
	for name, grid := range grids {
		t.Run(name, func(t *testing.T) {
			o.F = grid
			got, err := risk.Scan(t.Context(), m, o)
			require.NoError(t, err)
			require.Equal(t, want.Fmsy, got.Fmsy)
			require.Equal(t, want.F05, got.F05)
			require.Equal(t, want.Fcrash50, got.Fcrash50)
		})
	}
}

func TestBiasCorrectionMakesTheCurveTheMean(t *testing.T) {
	clips := map[string]float64{"none": 0, "one sigma": 1, "two sigmas": 2}
	for name, clip := range clips {
		t.Run(name, func(t *testing.T) {
			m := risk.Model{
				Biology:        []perrecruit.Schedule{schedule},
				Recruitment:    []srr.Draw{{Curve: srr.Constant{Recruits: 100}, Sigma: 0.9}},
				Clip:           fishref.Defined(clip),
				BiasCorrection: true,
			}
			rows, _, err := risk.Simulate(t.Context(), m, risk.ScanOptions{F: []float64{0.2}, Replicates: 2000})
			require.NoError(t, err)
			require.InEpsilon(t, 100, rows[0].Recruits.Mean, 0.012) // three standard errors
		})
	}
}

func TestCurvesWithNoCeilingAreNoted(t *testing.T) {
	curves := map[string]srr.Curve{
		"Cushing":  toy.Func(func(ssb float64) float64 { return 5 * math.Sqrt(ssb) }),
		"Shepherd": srr.Shepherd{Slope: 1, Threshold: 90, Gamma: 0.2},
	}
	for name, curve := range curves {
		t.Run(name, func(t *testing.T) {
			m := risk.Model{
				Biology:     []perrecruit.Schedule{schedule},
				Recruitment: []srr.Draw{{Curve: curve, Sigma: 0.3}},
			}
			scan, err := risk.Scan(t.Context(), m, risk.ScanOptions{Replicates: 4})
			require.NoError(t, err)
			require.True(t, scan.Notes.Has(fishref.NoteUnbounded), "Scan")

			o := risk.AverseOptions{Replicates: 4, FRatios: []float64{1, 1.2}}
			averse, err := risk.Averse(t.Context(), m, 100, o)
			require.NoError(t, err)
			require.True(t, averse.Notes.Has(fishref.NoteUnbounded), "Averse")
		})
	}
}

func TestAssumedRecruitsVaryAsOthersDo(t *testing.T) {
	const sigma, z95 = 0.5, 1.644854
	s := toy.Steady(1)
	survivors, _, err := s.Survivors()
	require.NoError(t, err)
	require.True(t, survivors.AssumedRecruits)
	biology, _, err := s.Schedules(stock.ScheduleOptions{})
	require.NoError(t, err)
	m := risk.Model{
		Biology:     biology,
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: toy.SteadyRecruits}, Sigma: sigma}},
	}

	targets := []risk.Target{{Quantity: risk.F, Value: toy.SteadyF}}
	p, err := risk.Project(t.Context(), m, risk.Start(survivors), targets, risk.ProjectOptions{Replicates: 5000})
	require.NoError(t, err)
	require.InEpsilon(t, toy.SteadyRecruits*math.Exp(z95*sigma), p.Years[0].Recruits.P95, 0.05)
}
