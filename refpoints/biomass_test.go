package refpoints_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

func TestBlimFromPairs(t *testing.T) {
	pairs := srr.Data{
		SSB:      []float64{10, 20, 30, 40, 50, 60, 70, 80},
		Recruits: []float64{1, 6, 2, 7, 3, 50, 4, 8},
	}
	t.Run("Bloss", func(t *testing.T) {
		blim, err := refpoints.Bloss(pairs.SSB)
		require.NoError(t, err)
		require.InDelta(t, 10, blim, 0)
	})
	t.Run("empirical", func(t *testing.T) {
		blim, err := refpoints.EmpiricalBlim(pairs)
		require.NoError(t, err)
		require.InDelta(t, (20+40+60)/3, blim, 1e-12)
	})
	t.Run("spasmodic", func(t *testing.T) {
		blim, err := refpoints.SpasmodicBlim(pairs, 0.95)
		require.NoError(t, err)
		require.InDelta(t, 60, blim, 0)
	})
}

func TestSSB50(t *testing.T) {
	t.Run("Beverton-Holt", func(t *testing.T) {
		curve, err := srr.BevertonHoltFromAsymptote(100, 20)
		require.NoError(t, err)
		ssb, err := refpoints.SSB50(curve)
		require.NoError(t, err)
		require.InDelta(t, 20, ssb, 1e-9)
	})
	t.Run("Ricker", func(t *testing.T) {
		ssb, err := refpoints.SSB50(srr.Ricker{A: 3, B: 0.01})
		require.NoError(t, err)
		// The lower root of x exp(1 - x) = 1/2, over B.
		require.InDelta(t, 23.196095, ssb, 1e-6)
	})
}

func TestRescale(t *testing.T) {
	old := fishref.NewSeries(1990, []float64{100, 200, 300})
	revised := fishref.NewSeries(1990, []float64{150, 300, 310, 5})
	point, err := refpoints.Rescale(140, old, revised, fishref.Range{First: 1990, Last: 1991})
	require.NoError(t, err)
	require.InDelta(t, 210, point, 1e-9)
}
