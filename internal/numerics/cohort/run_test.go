package cohort

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/numerics/simd"
)

func eachKernel(t *testing.T, test func(t *testing.T)) {
	for _, set := range simd.Available() {
		simd.With(set, func() { t.Run(set.String(), test) })
	}
}

func uniform(rng *rand.Rand, n int, low, high float64) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = low + (high-low)*rng.Float64()
	}
	return xs
}

func TestExpAgainstTheStandardLibrary(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, reach := range []float64{1e-6, 1, 15, 695} {
			t.Run(fmt.Sprintf("within %g of zero", reach), func(t *testing.T) {
				// The count leaves some over after the last whole vector.
				xs := uniform(rand.New(rand.NewPCG(1, 2)), 4003, -reach, reach)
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
			require.InDeltaSlice(t, []float64{1, 0, 0, 0, 0, 1, 1, 1}, xs, 1e-290)
		})
	})
}

// decayOf returns the plain run's exp(-z).
func decayOf(z float64) float64 {
	var result Vector
	decays().decay(&result, &Vector{1}, &Vector{z}, 1, 0, 1)
	return result[0]
}

func TestPlainDecayAgainstTheStandardLibrary(t *testing.T) {
	t.Run("through every piece and past the last", func(t *testing.T) {
		const perPiece = 16 // which takes in both of its ends
		var worst float64
		for i := range 2 * pieces * perPiece {
			z := float64(i) / (piecesPerUnit * perPiece)
			for _, z := range []float64{z, math.Nextafter(z, 0)} {
				worst = max(worst, math.Abs(decayOf(z)/math.Exp(-z)-1))
			}
		}
		require.Less(t, worst, 3e-13)
	})
	t.Run("a tiny mortality still kills", func(t *testing.T) {
		require.InEpsilon(t, LeastM, 1-decayOf(LeastM), 1e-3)
	})
	t.Run("an infinite one leaves nothing", func(t *testing.T) {
		require.Zero(t, decayOf(math.Inf(1)))
	})
}

func randomYear(rng *rand.Rand, ages int, hasPlusGroup, fishesEarly bool) Year {
	year := Year{Ages: make([]Age, ages), PlusGroup: hasPlusGroup, EarlyFishing: fishesEarly}
	for a := range year.Ages {
		age := Age{
			Selectivity:    2 * rng.Float64(),
			M:              0.01 + rng.Float64(),
			SpawningWeight: max(0, 3*rng.Float64()-float64(ages-1-a)/4), // some of the young are immature
			LandedWeight:   2 * rng.Float64(),
			CaughtWeight:   2 * rng.Float64(),
		}
		if fishesEarly {
			age.EarlySelection = age.Selectivity * rng.Float64()
		}
		year.Ages[a] = age
	}
	return year
}

// newRun has room for its years, and holds nothing else.
func newRun(ages, lag, years, firstKept int) *Run {
	kept := years - firstKept
	return &Run{
		Lag:       lag,
		Drawn:     make([]uint16, years),
		N:         Vectors(ages),
		SSB:       Vectors(lag + years),
		FirstKept: firstKept,
		Recruits:  Vectors(kept),
		RealisedF: Vectors(kept),
		Landings:  Vectors(kept),
		Catch:     Vectors(kept),
	}
}

const (
	trials     = 300
	trialYears = 12
)

