package refpoints_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
)

func TestMohnsRho(t *testing.T) {
	reference := fishref.NewSeries(2000, []float64{10, 10, 20, 30})
	peels := []fishref.Series{
		fishref.NewSeries(2000, []float64{9, 9, 26}), // 30% over
		fishref.NewSeries(2000, []float64{3, 9}),     // 10% under
	}
	rho, err := refpoints.MohnsRho(reference, peels)
	require.NoError(t, err)
	require.InDelta(t, 0.1, rho.Mean, 1e-12)
	require.InDelta(t, 0.2, rho.Sum, 1e-12)
}
