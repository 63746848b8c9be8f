package montecarlo

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
)

// For a mean, balanced half-samples give the textbook standard error exactly.
func TestTheErrorOfAMean(t *testing.T) {
	for _, n := range []int{FewestGroups, 20, Groups} {
		rng := rand.New(rand.NewPCG(1, uint64(n)))
		var sums, weights Totals
		for g := range n {
			sums[g] = 5 + rng.NormFloat64()
			weights[g] = 1
		}
		want := stat.StdDev(sums[:n], nil) / math.Sqrt(float64(n))
		require.InEpsilon(t, want, StandardError(Deviations(&sums, &weights)), 1e-12, "%d groups", n)
	}
}

func TestTooFewGroupsSayNothing(t *testing.T) {
	require.Nil(t, Deviations(&Totals{1, 2, 3}, &Totals{1, 1, 1}))
}

func TestHalfTheErrorNeedsFourTimesTheReplicates(t *testing.T) {
	require.InEpsilon(t, 1.3*4000, Needed(1000, 0.02, 0.01, 100_000), 0.001)
	require.Equal(t, 3000, Needed(1000, 0.02, 0.01, 3000))
}
