package dls_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls"
)

func TestStratifiedMean(t *testing.T) {
	// The square roots have means of 2 and 6, with standard errors of 1 and 2.
	strata := []dls.Stratum{
		{Area: 1, Catches: []float64{1, 9}},
		{Area: 3, Catches: []float64{16, 64}},
	}
	survey, err := dls.StratifiedMean(strata, 0.5)
	require.NoError(t, err)
	require.InDelta(t, 0.25*2+0.75*6, survey.Mean, 1e-12)
	require.InDelta(t, math.Hypot(0.25*1, 0.75*2), survey.SE.Or(0), 1e-12)
}
