package srr_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestBevertonHoltForms(t *testing.T) {
	require.InDelta(t, 50, must.Get(srr.BevertonHoltFromSlope(5, 0.05)).Recruitment(20), 1e-12)
	require.InDelta(t, 50, must.Get(srr.BevertonHoltFromAsymptote(100, 20)).Recruitment(20), 1e-12)
}

func TestSteepness(t *testing.T) {
	for _, c := range []srr.Curve{must.Get(srr.BevertonHoltFromSteepness(0.7, 100, 4)), must.Get(srr.RickerFromSteepness(0.7, 100, 4))} {
		require.InDeltaSlice(t, []float64{100, 70}, []float64{c.Recruitment(400), c.Recruitment(80)}, 1e-9)
		require.InDelta(t, 0.7, must.Get(srr.Steepness(c, 4)), 1e-12)
	}
	require.InDelta(t, 100, must.Get(srr.BevertonHoltFromSteepness(1, 100, 4)).Recruitment(1e-9), 1e-9)
	_, err := srr.BevertonHoltFromSteepness(0.2, 100, 4)
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestClosedFormsAgreeWithSearch(t *testing.T) {
	for _, m := range allModels {
		fit := must.Get(m.Fit(sample.CodPairs()))
		hidden := toy.Func(fit.Curve.Recruitment)
		for _, spr := range []float64{0.05, 0.6, 4} {
			want := must.Get(srr.EquilibriumSSB(fit.Curve, spr))
			require.InDelta(t, want, must.Get(srr.EquilibriumSSB(hidden, spr)), 1e-9*want, fit.Model)
			require.InDelta(t, want, spr*fit.Curve.Recruitment(want), 1e-9*want, fit.Model)
		}
		for _, of := range []func(srr.Curve) (float64, error){srr.MaxSurvival, srr.MaxRecruitment} {
			want, got := fishref.ValueOf(of(fit.Curve)).Or(-1), fishref.ValueOf(of(hidden)).Or(-1)
			require.InEpsilon(t, want, got, 1e-6, fit.Model)
		}
	}
}

type doubled struct{ srr.HockeyStick }

func (d doubled) Recruitment(ssb float64) float64 { return 2 * d.HockeyStick.Recruitment(ssb) }

func TestOwnCurves(t *testing.T) {
	require.InDelta(t, 60, must.Get(srr.EquilibriumSSB(doubled{srr.HockeyStick{Slope: 1, Breakpoint: 10}}, 3)), 1e-9)
	// Depensation: of the equilibria 2 ± sqrt(3), the upper is the stable one.
	require.InDelta(t, 2+math.Sqrt(3), must.Get(srr.EquilibriumSSB(toy.Func(func(s float64) float64 { return s * s / (1 + s*s) }), 4)), 1e-9)
	_, err := srr.EquilibriumSSB(toy.Func(func(float64) float64 { return math.NaN() }), 3)
	require.ErrorIs(t, err, fishref.ErrInvalid)
	_, err = srr.EquilibriumSSB(srr.Ricker{A: 2}, 3)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

func TestErrorModels(t *testing.T) {
	draw := func(e srr.Errors) []float64 {
		xs := make([]float64, 40_000)
		require.NoError(t, e.Multipliers(xs, rand.New(rand.NewPCG(1, 2))))
		return xs
	}
	mean, sd := stat.MeanStdDev(draw(srr.TruncatedNormal{CV: 0.2}), nil)
	require.InDeltaSlice(t, []float64{1, 0.2}, []float64{mean, sd}, 0.005)
	require.Zero(t, stats.ShareBelow(draw(srr.TruncatedNormal{CV: 2}), 1e-300))
	require.InDelta(t, 2.5, stats.Mean(draw(srr.Resampled{Residuals: []float64{0, math.Log(4)}})), 0.03)
	require.InDelta(t, 0.9, stats.ShareBelow(draw(srr.Spasmodic{Sigma: 0.1, Probability: 0.1, Factor: 10}), 3), 0.005)
}
