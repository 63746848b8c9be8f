package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestARunLeavesNothingToTheNext(t *testing.T) {
	// They differ in their sizes, their variables, and in whether they are summarised as they go.
	options := []risk.ScanOptions{
		{F: solve.Linear(0, 1, 11), Replicates: 40, Fcv: 0.2, Btrigger: 140, SSBcv: 0.1},
		{F: []float64{0.3}, Replicates: 7, Years: 31, KeptYears: 9},
		{F: []float64{0.2, 2}, Replicates: 5001, Years: 40, KeptYears: 10, Blim: 100},
		{F: []float64{0.1}, Replicates: 5001, Years: 40, KeptYears: 10, Seed: 2},
	}
	want := make([][]risk.Row, len(options))
	for i, o := range options {
		var err error
		want[i], _, err = risk.Simulate(t.Context(), noisy(), o)
		require.NoError(t, err)
	}

	// Again, backwards and two at a time.
	got := make([][]risk.Row, len(options))
	var group errgroup.Group
	group.SetLimit(2)
	for i := len(options) - 1; i >= 0; i-- {
		group.Go(func() (err error) {
			got[i], _, err = risk.Simulate(t.Context(), noisy(), options[i])
			return err
		})
	}
	require.NoError(t, group.Wait())
	require.Equal(t, want, got)
}

func TestARowOfALargeRunIsTheSameAlone(t *testing.T) {
	o := risk.ScanOptions{F: solve.Linear(0, 1, 27), Replicates: 5001, Years: 40, KeptYears: 10, Fcv: 0.2, Blim: 100}
	rows, _, err := risk.Simulate(t.Context(), noisy(), o)
	require.NoError(t, err)
	for _, i := range []int{5, 13, 26} { // in the first vector, a later one and a later block
		o.F = []float64{rows[i].F}
		require.Equal(t, rows[i], simulateRow(t, noisy(), o))
	}
}

// A disguised curve is one that the kernel does not know.
type disguised struct{ srr.Ricker }

func TestAnOwnCurveGivesTheRowsOfTheSameBuiltInOne(t *testing.T) {
	cases := []struct {
		name     string
		firstAge int
	}{
		{name: "recruits at age 0", firstAge: 0},
		{name: "recruits at age 2", firstAge: 2},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s := toy.Grown(c.firstAge, 8, 0.2)
			o := risk.ScanOptions{F: []float64{0.1}, Replicates: 5, Fcv: 0.2, Btrigger: 1000}
			want := simulateRow(t, model(s, srr.Draw{Curve: ricker, Sigma: 0.5}), o)
			got := simulateRow(t, model(s, srr.Draw{Curve: disguised{Ricker: ricker}, Sigma: 0.5}), o)
			require.InEpsilon(t, want.Landings.Mean, got.Landings.Mean, 1e-6)
		})
	}
}
