package srr

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/solve"
)

func TestHistogramOf(t *testing.T) {
	t.Run("even values fill the bins evenly", func(t *testing.T) {
		h := histogramOf(solve.Linear(0, 1000, 10_001))
		require.InDelta(t, 5, h.Low, 1e-9)
		require.InDelta(t, 995, h.High, 1e-9)
		for _, share := range h.Shares {
			require.InDelta(t, 0.99/40, share, 2e-4)
		}
	})
	t.Run("values at both ends are counted", func(t *testing.T) {
		h := histogramOf([]float64{2, 2, 2, 7, 7})
		require.InDelta(t, 0.6, h.Shares[0], 1e-12)
		require.InDelta(t, 0.4, h.Shares[39], 1e-12)
	})
	for name, x := range map[string]float64{"all zero": 0, "all the same": 3e7} {
		t.Run(name, func(t *testing.T) {
			h := histogramOf(slices.Repeat([]float64{x}, 4))
			width := (h.High - h.Low) / 40
			require.Positive(t, width)
			require.InDelta(t, 1, floats.Sum(h.Shares), 1e-12)
			require.InDelta(t, 1, h.Shares[int((x-h.Low)/width)], 1e-12)
		})
	}
}
