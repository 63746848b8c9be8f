package refpoints_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func TestPublishedCod(t *testing.T) {
	const flim, fmed, fmsy, fcrash = 0.8226106, 0.7798624, 0.4012904, 0.8451407
	const tolerance = 2e-7
	s, _, err := sample.Cod().Schedule(stock.ScheduleOptions{})
	require.NoError(t, err)
	pairs, _, err := sample.Cod().Pairs(stock.PairOptions{})
	require.NoError(t, err)
	hockey, err := srr.FitHockeyStick(pairs)
	require.NoError(t, err)
	ricker, err := srr.FitRicker(pairs)
	require.NoError(t, err)

	cases := []struct {
		name string
		find func() (float64, error)
		want float64
	}{
		{
			name: "Flim",
			find: func() (float64, error) { return refpoints.Flim(s, hockey.Curve, hockey.Curve.Breakpoint) },
			want: flim,
		},
		{
			// Below the break, the replacement line is the rising limb itself.
			name: "Floss",
			find: func() (float64, error) { return refpoints.Floss(s, pairs, hockey.Curve) },
			want: flim,
		},
		{
			name: "Fmed",
			find: func() (float64, error) { return refpoints.Fmed(s, pairs) },
			want: fmed,
		},
		{
			name: "Fcrash",
			find: func() (float64, error) { return refpoints.Fcrash(s, ricker.Curve) },
			want: fcrash,
		},
		{
			name: "Fcomfie",
			find: func() (float64, error) { return refpoints.Fcomfie(s, pairs, ricker.Curve) },
			want: fmsy,
		},
		{
			name: "two thirds of Fmsy",
			find: func() (float64, error) { return refpoints.TwoThirdsFmsy(s, ricker.Curve) },
			want: fmsy * 2 / 3,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f, err := c.find()
			require.NoError(t, err)
			require.InDelta(t, c.want, f, tolerance)
		})
	}
	t.Run("Fmsy", func(t *testing.T) {
		msy, err := refpoints.MSY(s, ricker.Curve)
		require.NoError(t, err)
		require.InDelta(t, fmsy, msy.F, tolerance)
	})
	t.Run("Flow", func(t *testing.T) {
		f, err := refpoints.Flow(s, pairs)
		require.NoError(t, err)
		require.Less(t, f, fmed)
	})
	t.Run("Fhigh", func(t *testing.T) {
		f, err := refpoints.Fhigh(s, pairs)
		require.NoError(t, err)
		require.Greater(t, f, fmed)
	})
	t.Run("F = M", func(t *testing.T) {
		f, err := refpoints.FEqualsM(s)
		require.NoError(t, err)
		require.InDelta(t, (0.6975+0.4895+0.2325)/3, f, 1e-12)
	})
}

func TestPublishedSerebryakov(t *testing.T) {
	cases := []struct {
		name  string
		pairs srr.Data
		want  float64
	}{
		{name: "cod", pairs: sample.CodPairs(), want: 66201.55},
		{name: "saithe", pairs: sample.SaithePairs(), want: 100678.2},
		{name: "hake", pairs: sample.HakePairs(), want: 97937.72},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			ssb, err := refpoints.Serebryakov(c.pairs, 0.5)
			require.NoError(t, err)
			require.InEpsilon(t, c.want, ssb, 1e-6)
		})
	}
}
