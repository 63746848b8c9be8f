package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

func TestFixedBreak(t *testing.T) {
	d := srr.Data{SSB: []float64{1, 2, 4, 8}, Recruits: []float64{2, 8, 3, 12}}
	fit, err := srr.FitHockeyStickAt(d, 3)
	require.NoError(t, err)
	// The geometric mean of R / min(S, 3).
	require.InDelta(t, math.Pow(2*4*1*4, 0.25), fit.Curve.Slope, 1e-12)
}

func TestOtherPeaksAreLocalOptima(t *testing.T) {
	const rejectedBeyond = 1.9205 // half of the 95% point of chi-squared
	found := 0
	for seed := range uint64(40) {
		d := toy.Pairs(seed, 30, srr.BevertonHolt{InverseSlope: 0.3, InverseAsymptote: 0.01}, 0.7)
		fit, err := srr.FitHockeyStick(d)
		require.NoError(t, err, "seed %d", seed)
		require.Equal(t, len(fit.Alternatives) > 0, fit.Notes.Has(fishref.NoteSecondPeak), "seed %d", seed)

		logLikAt := func(breakpoint float64) float64 {
			return fitModel(t, srr.HockeyStickModel{Breakpoint: breakpoint}, d).LogLik
		}
		for _, other := range fit.Alternatives {
			peak := logLikAt(other.Breakpoint) + 1e-9
			require.GreaterOrEqual(t, peak, logLikAt(other.Breakpoint*0.9999), "seed %d", seed)
			require.GreaterOrEqual(t, peak, logLikAt(other.Breakpoint*1.0001), "seed %d", seed)
			require.GreaterOrEqual(t, peak, fit.LogLik-rejectedBeyond, "seed %d", seed)
			found++
		}
	}
	require.Greater(t, found, 5)
}

func BenchmarkHockeyStick(b *testing.B) {
	for _, size := range []struct {
		name string
		n    int
	}{
		{name: "1e3", n: 1e3},
		{name: "1e4", n: 1e4},
		{name: "1e5", n: 1e5},
	} {
		d := toy.Pairs(1, size.n, srr.HockeyStick{Slope: 2, Breakpoint: 100}, 0.5)
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				_, err := srr.FitHockeyStick(d)
				require.NoError(b, err)
			}
		})
	}
}
