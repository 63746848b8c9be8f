package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/risk"
)

func TestAverseF(t *testing.T) {
	const (
		replicates = 200
		blim       = 150
	)
	plain, err := risk.AverseF(t.Context(), noisy(), blim, risk.AverseOptions{Replicates: replicates})
	require.NoError(t, err)

	t.Run("with no error it is the scan's F05", func(t *testing.T) {
		r := scan(t, noisy(), risk.ScanOptions{Replicates: replicates, Blim: blim})
		require.InDelta(t, defined(t, r.F05), plain, 0.003)
	})
	t.Run("a lasting bias only rescales F and the threshold", func(t *testing.T) {
		o := risk.AverseOptions{Replicates: replicates, FRatios: []float64{1.25}, SSBRatios: []float64{2}}
		f, err := risk.AverseF(t.Context(), noisy(), 2*blim, o)
		require.NoError(t, err)
		require.InDelta(t, plain/1.25, f, 1e-9)
	})
	t.Run("a spread of errors lowers it", func(t *testing.T) {
		o := risk.AverseOptions{Replicates: replicates, FRatios: []float64{0.7, 1, 1.4}}
		f, err := risk.AverseF(t.Context(), noisy(), blim, o)
		require.NoError(t, err)
		require.Less(t, f, 0.9*plain)
	})
}
