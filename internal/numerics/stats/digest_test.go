package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

func digestOf(xs []float64) *Digest {
	d := new(Digest)
	d.Add([]float64{1e9, 3}) // which the reset must forget
	d.Reset()
	for part := range slices.Chunk(xs, 700) {
		d.Add(part)
	}
	return d
}

func TestADigestIsGoodToOnePartInTwoThousand(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	cases := []struct {
		name string
		draw func() float64
	}{
		{name: "lognormal", draw: func() float64 { return 1e5 * math.Exp(rng.NormFloat64()) }},
		{name: "a collapse", draw: func() float64 { return math.Exp(-200 * rng.Float64()) }},
		{name: "a third are zero", draw: func() float64 { return max(0, rng.Float64()-0.33) }},
		{name: "half are at a cap", draw: func() float64 { return min(0.5, rng.Float64()) }},
		{name: "all are zero", draw: func() float64 { return 0 }},
	}
	probabilities := []float64{0, 0.025, 0.3, 0.5, 0.9, 1}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			xs := make([]float64, 20_000)
			for i := range xs {
				xs[i] = c.draw()
			}
			d := digestOf(xs)
			for i, got := range d.Quantiles(probabilities...) {
				want := Quantile(xs, probabilities[i])
				require.InDelta(t, want, got, 0.0005*want, "at %g", probabilities[i])
			}
			want := TrimmedMean(xs, 0.1)
			require.InDelta(t, want, d.TrimmedMean(0.1), 0.001*want)
		})
	}
}

func TestADigestOfOneValueIsExact(t *testing.T) {
	require.InDelta(t, 0.1234567, digestOf(slices.Repeat([]float64{0.1234567}, 999)).Quantiles(0.3)[0], 0)
}

func TestADigestIsTheSameInAnyUnit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	xs := make([]float64, 5000)
	for i := range xs {
		xs[i] = rng.ExpFloat64()
	}
	median := digestOf(xs).Quantiles(0.5)[0]
	floats.Scale(1000, xs)
	require.InEpsilon(t, 1000*median, digestOf(xs).Quantiles(0.5)[0], 1e-12)
}
