package solve

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRoot(t *testing.T) {
	t.Run("smooth", func(t *testing.T) {
		parabola := func(x float64) float64 { return x*x - 2 }
		require.InDelta(t, math.Sqrt2, Root(parabola, 0, 50), 1e-13)
	})
	t.Run("a step", func(t *testing.T) {
		step := func(x float64) float64 { return math.Copysign(1, x-0.3) }
		require.InDelta(t, 0.3, Root(step, 0, 1), 1e-13)
	})
}

func TestFirstRoot(t *testing.T) {
	t.Run("the lowest of several", func(t *testing.T) {
		x, ok := FirstRoot(math.Cos, 0.1, 1.3, 20)
		require.True(t, ok)
		require.InDelta(t, math.Pi/2, x, 1e-13)
	})
	t.Run("none", func(t *testing.T) {
		_, ok := FirstRoot(math.Exp, 0.1, 2, 20)
		require.False(t, ok)
	})
}

func TestGridMinimum(t *testing.T) {
	grid := Linear(0, 4, 9)
	t.Run("the deeper dip, though it looks shallower on the grid", func(t *testing.T) {
		twoDips := func(x float64) float64 { return min((x-1)*(x-1), 20*(x-3.24)*(x-3.24)-0.1) }
		x, _ := GridMinimum(twoDips, grid)
		require.InDelta(t, 3.24, x, 1e-6)
	})
	t.Run("an end, exactly", func(t *testing.T) {
		x, _ := GridMinimum(func(x float64) float64 { return -x }, grid)
		require.InDelta(t, 4, x, 0)
	})
}

func TestMinimumGoesStraightToTheVertexOfAParabola(t *testing.T) {
	calls := 0
	parabola := func(x float64) float64 {
		calls++
		return (x - 1.7) * (x - 1.7)
	}
	x, _ := Minimum(parabola, 0, 4, 1e-6)
	require.InDelta(t, 1.7, x, 1e-12)
	// Three points fix the parabola, one is its vertex, and two close the bracket.
	// Golden sections alone would take thirty.
	require.LessOrEqual(t, calls, 6)
}
