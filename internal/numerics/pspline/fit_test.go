package pspline

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/numerics/solve"
)

// gcv returns MSE / (1 - df/n)².
func gcv(s Spline, x, y []float64) float64 {
	var rss float64
	for i := range x {
		residual := y[i] - At(s.Coefficients, x[i])
		rss += residual * residual
	}
	n := float64(len(x))
	freeShare := 1 - s.DF/n
	return rss / n / (freeShare * freeShare)
}

func TestNoFixedSmoothingHasALowerGCV(t *testing.T) {
	const count = 20
	// These points give two dips that nearly tie, and the deeper is not the lower on the grid.
	rng := rand.New(rand.NewPCG(1, 1))
	x := solve.Linear(0, 1, 40)
	y := make([]float64, len(x))
	for i := range y {
		y[i] = -math.Tanh(6*(x[i]-0.5)) + 0.1*rng.NormFloat64()
	}
	chosen, _, ok := Falling(x, y, count, Smoothing{})
	require.True(t, ok)

	for _, df := range solve.Linear(2.5, 7, 46) {
		other, _, ok := Falling(x, y, count, Smoothing{DF: df})
		require.True(t, ok, "df %g", df)
		require.LessOrEqual(t, gcv(chosen, x, y), gcv(other, x, y)*(1+1e-6), "df %g", df)
	}
}

func TestGCVNeverRisesOnTheWayToItsFirstMinimum(t *testing.T) {
	const count = 20
	rivals := 0
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 2))
		x := solve.Linear(0, 1, 30)
		y := make([]float64, len(x))
		for i := range y {
			y[i] = -2*x[i] - 0.3*math.Tanh(30*(x[i]-0.5)) + 0.3*rng.NormFloat64()
		}
		first, rival, ok := Falling(x, y, count, Smoothing{FirstMinimum: true})
		require.True(t, ok, "seed %d", seed)

		last := math.Inf(1)
		for _, df := range solve.Linear(2.001, max(first.DF, 2.001), 5) {
			onTheWay, _, ok := Falling(x, y, count, Smoothing{DF: df})
			require.True(t, ok, "seed %d", seed)
			require.LessOrEqual(t, gcv(onTheWay, x, y), last*(1+1e-4), "seed %d, df %g", seed, df)
			last = gcv(onTheWay, x, y)
		}
		if rival != nil {
			rivals++
			require.Greater(t, rival.DF, first.DF, "seed %d", seed)
			require.Less(t, gcv(*rival, x, y), gcv(first, x, y), "seed %d", seed)
		}
	}
	require.Positive(t, rivals)
}
