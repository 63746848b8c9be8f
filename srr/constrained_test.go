package srr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestConstrainedFits(t *testing.T) {
	d := sample.SaithePairs()
	forEachModel(t, srr.DefaultModels(), func(t *testing.T, m srr.Model) {
		fit := fitModel(t, srr.ConstrainedModel{Model: m, ZeroCorrelation: true, ZeroBias: true}, d)
		diagnostics, err := srr.Diagnose(d, fit.Curve, srr.DiagnoseOptions{})
		require.NoError(t, err)
		require.InDelta(t, 0, diagnostics.Correlation.Statistic, 1e-9)
		require.InDelta(t, 0, diagnostics.Bias, 1e-9)

		free := fitModel(t, m, d)
		require.LessOrEqual(t, fit.LogLik, free.LogLik+1e-9)
	})
}

func TestConstraintThatNoCurveMeets(t *testing.T) {
	// No Beverton-Holt curve falls as SSB rises.
	falling := toy.Func(func(ssb float64) float64 { return 1 / ssb })
	model := srr.ConstrainedModel{Model: srr.BevertonHoltModel{}, ZeroCorrelation: true}
	_, err := model.Fit(toy.Pairs(1, 30, falling, 0.1))
	require.ErrorIs(t, err, fishref.ErrUndefined)
}
