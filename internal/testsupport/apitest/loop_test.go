package apitest

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

const usualCombinations = 80

var mostCombinations = flag.Int("combinations", usualCombinations, "closed loops to try for each property; 10000 covers them all")

// someCombinations runs a check on a seeded sample of rules, wrappers, assessments and options.
func someCombinations(t *testing.T, seed uint64, check func(*testing.T, combination)) {
	t.Helper()
	all := combinations()
	rng := rand.New(rand.NewPCG(seed, 1))
	rng.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	most := *mostCombinations
	if most == usualCombinations && !conformance.IsFullRun() {
		most /= 4
	}
	for _, c := range all[:min(len(all), most)] {
		t.Run(c.String(), func(t *testing.T) { check(t, c) })
	}
}

var noisy = conditions{noise: 0.2, perWeight: 1, perFish: 1, workers: 1}

func requireSameF(t *testing.T, want, got []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(want, got, tolerance) {
		t.Fatalf("F differs by %.3g", floats.Distance(want, got, 1))
	}
}

func TestAStockInBalanceStaysThere(t *testing.T) {
	t.Parallel()
	someCombinations(t, 1, func(t *testing.T, c combination) {
		if c.assessment.name == "XSA" && c.loop.value.UnreportedDiscards {
			t.Skip("XSA is given the wrong catch, so it must err")
		}
		got := c.run(t, conditions{perWeight: 1, perFish: 1})
		want := slices.Repeat([]float64{steadyF}, len(got))
		requireSameF(t, want, got, 1e-5)
	})
}

func TestAWrapperThatCannotBindChangesNothing(t *testing.T) {
	t.Parallel()
	someCombinations(t, 2, func(t *testing.T, c combination) {
		if c.wrapper.canBind {
			t.Skip("this wrapper can bind")
		}
		bare := c
		bare.wrapper = wrappers[0]
		requireSameF(t, bare.run(t, noisy), c.run(t, noisy), 1e-8)
	})
}

func TestUnitsChangeNothing(t *testing.T) {
	t.Parallel()
	other := noisy
	other.perWeight = 1000
	other.perFish = 1e-3 / 7
	someCombinations(t, 3, func(t *testing.T, c combination) {
		requireSameF(t, c.run(t, noisy), c.run(t, other), 1e-6)
	})
}

func TestWorkersChangeNothing(t *testing.T) {
	t.Parallel()
	many := noisy
	many.workers = 3
	someCombinations(t, 4, func(t *testing.T, c combination) {
		requireSameF(t, c.run(t, noisy), c.run(t, many), 0)
	})
}
