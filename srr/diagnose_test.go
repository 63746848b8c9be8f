package srr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestDiagnosticsAgainstR(t *testing.T) {
	// cor.test, lm and ks.test on cod's residuals about 2.6 min(S, 160000).
	curve := srr.HockeyStick{Slope: 2.6, Breakpoint: 160000}
	got, err := srr.Diagnose(sample.CodPairs(), curve, srr.DiagnoseOptions{})
	require.NoError(t, err)
	require.InDelta(t, -0.1003572, got.Correlation.Statistic, 1e-6)
	require.InDelta(t, 0.5545258, got.Correlation.PValue, 1e-6)
	require.InDelta(t, -0.2385330, got.Quadratic[2], 1e-6)
	require.InDelta(t, 0.6486073, got.Curvature.PValue, 1e-6)
	require.InDelta(t, 0.0824275, got.Kolmogorov.Statistic, 1e-6)
	require.InDelta(t, -0.2352145, got.Autocorrelation.Statistic, 1e-6)
	require.InDelta(t, 0.0025761, got.Bias, 1e-6)
}

func TestDiagnosticsOfSimulatedPairs(t *testing.T) {
	const sigma = 0.2
	truth := srr.HockeyStick{Slope: 2, Breakpoint: 150}
	d := toy.Pairs(2, 200, truth, sigma)

	t.Run("the true curve passes", func(t *testing.T) {
		got, err := srr.Diagnose(d, truth, srr.DiagnoseOptions{})
		require.NoError(t, err)
		require.Empty(t, got.Notes)
	})
	t.Run("the CV of normal errors is near sigma", func(t *testing.T) {
		got, err := srr.Diagnose(d, truth, srr.DiagnoseOptions{Normal: true})
		require.NoError(t, err)
		require.InDelta(t, sigma, got.Spread, 0.03)
	})
	t.Run("the wrong curve is noted", func(t *testing.T) {
		constant := fitModel(t, srr.ConstantModel{}, d).Curve
		got, err := srr.Diagnose(d, constant, srr.DiagnoseOptions{})
		require.NoError(t, err)
		require.True(t, got.Notes.Has(fishref.NoteInconsistent))
	})
}
