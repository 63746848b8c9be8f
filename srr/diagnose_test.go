package srr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestDiagnosticsAgainstR(t *testing.T) {
	// cor.test, lm and ks.test on cod's residuals about 2.6 min(S, 160000).
	g := must.Get(srr.Diagnose(sample.CodPairs(), srr.HockeyStick{Slope: 2.6, Breakpoint: 160000}, srr.DiagnoseOptions{}))
	require.InDeltaSlice(t, []float64{-0.1003572, 0.5545258, -0.2385330, 0.6486073, 0.0824275, -0.2352145, 0.0025761},
		[]float64{g.Correlation.Statistic, g.Correlation.PValue, g.Quadratic[2], g.Curvature.PValue, g.Kolmogorov.Statistic, g.Autocorrelation.Statistic, g.Bias}, 1e-6)
}

func TestDiagnosticsFlagTheWrongCurve(t *testing.T) {
	truth := srr.HockeyStick{Slope: 2, Breakpoint: 150}
	d := toy.Pairs(2, 200, truth, 0.2)
	require.Empty(t, must.Get(srr.Diagnose(d, truth, srr.DiagnoseOptions{})).Notes)
	require.InDelta(t, 0.2, must.Get(srr.Diagnose(d, truth, srr.DiagnoseOptions{Normal: true})).Spread, 0.03)
	require.True(t, must.Get(srr.Diagnose(d, must.Get(srr.FitConstant(d)).Curve, srr.DiagnoseOptions{})).Notes.Has(fishref.NoteInconsistent))
}

func TestConstrainedFits(t *testing.T) {
	d := sample.SaithePairs()
	for _, m := range []srr.Model{srr.BevertonHoltModel{}, srr.HockeyStickModel{}, srr.RickerModel{}} {
		fit := must.Get(srr.ConstrainedModel{Model: m, ZeroCorrelation: true, ZeroBias: true}.Fit(d))
		g := must.Get(srr.Diagnose(d, fit.Curve, srr.DiagnoseOptions{}))
		require.InDeltaSlice(t, []float64{0, 0}, []float64{g.Correlation.Statistic, g.Bias}, 1e-9)
		require.LessOrEqual(t, fit.LogLik, must.Get(m.Fit(d)).LogLik+1e-9)
	}
	_, err := srr.ConstrainedModel{Model: srr.BevertonHoltModel{}, ZeroCorrelation: true}.Fit(toy.Pairs(1, 30, toy.Func(func(s float64) float64 { return 1 / s }), 0.1))
	require.ErrorIs(t, err, fishref.ErrUndefined)
}
