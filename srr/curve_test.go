package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestBevertonHoltForms(t *testing.T) {
	t.Run("from the slope", func(t *testing.T) {
		curve, err := srr.BevertonHoltFromSlope(5, 0.05)
		require.NoError(t, err)
		require.InDelta(t, 50, curve.Recruitment(20), 1e-12)
	})
	t.Run("from the asymptote", func(t *testing.T) {
		curve, err := srr.BevertonHoltFromAsymptote(100, 20)
		require.NoError(t, err)
		require.InDelta(t, 50, curve.Recruitment(20), 1e-12)
	})
}

func TestSteepness(t *testing.T) {
	const h, r0, spr0 = 0.7, 100, 4
	checkCurve := func(t *testing.T, curve srr.Curve) {
		t.Helper()
		require.InDelta(t, r0, curve.Recruitment(r0*spr0), 1e-9)
		require.InDelta(t, h*r0, curve.Recruitment(r0*spr0/5), 1e-9)
		steepness, err := srr.Steepness(curve, spr0)
		require.NoError(t, err)
		require.InDelta(t, h, steepness, 1e-12)
	}

	t.Run("bevholt", func(t *testing.T) {
		curve, err := srr.BevertonHoltFromSteepness(h, r0, spr0)
		require.NoError(t, err)
		checkCurve(t, curve)
	})
	t.Run("ricker", func(t *testing.T) {
		curve, err := srr.RickerFromSteepness(h, r0, spr0)
		require.NoError(t, err)
		checkCurve(t, curve)
	})
	t.Run("one is constant recruitment", func(t *testing.T) {
		curve, err := srr.BevertonHoltFromSteepness(1, r0, spr0)
		require.NoError(t, err)
		require.InDelta(t, r0, curve.Recruitment(1e-9), 1e-9)
	})
	t.Run("a fifth is refused", func(t *testing.T) {
		_, err := srr.BevertonHoltFromSteepness(0.2, r0, spr0)
		require.ErrorIs(t, err, fishref.ErrInvalid)
	})
}

// Each curve is also given as a plain function, which hides its closed forms.
func TestClosedFormsAgreeWithSearch(t *testing.T) {
	forEachModel(t, allModels(), func(t *testing.T, m srr.Model) {
		curve := fitModel(t, m, sample.CodPairs()).Curve
		hidden := toy.Func(curve.Recruitment)

		t.Run("EquilibriumSSB", func(t *testing.T) {
			for _, spr := range []float64{0.05, 0.6, 4} {
				closed, err := srr.EquilibriumSSB(curve, spr)
				require.NoError(t, err, "SPR %g", spr)
				searched, err := srr.EquilibriumSSB(hidden, spr)
				require.NoError(t, err, "SPR %g", spr)
				require.InDelta(t, closed, searched, 1e-9*closed, "SPR %g", spr)
				require.InDelta(t, closed, spr*curve.Recruitment(closed), 1e-9*closed, "SPR %g", spr)
			}
		})
		t.Run("MaxSurvival", func(t *testing.T) {
			requireSameMaximum(t, srr.MaxSurvival, curve, hidden)
		})
		t.Run("MaxRecruitment", func(t *testing.T) {
			requireSameMaximum(t, srr.MaxRecruitment, curve, hidden)
		})
	})
}

// requireSameMaximum requires that two curves have the same maximum, or both none.
func requireSameMaximum(t *testing.T, maximum func(srr.Curve) (float64, error), a, b srr.Curve) {
	t.Helper()
	want := fishref.ValueOf(maximum(a))
	got := fishref.ValueOf(maximum(b))
	require.Equal(t, want.IsDefined(), got.IsDefined())
	if want.IsDefined() {
		require.InEpsilon(t, defined(t, want), defined(t, got), 1e-6)
	}
}

// doubled embeds a curve of ours, whose closed forms do not hold for it.
type doubled struct{ srr.HockeyStick }

func (d doubled) Recruitment(ssb float64) float64 { return 2 * d.HockeyStick.Recruitment(ssb) }

func TestEquilibriumOfOwnCurves(t *testing.T) {
	t.Run("embedding one of ours", func(t *testing.T) {
		curve := doubled{HockeyStick: srr.HockeyStick{Slope: 1, Breakpoint: 10}}
		ssb, err := srr.EquilibriumSSB(curve, 3)
		require.NoError(t, err)
		require.InDelta(t, 60, ssb, 1e-9)
	})
	t.Run("depensation", func(t *testing.T) {
		curve := toy.Func(func(s float64) float64 { return s * s / (1 + s*s) })
		ssb, err := srr.EquilibriumSSB(curve, 4)
		require.NoError(t, err)
		// Of the equilibria 2 ± sqrt(3), the upper is the stable one.
		require.InDelta(t, 2+math.Sqrt(3), ssb, 1e-9)
	})
	t.Run("NaN recruits", func(t *testing.T) {
		curve := toy.Func(func(float64) float64 { return math.NaN() })
		_, err := srr.EquilibriumSSB(curve, 3)
		require.ErrorIs(t, err, fishref.ErrInvalid)
	})
}

func TestStraightLineHasNoEquilibrium(t *testing.T) {
	_, err := srr.EquilibriumSSB(srr.Ricker{A: 2}, 3)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}
