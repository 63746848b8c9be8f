package dls_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

func TestStandardise(t *testing.T) {
	tests := []struct {
		name    string
		options dls.StandardiseOptions
		want    []float64
	}{
		{name: "z-scores by default", want: []float64{-1, 0, 1}},
		{name: "ratio", options: dls.StandardiseOptions{Scale: dls.RatioToMean}, want: []float64{0.5, 1, 1.5}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			scaled, err := dls.Standardise(series(2, 4, 6), test.options)
			require.NoError(t, err)
			expect.InDeltaSlice(t, test.want, scaled.Values, 1e-12)
		})
	}
}

func TestQuantilePoint(t *testing.T) {
	lowerQuartile, err := dls.QuantilePoint(series(1, 2, 3, 4, 5), 0.25, fishref.Range{})
	require.NoError(t, err)
	require.InDelta(t, 2, lowerQuartile, 0)
}
