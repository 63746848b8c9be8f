package dls_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/stock"
)

func measuredLengths() []stock.LengthFrequency {
	return []stock.LengthFrequency{{
		Year:    2020,
		Lengths: []float64{10, 20, 30, 40},
		Numbers: []float64{4, 5, 10, 5},
	}}
}

func TestLcIsTheFirstClassWithHalfTheMode(t *testing.T) {
	lc, err := dls.Lc(measuredLengths(), fishref.Range{})
	require.NoError(t, err)
	require.InDelta(t, 20, lc, 0)
}

func TestMeanLengthIncludesLc(t *testing.T) {
	mean, err := dls.MeanLength(measuredLengths(), 20)
	require.NoError(t, err)
	require.Equal(t, []float64{30}, mean.Values)
}

func TestLref(t *testing.T) {
	lref, err := dls.Lref(20, 60)
	require.NoError(t, err)
	require.InDelta(t, 30, lref, 0)
}
