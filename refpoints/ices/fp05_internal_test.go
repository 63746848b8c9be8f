package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
)

func TestFp05(t *testing.T) {
	const blim, fcv, fphi = 40, 0.2, 0.6
	flim := spawnOnceF(blim)
	marginalSD := fcv / math.Sqrt(1-fphi*fphi)

	cases := []struct {
		name     string
		sigma    float64
		advice   adviceError
		btrigger float64
		want     float64
	}{
		{name: "recruitment varies", sigma: 0.2, want: flim - z95*0.2},
		{name: "F varies", advice: adviceError{fcv: fcv, fphi: fphi}, want: flim * math.Exp(-z95*marginalSD)},
		// At Blim the rule gives F x Blim / Btrigger.
		{name: "the rule lowers F", btrigger: 1.5 * blim, want: 1.5 * flim},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			btrigger := fixed(fishref.Defined(c.btrigger))
			got, err := findFp05(t.Context(), spawnOnce(c.sigma), blim, btrigger, c.advice, testSimulation())
			require.NoError(t, err)
			require.InEpsilon(t, c.want, number(t, got.fp05.point), 0.02)
			require.False(t, got.fp05.noSafeF)
		})
	}
}

// With no fishing, SSB is below this Blim in one year out of ten.
func TestNoFIsSafeAboveARiskOfFivePercent(t *testing.T) {
	const sigma = 0.2
	blim := spawnOnceSSB(0) * math.Exp(-z90*sigma)
	got, err := findFp05(t.Context(), spawnOnce(sigma), blim, fixed(fishref.Value{}), adviceError{}, testSimulation())
	require.NoError(t, err)
	require.False(t, got.fp05.point.Value.IsDefined())
	require.True(t, got.fp05.noSafeF)
}

func TestCapAtFp05(t *testing.T) {
	msy := toyMSY(t, 200)

	t.Run("above the range", func(t *testing.T) {
		got, notes := capFmsy(msy, ceiling{point: givenPoint(5)})
		require.Equal(t, msy.uncapped, got)
		require.Empty(t, notes)
	})
	t.Run("between Fmsy and its upper bound", func(t *testing.T) {
		got, notes := capFmsy(msy, ceiling{point: givenPoint(0.6)})
		require.InDelta(t, 0.6, number(t, got.upper), 0)
		require.Equal(t, msy.uncapped.fmsy, got.fmsy)
		require.Equal(t, msy.uncapped.lower, got.lower)
		require.Empty(t, notes)
	})
	t.Run("below Fmsy", func(t *testing.T) {
		got, notes := capFmsy(msy, ceiling{point: givenPoint(0.3)})
		require.InDelta(t, 0.3, number(t, got.upper), 0)
		require.InDelta(t, 0.3, number(t, got.fmsy), 0)
		require.InDelta(t, 0.95, toyYield(number(t, got.lower))/toyYield(0.3), 1e-3)
		require.True(t, notes.Has(fishref.NoteCapped))
	})
	t.Run("no F is risky enough", func(t *testing.T) {
		got, _ := capFmsy(msy, ceiling{})
		require.Equal(t, msy.uncapped, got)
	})
	t.Run("no F is safe", func(t *testing.T) {
		got, _ := capFmsy(msy, ceiling{noSafeF: true})
		require.False(t, got.fmsy.Value.IsDefined())
		require.False(t, got.lower.Value.IsDefined())
		require.False(t, got.upper.Value.IsDefined())
	})
}

func TestTheLowerCeilingCounts(t *testing.T) {
	fp05 := ceiling{name: "Fp.05", point: givenPoint(0.3)}
	cases := []struct {
		name string
		fpa  ceiling
		want string
	}{
		{name: "a lower Fpa", fpa: ceiling{name: "Fpa", point: givenPoint(0.2)}, want: "Fpa"},
		{name: "the same", fpa: ceiling{name: "Fpa", point: givenPoint(0.3)}, want: "Fp.05"},
		{name: "an Fpa beyond the scan", fpa: ceiling{name: "Fpa"}, want: "Fp.05"},
		{name: "no Fpa is safe", fpa: ceiling{name: "Fpa", noSafeF: true}, want: "Fpa"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { require.Equal(t, c.want, fp05.lower(c.fpa).name) })
	}
}

// Below the trigger, the rule depends only on F over the trigger. Where that decides the
// risk, Fp.05 has the trigger's relative error.
func TestFp05HasTheErrorOfItsTrigger(t *testing.T) {
	const blim, btrigger, share = 40, 200, 0.2
	got, err := findFp05(t.Context(), spawnOnce(0.2), blim, swinging(btrigger, share*btrigger), adviceError{},
		testSimulation())
	require.NoError(t, err)
	fp05 := got.fp05.point
	require.InEpsilon(t, share, fp05.MCError.Or(0)/number(t, fp05), 0.1)
}
