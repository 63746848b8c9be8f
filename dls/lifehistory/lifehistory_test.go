package lifehistory_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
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

func TestScheduleByHand(t *testing.T) {
	// The gap to Linf halves each year, so lengths at ages 1 to 5 are 32, 48, 56, 60 and 62.
	s, err := lifehistory.Build(lifehistory.Traits{
		Linf:    64,
		K:       math.Ln2,
		T0:      fishref.Defined(0),
		A:       0.5,
		B:       2,
		A50:     3,
		PlusAge: 5,
	})
	require.NoError(t, err)

	tests := []struct {
		name      string
		got, want []float64
	}{
		{
			name: "stock weight is at the start of the year",
			got:  s.Schedule.StockWeight,
			want: []float64{32 * 32 / 2, 48 * 48 / 2, 56 * 56 / 2, 60 * 60 / 2, 62 * 62 / 2},
		},
		{
			name: "the odds of maturity grow 19-fold in a year",
			got:  s.Schedule.Maturity,
			want: []float64{1.0 / 362, 0.05, 0.5, 0.95, 361.0 / 362},
		},
		{
			name: "selectivity is a half two years before A50",
			got:  s.Schedule.Landings.Selectivity,
			want: []float64{0.5, math.Pow(0.5, 0.25), 1, 1, 1},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			require.InEpsilonSlice(t, test.want, test.got, 1e-12)
		})
	}
}
