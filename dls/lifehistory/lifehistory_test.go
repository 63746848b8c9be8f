package lifehistory_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

func ExampleBuild() {
	s, err := lifehistory.Build(lifehistory.Traits{Linf: 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("K = 3.15 x 100^-0.64 = %.3f\n", s.Traits.K)
	// Output: K = 3.15 x 100^-0.64 = 0.165
}

func TestStockHasItsTraits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		traits := lifehistory.Traits{Linf: 20 + 150*rng.Float64(), K: 0.1 + 0.3*rng.Float64(), Steepness: 0.3 + 0.6*rng.Float64(), B0: 1 + 1e6*rng.Float64()}
		s := must.Get(lifehistory.Build(traits))
		require.InEpsilon(t, traits.B0, must.Get(refpoints.B0(s.Schedule, s.Curve)), 1e-9)
		require.InEpsilon(t, traits.Steepness, must.Get(srr.Steepness(s.Curve, must.Get(s.Schedule.At(0)).SPR)), 1e-9)
		length := traits.Linf * (1 - math.Exp(-traits.K*2.6))
		require.InEpsilon(t, length, s.LengthAtAge[1], 1e-12)
		require.InEpsilon(t, math.Exp(0.55)*math.Pow(length, -1.61)*math.Pow(traits.Linf, 1.44)*traits.K, s.Schedule.M[1], 1e-12)
	}
}