// randomRun takes or leaves each feature by chance, and is the same for the same seed.
func randomRun(seed uint64) *Run {
	rng := rand.New(rand.NewPCG(3, seed))
	either := func() bool { return rng.IntN(2) == 0 }
	ages := 2 + rng.IntN(12)
	r := newRun(ages, rng.IntN(3), trialYears, rng.IntN(trialYears))

	hasPlusGroup := either()
	for range 3 {
		r.Years = append(r.Years, randomYear(rng, ages, hasPlusGroup, either()))
	}
	for t := range r.Drawn {
		r.Drawn[t] = uint16(rng.IntN(len(r.Years)))
	}
	r.Deviation = uniform(rng, trialYears, 0.5, 2)
	r.FError = uniform(rng, trialYears, 0.5, 2)
	r.SpawnsAtLastF = either()
	if either() {
		r.PerTrigger = 1e-6
	}
	if either() {
		r.SSBError = uniform(rng, trialYears, 0.5, 2)
	}

	r.Curve = Curve{Limit: 2e6, Slope: 2, Base: 0.5, Crowding: 1e-6}
	if either() {
		r.Curve.Decay = 1e-7
	}
	if either() {
		r.OwnCurve = func(deviation, ssb float64) float64 { return 1000 * math.Sqrt(ssb) * deviation }
	}

	r.Lanes = 1 + rng.IntN(Width)
	copy(r.Target[:], uniform(rng, r.Lanes, 0, 3))
	copy(r.F[:], uniform(rng, r.Lanes, 0, 3))
	for a := range r.N {
		copy(r.N[a][:], uniform(rng, r.Lanes, 0, 1e6))
	}
	for t := range r.Lag {
		copy(r.SSB[t][:], uniform(rng, r.Lanes, 0, 1e6))
	}
	return r
}

// A history is all that a run leaves in one lane.
type history struct{ n, ssb, recruits, f, landings, catch []float64 }

func laneOf(vectors []Vector, k int) []float64 {
	xs := make([]float64, len(vectors))
	for i := range vectors {
		xs[i] = vectors[i][k]
	}
	return xs
}

func historyOf(r *Run, k int) history {
	return history{
		n:        laneOf(r.N, k),
		ssb:      laneOf(r.SSB, k),
		recruits: laneOf(r.Recruits, k),
		f:        laneOf(r.RealisedF, k),
		landings: laneOf(r.Landings, k),
		catch:    laneOf(r.Catch, k),
	}
}

// yearByYear works out one lane with the steps of a Year, and so with math.Exp.
func yearByYear(r *Run, k int) history {
	curve := r.OwnCurve
	if curve == nil {
		curve = r.Curve.Recruits
	}
	h := history{n: laneOf(r.N, k), ssb: laneOf(r.SSB[:r.Lag], k)}
	f := r.F[k]
	for t, drawn := range r.Drawn {
		year := &r.Years[drawn]
		if r.Lag > 0 {
			h.n[0] = curve(r.Deviation[t], h.ssb[t])
		}

		ssb := year.SSB(h.n, f)
		perceived := ssb
		if r.SSBError != nil {
			perceived *= r.SSBError[t]
		}
		f = r.Target[k] * r.FError[t]
		if r.PerTrigger > 0 {
			f *= min(1, perceived*r.PerTrigger)
		}
		if !r.SpawnsAtLastF {
			ssb = year.SSB(h.n, f)
		}
		h.ssb = append(h.ssb, ssb)
		if r.Lag == 0 {
			h.n[0] = curve(r.Deviation[t], ssb)
		}

		recruits := h.n[0]
		landings, catch := year.Fish(h.n, f)
		if t >= r.FirstKept {
			h.recruits = append(h.recruits, recruits)
			h.f = append(h.f, f)
			h.landings = append(h.landings, landings)
			h.catch = append(h.catch, catch)
		}
	}
	return h
}

func requireClose(t *testing.T, want, got history, seed uint64) {
	t.Helper()
	compare := func(name string, want, got []float64) {
		require.Len(t, got, len(want), name)
		for i := range want {
			require.InDelta(t, want[i], got[i], 1e-10*want[i], "%s[%d] with seed %d", name, i, seed)
		}
	}
	compare("numbers", want.n, got.n)
	compare("SSB", want.ssb, got.ssb)
	compare("recruits", want.recruits, got.recruits)
	compare("F", want.f, got.f)
	compare("landings", want.landings, got.landings)
	compare("catch", want.catch, got.catch)
}

func TestEachLaneOfARunFollowsTheStepsOfAYear(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for seed := range uint64(trials) {
			r := randomRun(seed)
			r.Advance(0, trialYears)
			for k := range r.Lanes {
				requireClose(t, yearByYear(randomRun(seed), k), historyOf(r, k), seed)
			}
		}
	})
}

