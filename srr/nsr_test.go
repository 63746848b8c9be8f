package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

func TestNSRFallsAndMeetsFixedDF(t *testing.T) {
	d := toy.Pairs(4, 60, srr.HockeyStick{Slope: 2, Breakpoint: 90}, 0.15)
	ricker := fitModel(t, srr.RickerModel{}, d)
	for _, c := range []struct {
		name string
		df   float64
	}{
		{name: "by GCV"},
		{name: "three degrees of freedom", df: 3},
		{name: "four degrees of freedom", df: 4},
	} {
		t.Run(c.name, func(t *testing.T) {
			fit, err := srr.FitNSR(d, srr.NSROptions{DF: c.df})
			require.NoError(t, err)
			if c.df > 0 {
				require.InDelta(t, c.df, fit.Parameters, 0.01)
			}
			require.Less(t, fit.MSE, ricker.MSE)
			require.InEpsilon(t, 180, fit.Curve.Recruitment(150), 0.1)

			fallingSSB := solve.Linear(900, 1, 500)
			survival := stats.Map(fallingSSB, func(ssb float64) float64 { return fit.Curve.Recruitment(ssb) / ssb })
			require.True(t, slices.IsSorted(survival))
		})
	}
}

func TestNSRFollowsARickerCurveBeyondTheData(t *testing.T) {
	fit, err := srr.FitNSR(toy.Pairs(4, 30, srr.Ricker{A: 3, B: 0.01}, 0), srr.NSROptions{})
	require.NoError(t, err)
	require.InEpsilon(t, 3*1000*math.Exp(-10), fit.Curve.Recruitment(1000), 1e-3)
}

func TestNSRNotesSurvivalThatRises(t *testing.T) {
	square := toy.Func(func(ssb float64) float64 { return ssb * ssb })
	fit, err := srr.FitNSR(toy.Pairs(4, 30, square, 0.1), srr.NSROptions{})
	require.NoError(t, err)
	require.True(t, fit.Notes.Has(fishref.NoteBoundary))
}

func TestNSRConvergesOnRealStocks(t *testing.T) {
	for _, name := range conformance.Stocks {
		t.Run(name, func(t *testing.T) {
			d := realPairs(t, name)
			for _, how := range []srr.Resampling{srr.ResamplePairs, srr.ResampleResiduals, srr.ResampleBlocks} {
				o := srr.BootstrapOptions{Replicates: 10, Resampling: how}
				_, err := srr.Bootstrap(t.Context(), d, []srr.Model{srr.NSRModel{}}, o)
				require.NoError(t, err, how)
			}
		})
	}
}

func BenchmarkNSRBootstrap(b *testing.B) {
	d := toy.Pairs(1, 50, srr.HockeyStick{Slope: 2, Breakpoint: 100}, 0.45)
	o := srr.BootstrapOptions{Resampling: srr.ResampleResiduals}
	for b.Loop() {
		_, err := srr.Bootstrap(b.Context(), d, []srr.Model{srr.NSRModel{}}, o)
		require.NoError(b, err)
	}
}

func TestNSRNotesWhenTheChoiceOfMinimumMatters(t *testing.T) {
	var noted int
	for seed := range uint64(20) {
		d := toy.Pairs(seed, 40, srr.HockeyStick{Slope: 2, Breakpoint: 90}, 0.5)
		lowest, err := srr.FitNSR(d, srr.NSROptions{})
		require.NoError(t, err)
		first, err := srr.FitNSR(d, srr.NSROptions{FirstMinimum: true})
		require.NoError(t, err)

		var gap float64
		for _, ssb := range d.SSB {
			gap = max(gap, math.Abs(math.Log(lowest.Curve.Recruitment(ssb)/first.Curve.Recruitment(ssb))))
		}
		require.Equal(t, gap >= 0.05, lowest.Notes.Has(fishref.NoteSecondPeak), "seed %d", seed)
		require.Equal(t, gap >= 0.05, first.Notes.Has(fishref.NoteSecondPeak), "seed %d", seed)
		if gap >= 0.05 {
			noted++
		}
	}
	require.Positive(t, noted)
}

func TestNSRRefusesTwoWaysOfSmoothing(t *testing.T) {
	d := toy.Pairs(4, 30, srr.Ricker{A: 3, B: 0.01}, 0.2)
	_, err := srr.FitNSR(d, srr.NSROptions{DF: 3, FirstMinimum: true})
	require.ErrorContains(t, err, "give one")
}

func TestCappedBevertonHoltOfCodIsThePublishedOne(t *testing.T) {
	d := realPairs(t, "codNS6")
	fit := fitModel(t, srr.CappedModel{Model: srr.BevertonHoltModel{}, MaxRecruits: slices.Max(d.Recruits)}, d)
	require.InDelta(t, 0.249, fit.MSE, 5e-4)
}
