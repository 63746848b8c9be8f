package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestQuantilesAreType7(t *testing.T) {
	// R: quantile(c(1, 2, 4, 8, 16), c(0, .1, .5, .9, 1))
	require.InDeltaSlice(t, []float64{1, 1.4, 4, 12.8, 16}, Quantiles([]float64{8, 1, 16, 2, 4}, 0, 0.1, 0.5, 0.9, 1), 1e-12)
}

func TestSelectionEqualsSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	shapes := []func() float64{
		rng.NormFloat64,
		func() float64 { return math.Exp(60 * rng.NormFloat64()) },
		func() float64 { return float64(rng.IntN(3)) },
		func() float64 { return 7 },
		func() float64 { return max(0, rng.NormFloat64()) },
	}
	for _, n := range []int{1, 2, 17, 2047, 2048, 50_003} {
		for _, shape := range shapes {
			xs := make([]float64, n)
			for i := range xs {
				xs[i] = shape()
			}
			ps := []float64{1, 0, 0.5, 0.025, rng.Float64(), 0.5}
			before := slices.Clone(xs)
			got := Quantiles(xs, ps...)
			require.Equal(t, before, xs)
			slices.Sort(xs)
			for i, p := range ps {
				h := p * float64(n-1)
				low, high := xs[int(math.Floor(h))], xs[int(math.Ceil(h))]
				want := low + (h-math.Floor(h))*(high-low)
				require.InDelta(t, want, got[i], 1e-12*math.Abs(want))
			}
		}
	}
}

func TestWeightedSummaryWithEqualWeights(t *testing.T) {
	xs := []float64{8, 1, 16, 2, 4}
	got := SummariseWeighted(xs, []float64{2, 2, 2, 2, 2})
	require.InDeltaSlice(t, []float64{6.2, 1.2, 4, 14.4}, []float64{got.Mean, got.P05, got.Median, got.P95}, 1e-12)
}

func TestTrimmedMeanDropsTheTails(t *testing.T) {
	require.InDelta(t, 3, TrimmedMean([]float64{-100, 2, 3, 4, 1000}, 0.1), 1e-12)
}