func TestEveryKernelAgreesWithThePlainOne(t *testing.T) {
	var want []*Run
	eachKernel(t, func(t *testing.T) {
		for seed := range uint64(trials) {
			r := randomRun(seed)
			r.Advance(0, trialYears)
			if len(want) < trials {
				want = append(want, r) // the plain kernel comes first
				continue
			}
			for k := range Width {
				requireClose(t, historyOf(want[seed], k), historyOf(r, k), seed)
			}
		}
	})
}

func TestALaneIsTheSameAloneAndInStages(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for seed := range uint64(trials) {
			together := randomRun(seed)
			together.Advance(0, trialYears)

			// The last lane moves to the first, and the others go.
			alone := randomRun(seed)
			last := alone.Lanes - 1
			alone.Lanes = 1
			alone.Target = Vector{alone.Target[last]}
			alone.F = Vector{alone.F[last]}
			for _, vectors := range [][]Vector{alone.N, alone.SSB} {
				for i := range vectors {
					vectors[i] = Vector{vectors[i][last]}
				}
			}
			alone.Advance(0, 5)
			alone.Advance(5, trialYears)
			require.Equal(t, historyOf(together, last), historyOf(alone, 0), "seed %d", seed)
		}
	})
}

func TestARunStaysWithinItsSlices(t *testing.T) {
	cases := []struct {
		name    string
		shorten func(*Run)
	}{
		{name: "numbers", shorten: func(r *Run) { r.N = r.N[1:] }},
		{name: "SSB", shorten: func(r *Run) { r.SSB = r.SSB[1:] }},
		{name: "catch", shorten: func(r *Run) { r.Catch = r.Catch[1:] }},
		{name: "years", shorten: func(r *Run) { r.Years = nil }},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			r := randomRun(1)
			c.shorten(r)
			require.Panics(t, func() { r.Advance(0, trialYears) })
		})
	}
}

func TestTransposeWritesEachLaneAndNothingElse(t *testing.T) {
	const stride = 11
	eachKernel(t, func(t *testing.T) {
		for lanes := 1; lanes <= Width; lanes++ {
			for years := 1; years < stride; years++ {
				vectors := Vectors(years)
				want := make([]float64, Width*stride)
				for year := range vectors {
					for k := range Width {
						vectors[year][k] = float64(100*k + year + 1)
						if k < lanes {
							want[k*stride+year] = vectors[year][k]
						}
					}
				}
				got := make([]float64, len(want))
				Transpose(got, stride, vectors, lanes)
				require.Equal(t, want, got, "%d lanes of %d years", lanes, years)
			}
		}
	})
}

// BenchmarkRun is one replicate of 200 years and 8 ages in a whole vector, of which 50 are kept.
func BenchmarkRun(b *testing.B) {
	const ages, years, firstKept = 8, 200, 150
	cases := []struct {
		name        string
		lag         int
		perTrigger  float64
		fishesEarly bool
	}{
		{name: "constant F", lag: 3},
		{name: "recruits at age 1", lag: 1},
		{name: "trigger", lag: 1, perTrigger: 1e-3},
		{name: "trigger and early fishing", lag: 1, perTrigger: 1e-3, fishesEarly: true},
	}
	for _, c := range cases {
		rng := rand.New(rand.NewPCG(1, 1))
		r := newRun(ages, c.lag, years, firstKept)
		r.Years = []Year{randomYear(rng, ages, true, c.fishesEarly)}
		r.Deviation = uniform(rng, years, 0.5, 2)
		r.FError = uniform(rng, years, 0.5, 2)
		r.PerTrigger = c.perTrigger
		r.Curve = Curve{Limit: 1e100, Slope: 1000, Base: 1, Crowding: 1}
		r.Lanes = Width
		copy(r.Target[:], uniform(rng, Width, 0, 1))
		for t := range c.lag {
			copy(r.SSB[t][:], uniform(rng, Width, 500, 1000))
		}
		for _, set := range simd.Available() {
			b.Run(c.name+"/"+set.String(), func(b *testing.B) {
				simd.With(set, func() {
					for b.Loop() {
						r.Advance(0, years)
					}
				})
			})
		}
	}
}
