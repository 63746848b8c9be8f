package edge

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRoundingDoesNotDecide(t *testing.T) {
	for _, c := range []struct {
		name             string
		x, threshold     float64
		below, on, above bool
	}{
		{name: "equal", x: 5, threshold: 5, on: true},
		{name: "rounded down", x: 5 - 1e-14, threshold: 5, on: true},
		{name: "rounded up", x: 5 + 1e-14, threshold: 5, on: true},
		{name: "just below", x: 5 - 1e-10, threshold: 5, below: true},
		{name: "just above", x: 5 + 1e-10, threshold: 5, above: true},
		{name: "negative and rounded down", x: -5 - 1e-14, threshold: -5, on: true},
		{name: "negative and rounded up", x: -5 + 1e-14, threshold: -5, on: true},
		{name: "below in small units", x: 4e-20, threshold: 5e-20, below: true},
		{name: "zero", x: 0, threshold: 0, on: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.below, Below(c.x, c.threshold))
			require.Equal(t, c.on, On(c.x, c.threshold))
			require.Equal(t, c.above, Above(c.x, c.threshold))
		})
	}
}
