package srr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestFTestHasItsNominalSize(t *testing.T) {
	rejected := 0
	for seed := range uint64(1000) {
		d := toy.Pairs(seed, 30, srr.Constant{Recruits: 9}, 0.5)
		anova, err := srr.FTest(t.Context(), d, srr.FTestOptions{Replicates: 199, Seed: seed})
		require.NoError(t, err, "seed %d", seed)
		if anova.PValue <= 0.05 {
			rejected++
		}
	}
	// Three standard errors of the count.
	require.InDelta(t, 50, rejected, 21)
}

func TestFTestCountsTheObservedPairs(t *testing.T) {
	// No resample of so little noise has as clear a change point.
	d := toy.Pairs(1, 30, srr.HockeyStick{Slope: 2, Breakpoint: 100}, 0.01)
	anova, err := srr.FTest(t.Context(), d, srr.FTestOptions{Replicates: 99})
	require.NoError(t, err)
	require.InDelta(t, 1.0/100, anova.PValue, 1e-15)
}

func BenchmarkFTest(b *testing.B) {
	d := sample.CodPairs()
	for b.Loop() {
		_, err := srr.FTest(b.Context(), d, srr.FTestOptions{})
		require.NoError(b, err)
	}
}
