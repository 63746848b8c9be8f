package refpoints_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
)

func TestZmbp(t *testing.T) {
	z := fishref.NewSeries(1, []float64{0.2, 0.4, 0.9})

	t.Run("catch rate 10 - 10 Z", func(t *testing.T) {
		peak, err := refpoints.Zmbp(z, fishref.NewSeries(1, []float64{8, 6, 1}))
		require.NoError(t, err)
		require.InDelta(t, 0.5, peak, 1e-9)
	})
	t.Run("catch rate rises with Z", func(t *testing.T) {
		_, err := refpoints.Zmbp(z, z)
		require.ErrorIs(t, err, fishref.ErrUndefined)
	})
}
