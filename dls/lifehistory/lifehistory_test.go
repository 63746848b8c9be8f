package lifehistory_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

func TestStockHasItsTraits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		traits := lifehistory.Traits{
			Linf:      20 + 150*rng.Float64(),
			K:         0.1 + 0.3*rng.Float64(),
			Steepness: 0.3 + 0.6*rng.Float64(),
			B0:        1 + 1e6*rng.Float64(),
		}
		t.Run(fmt.Sprintf("Linf %.1f", traits.Linf), func(t *testing.T) {
			s, err := lifehistory.Build(traits)
			require.NoError(t, err)

			b0, err := refpoints.B0(s.Schedule, s.Curve)
			require.NoError(t, err)
			require.InEpsilon(t, traits.B0, b0, 1e-9)

			unfished, err := s.Schedule.At(0)
			require.NoError(t, err)
			steepness, err := srr.Steepness(s.Curve, unfished.SPR)
			require.NoError(t, err)
			require.InEpsilon(t, traits.Steepness, steepness, 1e-9)

			// The middle of age 2 is 2.6 years after T0.
			length := traits.Linf * (1 - math.Exp(-traits.K*2.6))
			require.InEpsilon(t, length, s.LengthAtAge[1], 1e-12)
			m := math.Exp(0.55) * math.Pow(length, -1.61) * math.Pow(traits.Linf, 1.44) * traits.K
			require.InEpsilon(t, m, s.Schedule.M[1], 1e-12)
		})
	}
}
