package chain

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/random"
)

func TestDiagnose(t *testing.T) {
	chains := make([][]float64, 4)
	for i := range chains {
		chains[i] = make([]float64, 10_000)
		random.AR1(chains[i], rand.New(rand.NewPCG(1, uint64(i))), 1, 0.6)
	}
	ess, rhat := Diagnose(chains)
	require.InEpsilon(t, 40_000*(1-0.6)/(1+0.6), ess, 0.1)
	require.InDelta(t, 1, rhat, 0.01)

	floats.AddConst(3, chains[0])
	_, rhat = Diagnose(chains)
	require.Greater(t, rhat, 1.5)
}
