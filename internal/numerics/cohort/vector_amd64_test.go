//go:build !purego

package cohort

import (
	"fmt"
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
	instructions = avx2
	t.Run("AVX2", test)
	if best == avx512 {
		instructions = avx512
		t.Run("AVX-512", test)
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
		for _, span := range []float64{1e-6, 1, 30, 1390} {
			t.Run(fmt.Sprintf("over a span of %g", span), func(t *testing.T) {
				// The count leaves some over after the last whole vector.
				xs := uniform(rand.New(rand.NewPCG(1, 2)), 4003, span)
				for i := range xs {
					xs[i] -= span / 2
				}
				got := slices.Clone(xs)
				Exp(got)
				for i, x := range xs {
					require.InEpsilon(t, math.Exp(x), got[i], 2e-13, "exp(%g)", x)
				}
			})
		}
		t.Run("underflow", func(t *testing.T) {
			xs := []float64{0, -701, -1e9, -1e300, math.Inf(-1), 0, 0, 0}
			Exp(xs)
			requireClose(t, []float64{1, 0, 0, 0, 0, 1, 1, 1}, xs)
		})
	})
}

// A trial is a random year, and a population of whole vectors in it.
type trial struct {
	year      *Year
	lanes     int
	n, f, ssb []float64
	// perSSB is zero in half of the trials, which then have no trigger or Ricker decay.
	perSSB float64
}

func newTrial(rng *rand.Rand, index int) trial {
	lanes := Width * (1 + rng.IntN(5))
	year := &Year{
		Ages:         make([]Age, 2+rng.IntN(12)),
		PlusGroup:    index%2 == 0,
		EarlyFishing: index%3 == 0,
	}
	for a := range year.Ages {
		year.Ages[a] = Age{
			Selectivity:    2 * rng.Float64(),
			M:              2*rng.Float64() + 0.01,
			SpawningWeight: 2 * rng.Float64(),
			EarlySelection: 2 * rng.Float64(),
			LandedWeight:   2 * rng.Float64(),
			CaughtWeight:   2 * rng.Float64(),
		}
		if !year.EarlyFishing {
			year.Ages[a].EarlySelection = 0
		}
	}
	c := trial{
		year:   year,
		lanes:  lanes,
		n:      uniform(rng, lanes*len(year.Ages), 1e6),
		f:      uniform(rng, lanes, 3),
		ssb:    make([]float64, lanes),
		perSSB: float64(index%2) * 1e-7,
	}
	spawnPlain(year, c.n, c.f, c.ssb)
	return c
}

// row returns room for a result, holding values that a kernel must overwrite.
func (c trial) row() []float64 { return slices.Repeat([]float64{-1}, c.lanes) }

// eachTrial runs a test on the same trials under each instruction set.
func eachTrial(t *testing.T, test func(t *testing.T, c trial)) {
	eachInstructionSet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 4))
		for i := range 200 {
			test(t, newTrial(rng, i))
		}
	})
}

func TestVectorSpawnEqualsPlain(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial) {
		got := c.row()
		c.year.Spawn(c.n, c.f, got)
		requireClose(t, c.ssb, got)
	})
}

func TestVectorEffortEqualsPlain(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial) {
		want, got := c.row(), c.row()
		effortPlain(c.f, c.ssb, c.perSSB, 1.1, want)
		Effort(c.f, c.ssb, c.perSSB, 1.1, got)
		requireClose(t, want, got)
	})
}

func TestVectorRecruitEqualsPlain(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial) {
		curve := &Curve{Limit: 3e6, Slope: 2, Decay: c.perSSB, Base: 0.5, Crowding: 1e-6}
		want, got := c.row(), c.row()
		recruitPlain(curve, 1.3, c.ssb, want)
		curve.Recruit(1.3, c.ssb, got)
		requireClose(t, want, got)
	})
}

func TestVectorFishEqualsPlain(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial) {
		wantN, gotN := slices.Clone(c.n), slices.Clone(c.n)
		wantLandings, gotLandings := c.row(), c.row()
		wantCatch, gotCatch := c.row(), c.row()
		fishPlain(c.year, wantN, c.f, wantLandings, wantCatch)
		c.year.Fish(gotN, c.f, gotLandings, gotCatch)
		requireClose(t, wantLandings, gotLandings)
		requireClose(t, wantCatch, gotCatch)

		// A second year, with no yield, takes the kernel's other path.
		fishPlain(c.year, wantN, c.f, nil, nil)
		c.year.Fish(gotN, c.f, nil, nil)
		requireClose(t, wantN, gotN)
	})
}
