package refpoints_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/refpoints"
)

func TestBuffers(t *testing.T) {
	cases := []struct {
		name                  string
		buffer                func(point, sigma float64) (float64, error)
		from, want, tolerance float64
	}{
		{name: "Bpa", buffer: refpoints.Bpa, from: 100, want: 138.9578, tolerance: 1e-4},
		{name: "Blim from Bpa", buffer: refpoints.BlimFromBpa, from: 138.9578, want: 100, tolerance: 1e-4},
		{name: "Fpa", buffer: refpoints.Fpa, from: 1, want: 0.719643, tolerance: 1e-6},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got, err := c.buffer(c.from, 0.2)
			require.NoError(t, err)
			require.InDelta(t, c.want, got, c.tolerance)
		})
	}
}
