package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestUnequalTails(t *testing.T) {
	d := sample.CodPairs()
	profile, err := srr.ProfileBreakpoint(d, srr.Tails{Lower: 0.025, Upper: 0.1})
	require.NoError(t, err)

	// The upper limit is still that of the published 80% interval.
	require.InEpsilon(t, 182972, defined(t, profile.Interval.Upper), 5e-4)

	// A two-sided test of the lower limit has twice its tail.
	atLower, err := srr.CompareBlim(d, defined(t, profile.Interval.Lower), srr.Tails{})
	require.NoError(t, err)
	require.InDelta(t, 0.05, atLower.PValue, 1e-9)
}

func TestCompareBlim(t *testing.T) {
	for _, c := range []struct {
		name   string
		data   srr.Data
		blim   float64
		inside bool
	}{
		{name: "below the lower limit", data: sample.CodPairs(), blim: 70000, inside: false},
		{name: "with no upper limit", data: sample.HakePairs(), blim: 1e6, inside: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := srr.CompareBlim(c.data, c.blim, srr.Tails{})
			require.NoError(t, err)
			require.Equal(t, c.inside, got.Inside)
		})
	}
}

func TestSlopeProfileAgainstAGrid(t *testing.T) {
	const chiSquared80 = 1.642374
	d := sample.CodPairs()
	best := fitModel(t, srr.HockeyStickModel{}, d).LogLik
	profile, err := srr.ProfileSlope(d, srr.Tails{})
	require.NoError(t, err)

	for _, c := range []struct {
		name  string
		limit fishref.Value
	}{
		{name: "lower", limit: profile.Interval.Lower},
		{name: "upper", limit: profile.Interval.Upper},
	} {
		t.Run(c.name, func(t *testing.T) {
			slope := defined(t, c.limit)
			highest := math.Inf(-1)
			for _, breakpoint := range solve.Linear(5e4, 3e5, 3000) {
				fit, err := srr.Evaluate(d, "", srr.HockeyStick{Slope: slope, Breakpoint: breakpoint}, 2)
				require.NoError(t, err)
				highest = max(highest, fit.LogLik)
			}
			require.InDelta(t, chiSquared80/2, best-highest, 2e-3)
		})
	}
}
