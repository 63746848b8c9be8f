package random

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
)

func TestAR1IsStationary(t *testing.T) {
	const sd, rho, replicates = 2, 0.6, 20_000
	first := make([]float64, replicates)
	second := make([]float64, replicates)
	series := make([]float64, 2)
	for i := range replicates {
		AR1(series, Stream(1, Recruitment, i), sd, rho)
		first[i], second[i] = series[0], series[1]
	}
	// Each tolerance is about four standard errors.
	require.InEpsilon(t, sd, stat.StdDev(first, nil), 0.02)
	require.InEpsilon(t, sd, stat.StdDev(second, nil), 0.02)
	require.InDelta(t, rho, stat.Correlation(first, second, nil), 0.02)
}
