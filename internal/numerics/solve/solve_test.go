package solve

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRoot(t *testing.T) {
	require.InDelta(t, math.Sqrt2, Root(func(x float64) float64 { return x*x - 2 }, 0, 50), 1e-13)
	require.InDelta(t, 0.3, Root(func(x float64) float64 { return math.Copysign(1, x-0.3) }, 0, 1), 1e-13)
	x, ok := FirstRoot(math.Cos, 0.1, 1.3, 20)
	require.True(t, ok)
	require.InDelta(t, math.Pi/2, x, 1e-13)
	_, ok = FirstRoot(math.Exp, 0.1, 2, 20)
	require.False(t, ok)
}

func TestGridMinimumFindsTheDeeperDipOrAnEnd(t *testing.T) {
	x, _ := GridMinimum(func(x float64) float64 { return min((x-1)*(x-1), 20*(x-3.24)*(x-3.24)-0.1) }, Linear(0, 4, 9))
	require.InDelta(t, 3.24, x, 1e-6)
	x, _ = GridMinimum(func(x float64) float64 { return -x }, Linear(0, 4, 9))
	require.InDelta(t, 4, x, 0)
}
