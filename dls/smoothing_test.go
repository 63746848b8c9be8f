package dls_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/internal/testsupport/expect"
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
		expect.InDeltaSlice(t, line.Values, smoothed.Values, 1e-9)
	})
	t.Run("spline", func(t *testing.T) {
		smoothed, err := dls.SmoothingSpline(line, dls.SplineOptions{})
		require.NoError(t, err)
		expect.InDeltaSlice(t, line.Values, smoothed.Values, 1e-9)
	})
}

// A spline does not penalise a straight line, so its weighted residuals meet the
// normal equations of one.
func TestSplineWeightsAreInverseVariances(t *testing.T) {
	index := series(3, 7, 2, 8, 4, 9, 1, 6)
	cv := series(0.1, 0.5, 0.2, 0.4, 0.1, 0.8, 0.3, 0.2)
	smoothed, err := dls.SmoothingSpline(index, dls.SplineOptions{DF: 3, CV: cv})
	require.NoError(t, err)

	var sum, sumByYear float64
	for i, observed := range index.Values {
		weighted := (observed - smoothed.Values[i]) / (cv.Values[i] * cv.Values[i])
		sum += weighted
		sumByYear += weighted * float64(i)
	}
	require.InDelta(t, 0, sum, 1e-6)
	require.InDelta(t, 0, sumByYear, 1e-6)
}
