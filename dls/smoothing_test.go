package dls_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
)

func TestRunningMeanSkipsWindowsWithAGap(t *testing.T) {
	means, err := dls.RunningMean(series(1, 2, 6, math.NaN(), 4, 5, 9), dls.RunningMeanOptions{})
	require.NoError(t, err)
	require.Equal(t, fishref.Series{Years: []int{2012, 2016}, Values: []float64{3, 6}}, means)
}

func TestSmoothersKeepAStraightLine(t *testing.T) {
	line := series(1, 2, 3, math.NaN(), 5, 6, 7, 8, 9, 10)
	t.Run("LOWESS", func(t *testing.T) {
		smoothed, err := dls.LOWESS(line, dls.LOWESSOptions{})
		require.NoError(t, err)
		require.InDeltaSlice(t, line.Values, smoothed.Values, 1e-9)
	})
	t.Run("spline", func(t *testing.T) {
		smoothed, err := dls.SmoothingSpline(line, dls.SplineOptions{})
		require.NoError(t, err)
		require.InDeltaSlice(t, line.Values, smoothed.Values, 1e-9)
	})
}
