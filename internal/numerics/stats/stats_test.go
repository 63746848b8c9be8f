package stats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/expect"
)

func TestQuantilesAreType7(t *testing.T) {
	// R: quantile(c(1, 2, 4, 8, 16), c(0, .1, .5, .9, 1))
	got := Quantiles([]float64{8, 1, 16, 2, 4}, 0, 0.1, 0.5, 0.9, 1)
	expect.InDeltaSlice(t, []float64{1, 1.4, 4, 12.8, 16}, got, 1e-12)
}

// quantileOfSorted is the type 7 quantile by its definition.
func quantileOfSorted(sorted []float64, p float64) float64 {
	position := p * float64(len(sorted)-1)
	low := sorted[int(math.Floor(position))]
	high := sorted[int(math.Ceil(position))]
	return low + (position-math.Floor(position))*(high-low)
}

func TestSelectionEqualsSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	shapes := []struct {
		name string
		draw func() float64
	}{
		{name: "normal", draw: rng.NormFloat64},
		{name: "many magnitudes", draw: func() float64 { return math.Exp(60 * rng.NormFloat64()) }},
		{name: "three values", draw: func() float64 { return float64(rng.IntN(3)) }},
		{name: "constant", draw: func() float64 { return 7 }},
		{name: "all negative", draw: func() float64 { return -rng.Float64() }},
		{name: "zeros of either sign", draw: func() float64 { return math.Copysign(0, rng.NormFloat64()) }},
		{name: "neighbouring floats", draw: func() float64 { return 1 + float64(rng.IntN(9))/(1<<52) }},
		{name: "half zeros", draw: func() float64 { return max(0, rng.NormFloat64()) }},
	}
	for _, n := range []int{1, 2, 17, countFrom - 1, countFrom, 50_003} {
		for _, shape := range shapes {
			xs := make([]float64, n)
			for i := range xs {
				xs[i] = shape.draw()
			}
			probabilities := []float64{1, 0, 0.5, 0.025, rng.Float64(), 0.5}

			t.Run(fmt.Sprintf("%d %s", n, shape.name), func(t *testing.T) {
				before := slices.Clone(xs)
				got := Quantiles(xs, probabilities...)
				require.Equal(t, before, xs)

				slices.Sort(xs)
				for i, p := range probabilities {
					want := quantileOfSorted(xs, p)
					require.InDelta(t, want, got[i], 1e-12*math.Abs(want), "p = %g", p)
				}
			})
		}
	}
}

func TestWeightedSummaryWithEqualWeights(t *testing.T) {
	got := SummariseWeighted([]float64{8, 1, 16, 2, 4}, []float64{2, 2, 2, 2, 2})
	require.InDelta(t, 6.2, got.Mean, 1e-12)
	require.InDelta(t, 1.2, got.P05, 1e-12)
	require.InDelta(t, 4, got.Median, 1e-12)
	require.InDelta(t, 14.4, got.P95, 1e-12)
}

func TestTrimmedMeanDropsTheTails(t *testing.T) {
	require.InDelta(t, 3, TrimmedMean([]float64{-100, 2, 3, 4, 1000}, 0.1), 1e-12)
}

func TestWeightedSummaryByHand(t *testing.T) {
	// In order, the values 1, 2 and 4 have weights 1, 1 and 3, so they lie at 0, 1 and 3.
	got := SummariseWeighted([]float64{4, 1, 2}, []float64{3, 1, 1})
	require.InDelta(t, 3, got.Mean, 1e-12)
	require.InDelta(t, 1.75, got.P25, 1e-12)
	require.InDelta(t, 2.5, got.Median, 1e-12)
	require.InDelta(t, 3.25, got.P75, 1e-12)
}

func TestQuantilesAmongInfinities(t *testing.T) {
	inf := math.Inf(1)
	require.Equal(t, []float64{-inf, 1, inf}, Quantiles([]float64{inf, 1, -inf, inf, -inf}, 0, 0.5, 1))
}

// BenchmarkSummary is of as many values as one variable has in a default run.
func BenchmarkSummary(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	xs := make([]float64, 50_000)
	for i := range xs {
		xs[i] = math.Exp(0.4 * rng.NormFloat64())
	}
	b.Run("exact", func(b *testing.B) {
		for b.Loop() {
			SummariseAbout(1, xs)
		}
	})
	b.Run("digest", func(b *testing.B) {
		var d Digest
		for b.Loop() {
			d.Add(xs)
		}
	})
	b.Run("count below", func(b *testing.B) {
		for b.Loop() {
			CountBelow(xs, 1)
		}
	})
}

func TestBucketsAreThoseOfThePlainForm(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	xs := make([]float64, 5003)
	for i := range xs {
		xs[i] = math.Exp(rng.NormFloat64())
	}
	copy(xs[1:], []float64{0, -1, 1e-300, 1e300, math.Inf(1), math.Inf(-1), math.Copysign(0, -1)})

	b := bucketingOf(xs)
	want, got := make([]uint16, len(xs)), make([]uint16, len(xs))
	b.numberPlain(want, xs)
	b.number(got, xs)
	require.Equal(t, want, got)
}

func TestCountBelowAtEveryLength(t *testing.T) {
	xs := []float64{1, 5, -2, 3, 3 - 1e-15, 2.9, math.NaN(), 0, 7, 1}
	for length, want := range []int{0, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5} {
		require.Equal(t, want, CountBelow(xs[:length], 3), "of the first %d", length)
	}
}
