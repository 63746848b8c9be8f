package chain

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/random"
)

// ar1Chains returns four independent chains with unit variance.
func ar1Chains(length int, rho float64) [][]float64 {
	chains := make([][]float64, 4)
	for i := range chains {
		chains[i] = make([]float64, length)
		random.AR1(chains[i], rand.New(rand.NewPCG(1, uint64(i))), 1, rho)
	}
	return chains
}

func TestDiagnose(t *testing.T) {
	const length, rho = 10_000, 0.6
	t.Run("chains that agree", func(t *testing.T) {
		ess, rhat := Diagnose(ar1Chains(length, rho))
		require.InEpsilon(t, 4*length*(1-rho)/(1+rho), ess, 0.1)
		require.InDelta(t, 1, rhat, 0.01)
	})
	t.Run("one chain apart", func(t *testing.T) {
		chains := ar1Chains(length, rho)
		floats.AddConst(3, chains[0])
		_, rhat := Diagnose(chains)
		require.Greater(t, rhat, 1.5)
	})
}

func TestRHatByHand(t *testing.T) {
	// Each half has a variance of 2, and so have their means, 1 and 3. With two
	// draws in a half, the pooled variance is 2 x 1/2 + 2.
	_, rhat := Diagnose([][]float64{{0, 2, 2, 4}})
	require.InDelta(t, math.Sqrt(3.0/2), rhat, 1e-12)
}
