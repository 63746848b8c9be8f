package index_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
)

func TestDeltaMeanInClosedForm(t *testing.T) {
	cases := map[string]struct {
		catches        []float64
		mean, variance float64
	}{
		"only zeros":   {catches: []float64{0, 0}},
		"one positive": {catches: []float64{0, 0, 9}, mean: 3, variance: 9},
		// Finney's series is then cosh, and both estimates are the plain ones.
		"two positive":  {catches: []float64{0, 2, 0, 10}, mean: 3, variance: 68.0 / 12},
		"equal catches": {catches: []float64{5, 5, 5, 5}, mean: 5},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			d, err := index.DeltaMean(c.catches)
			require.NoError(t, err)
			require.InDelta(t, c.mean, d.Mean, 1e-12)
			require.InDelta(t, c.variance, math.Pow(number(t, d.SE), 2), 1e-12)
			requireRoundTrip(t, d)
		})
	}
}

func TestDeltaMeanAndItsVarianceAreUnbiased(t *testing.T) {
	const surveys, tows, presence, logSD = 20_000, 12, 0.6, 0.8
	rng := rand.New(rand.NewPCG(1, 1))
	var means, variances []float64
	for range surveys {
		catches := make([]float64, tows)
		for i := range catches {
			if rng.Float64() < presence {
				catches[i] = math.Exp(logSD * rng.NormFloat64())
			}
		}
		d, err := index.DeltaMean(catches)
		require.NoError(t, err)
		means = append(means, d.Mean)
		variances = append(variances, math.Pow(d.SE.Or(0), 2))
	}
	require.InEpsilon(t, presence*math.Exp(logSD*logSD/2), stat.Mean(means, nil), 0.01)
	require.InEpsilon(t, stat.Variance(means, nil), stat.Mean(variances, nil), 0.04)
}

func TestATinyCatchThatInflatesTheDeltaMeanIsNoted(t *testing.T) {
	d, err := index.DeltaMean([]float64{1e-6, 9, 10, 11, 12, 8, 10, 9, 11, 10})
	require.NoError(t, err)
	require.True(t, d.Notes.Has(fishref.NoteInconsistent))
}

func TestOneTowHasNoStandardError(t *testing.T) {
	d, err := index.DeltaMean([]float64{4})
	require.NoError(t, err)
	require.InDelta(t, 4, d.Mean, 0)
	require.False(t, d.SE.IsDefined())
}

func TestDeltaMeanRefusals(t *testing.T) {
	cases := map[string][]float64{"none": nil, "negative": {1, -1}, "missing": {1, math.NaN()}}
	for name, catches := range cases {
		t.Run(name, func(t *testing.T) {
			_, err := index.DeltaMean(catches)
			require.ErrorIs(t, err, fishref.ErrInvalid)
		})
	}
}

func TestAHugeCatchIsCalledTooLarge(t *testing.T) {
	_, err := index.DeltaMean([]float64{1, 1e300})
	require.ErrorContains(t, err, "catches[1] is 1e+300, which is too large")
}
