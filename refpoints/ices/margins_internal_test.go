package ices

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
)

// A new year is worse than the worst of three with a chance of a quarter.
func TestMeasureFpa(t *testing.T) {
	past := []refpoints.Realisation{
		{Year: 2001, Intended: 0.2, Realised: 0.2},
		{Year: 2002, Intended: 0.2, Realised: 0.4},
		{Year: 2003, Intended: 0.2, Realised: 0.3},
		{Year: 2003, Intended: 0.4, Realised: 0.6},
	}
	t.Run("three years", func(t *testing.T) {
		got, err := measureFpa(fishref.Defined(0.8), past, 0.1)
		require.NoError(t, err)
		require.InDelta(t, 0.8/2, number(t, got.point), 1e-12)
		require.Contains(t, got.point.Basis, "a 25% chance")
		require.Contains(t, got.point.Basis, "from 3 past forecasts")
	})
	t.Run("too few years", func(t *testing.T) {
		got, err := measureFpa(fishref.Defined(0.8), past[1:], 0.1)
		require.NoError(t, err)
		require.Contains(t, got.point.Value.Reason(), "there are 2")
	})
	t.Run("no Flim", func(t *testing.T) {
		got, err := measureFpa(fishref.Undefined("too light"), past, 0.1)
		require.NoError(t, err)
		require.Equal(t, "there is no Flim", got.point.Value.Reason())
	})
}

func TestMeasureBpa(t *testing.T) {
	assessed := fishref.NewSeries(2001, []float64{110, 260, 90})
	truth := fishref.NewSeries(2000, []float64{1, 100, 200, 100})
	got, err := measureBpa(50, assessed, truth, 0.25)
	require.NoError(t, err)
	require.InDelta(t, 50*1.3, number(t, got.point), 1e-12)
}
