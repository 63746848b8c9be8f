package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// twoPosteriors have likelihoods (1, 1/3) and (1, 1), whose harmonic means are 1/2 and 1.
func twoPosteriors() []srr.Posterior {
	return []srr.Posterior{
		{LogLik: []float64{0, -math.Log(3)}, Draws: []srr.Draw{{Model: "a"}}},
		{LogLik: []float64{0, 0}, Draws: []srr.Draw{{Model: "b"}}},
	}
}

func TestHarmonicWeights(t *testing.T) {
	for _, c := range []struct {
		name string
		trim float64
		want []float64
	}{
		{name: "all draws", trim: 0, want: []float64{1.0 / 3, 2.0 / 3}},
		{name: "the likelier half", trim: 0.5, want: []float64{0.5, 0.5}},
	} {
		t.Run(c.name, func(t *testing.T) {
			weights, err := srr.HarmonicWeights(twoPosteriors(), c.trim)
			require.NoError(t, err)
			expect.InDeltaSlice(t, c.want, weights, 1e-12)
		})
	}
}

func TestTrimThatDropsNoDrawIsStable(t *testing.T) {
	table, err := srr.TrimTable(twoPosteriors())
	require.NoError(t, err)
	require.True(t, table[0].Stable)
}

func TestMixGivesEachModelItsShare(t *testing.T) {
	draws, err := srr.Mix(twoPosteriors(), []float64{1, 3}, 100)
	require.NoError(t, err)
	ofFirst := slices.DeleteFunc(draws, func(d srr.Draw) bool { return d.Model == "b" })
	require.Len(t, ofFirst, 25)
}

func TestAICWeightsOfCod(t *testing.T) {
	weights, err := srr.AICWeights(sample.CodPairs(), []srr.Model{srr.HockeyStickModel{}, srr.ConstantModel{}})
	require.NoError(t, err)
	// From the printed sums of squares, the AIC differs by 37 log(13.64/9.52) - 2.
	require.InEpsilon(t, math.Pow(13.64/9.52, 18.5)/math.E, weights[0]/weights[1], 0.02)
}
