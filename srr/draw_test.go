package srr_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

func multipliers(t *testing.T, e srr.Errors) []float64 {
	t.Helper()
	factors := make([]float64, 40_000)
	err := e.Multipliers(factors, rand.New(rand.NewPCG(1, 2)))
	require.NoError(t, err)
	return factors
}

func TestTruncatedNormalHasItsMeanAndCV(t *testing.T) {
	mean, sd := stat.MeanStdDev(multipliers(t, srr.TruncatedNormal{CV: 0.2}), nil)
	require.InDelta(t, 1, mean, 0.005)
	require.InDelta(t, 0.2, sd, 0.005)
}

func TestTruncatedNormalStaysAboveZero(t *testing.T) {
	factors := multipliers(t, srr.TruncatedNormal{CV: 2})
	require.Zero(t, stats.ShareBelow(factors, 1e-300))
}

func TestResampledDrawsEachResidualAlike(t *testing.T) {
	factors := multipliers(t, srr.Resampled{Residuals: []float64{0, math.Log(4)}})
	require.InDelta(t, 2.5, stats.Mean(factors), 0.03)
}

func TestSpasmodicHasItsShareOfOrdinaryYears(t *testing.T) {
	factors := multipliers(t, srr.Spasmodic{Sigma: 0.1, Probability: 0.1, Factor: 10})
	require.InDelta(t, 0.9, stats.ShareBelow(factors, 3), 0.005)
}
