package perrecruit_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func TestToyFmax(t *testing.T) {
	fmax, err := perrecruit.Fmax(toy.Schedule())
	require.NoError(t, err)
	require.InDelta(t, 0.502558, fmax, 1e-6)
}

func TestNoGrowthHasNoFmax(t *testing.T) {
	s := toy.Schedule()
	s.Landings.Weight = []float64{1, 1, 1}
	_, err := perrecruit.Fmax(s)
	require.ErrorIs(t, err, fishref.ErrUndefined)

	f01, err := perrecruit.F01(s)
	require.NoError(t, err)
	require.InDelta(t, 0.432456, f01, 1e-6)

	// Yield is F / (F + M), whose slope is a quarter of its first at F = M.
	f, err := perrecruit.Fx(s, 0.25)
	require.NoError(t, err)
	require.InDelta(t, 0.2, f, 1e-7)
}

func TestUnreachableSPR(t *testing.T) {
	s := toy.Schedule()
	s.Landings.Selectivity = []float64{0, 0, 1}

	t.Run("fish spawn before they are caught", func(t *testing.T) {
		_, err := perrecruit.FPercentSPR(s, 20)
		require.ErrorIs(t, err, fishref.ErrUndefined)
	})
	t.Run("more than with no fishing", func(t *testing.T) {
		_, err := perrecruit.FAtSPR(s, 13)
		require.ErrorIs(t, err, fishref.ErrUndefined)
	})
	t.Run("a fraction for a percentage", func(t *testing.T) {
		_, err := perrecruit.FPercentSPR(s, 0.4)
		require.ErrorIs(t, err, fishref.ErrInvalid)
	})
}

func TestPublishedCod(t *testing.T) {
	s, _, err := sample.Cod().Schedule(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.InDelta(t, 0.02733485, s.Landings.Selectivity[0], 1e-8)
	require.InDelta(t, 4.476121, pointAt(t, s, 0).SPR, 1e-6)

	cases := []struct {
		name string
		find func() (float64, error)
		want float64
	}{
		{name: "F0.1", want: 0.1383055, find: func() (float64, error) { return perrecruit.F01(s) }},
		{name: "Fmax", want: 0.2273186, find: func() (float64, error) { return perrecruit.Fmax(s) }},
		{name: "F35%", want: 0.1560509, find: func() (float64, error) { return perrecruit.FPercentSPR(s, 35) }},
		{name: "F40%", want: 0.1320268, find: func() (float64, error) { return perrecruit.FPercentSPR(s, 40) }},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f, err := c.find()
			require.NoError(t, err)
			require.InDelta(t, c.want, f, 1e-7)
		})
	}
}

func TestSPRFallsAndInverts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		firstAge := rapid.IntRange(0, 3).Draw(t, "first")
		ages := rapid.IntRange(5, 20).Draw(t, "ages")
		m := rapid.Float64Range(0.05, 0.8).Draw(t, "m")
		f := rapid.Float64Range(0.01, 3).Draw(t, "f")
		s := toy.Grown(firstAge, ages, m)
		p := pointAt(t, s, f)
		require.Less(t, pointAt(t, s, f*1.01).SPR, p.SPR)

		back, err := perrecruit.FAtSPR(s, p.SPR)
		require.NoError(t, err)
		require.InEpsilon(t, f, back, 1e-9)

		fmax, err := perrecruit.Fmax(s)
		if err != nil {
			require.ErrorIs(t, err, fishref.ErrUndefined)
			return
		}
		f01, err := perrecruit.F01(s)
		require.NoError(t, err)
		require.Less(t, f01, fmax)
		require.LessOrEqual(t, p.YPR, pointAt(t, s, fmax).YPR*(1+1e-12))
	})
}
