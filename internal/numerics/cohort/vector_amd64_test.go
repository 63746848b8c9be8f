//go:build !purego

package cohort

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func eachInstructionSet(t *testing.T, test func(t *testing.T)) {
	best := instructions
	defer func() { instructions = best }()
	if best == plain {
		t.Skip("this processor has no vector kernel")
	}
	for instructions = avx2; instructions <= best; instructions++ {
		t.Run([]string{"", "AVX2", "AVX-512"}[instructions], test)
	}
}

func uniform(rng *rand.Rand, n int, scale float64) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = scale * rng.Float64()
	}
	return xs
}

func requireClose(t *testing.T, want, got []float64) {
	t.Helper()
	for i := range want {
		require.InDelta(t, want[i], got[i], 1e-11*math.Abs(want[i])+1e-290, "element %d", i)
	}
}

func TestVectorExponential(t *testing.T) {
	eachInstructionSet(t, func(t *testing.T) {
		for _, scale := range []float64{1e-6, 1, 30, 1390} {
			xs := uniform(rand.New(rand.NewPCG(1, 2)), 4003, scale)
			for i := range xs {
				xs[i] -= scale / 2
			}
			got := slices.Clone(xs)
			Exp(got)
			for i, x := range xs {
				require.InEpsilon(t, math.Exp(x), got[i], 2e-13, "exp(%g)", x)
			}
		}
		edges := []float64{0, -701, -1e9, -1e300, math.Inf(-1), 0, 0, 0}
		Exp(edges)
		requireClose(t, []float64{1, 0, 0, 0, 0, 1, 1, 1}, edges)
	})
}

func TestVectorStepEqualsPlain(t *testing.T) {
	eachInstructionSet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 4))
		for trial := range 200 {
			lanes := Width * (1 + rng.IntN(5))
			y := &Year{Ages: make([]Age, 2+rng.IntN(12)), PlusGroup: trial%2 == 0, EarlyFishing: trial%3 == 0}
			for a := range y.Ages {
				u := uniform(rng, 6, 2)
				y.Ages[a] = Age{u[0], u[1] + 0.01, u[2], 0, u[4], u[5]}
				if y.EarlyFishing {
					y.Ages[a].EarlySelection = u[3]
				}
			}
			n, f := uniform(rng, lanes*len(y.Ages), 1e6), uniform(rng, lanes, 3)
			want, got := make([]float64, 2*lanes), make([]float64, 2*lanes)
			spawnPlain(y, n, f, want[:lanes])
			y.Spawn(n, f, got[:lanes])
			requireClose(t, want, got)

			ssb, perSSB := slices.Clone(want[:lanes]), float64(trial%2)*1e-7
			effortPlain(f, ssb, perSSB, 1.1, want)
			Effort(f, ssb, perSSB, 1.1, got)
			requireClose(t, want, got)

			c := &Curve{3e6, 2, float64(trial%2) * 1e-7, 0.5, 1e-6}
			recruitPlain(c, 1.3, ssb, want)
			c.Recruit(1.3, ssb, got)
			requireClose(t, want, got)

			other := slices.Clone(n)
			fishPlain(y, n, f, want[:lanes], want[lanes:])
			y.Fish(other, f, got[:lanes], got[lanes:])
			requireClose(t, want, got)
			fishPlain(y, n, f, nil, nil)
			y.Fish(other, f, nil, nil)
			requireClose(t, n, other)
		}
	})
}
