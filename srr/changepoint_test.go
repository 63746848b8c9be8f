package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestPublishedSegmentedRegressions(t *testing.T) {
	for _, want := range []struct {
		data                                                         srr.Data
		star, slope, plateau, rssMean, rssHockey, f, p, lower, upper float64
	}{
		{sample.CodPairs(), 159349, 2.62, 417758, 13.64, 9.52, 15.13, 0.001, 130609, 182972},
		{sample.SaithePairs(), 155398, 1.491, 231712, 9.156, 8.145, 4.60, 0.026, 111425, 195998},
		{sample.HakePairs(), 186782, 1.866, 348485, 2.00, 1.68, 4.02, 0.035, 136393, -1},
	} {
		c := must.Get(srr.AnalyseChangePoint(t.Context(), want.data, srr.ChangePointOptions{Seed: 1}))
		require.InDeltaSlice(t, []float64{want.star, want.plateau}, []float64{c.Fit.Curve.Breakpoint, c.Fit.Curve.Plateau()}, 1)
		require.InDeltaSlice(t, []float64{want.slope, want.rssMean, want.rssHockey, want.f},
			[]float64{c.Fit.Curve.Slope, c.ANOVA.RSSMean, c.ANOVA.RSSHockey, c.ANOVA.FStatistic}, 0.005)
		// Three standard errors of a p-value from 3000 resamples.
		require.InDelta(t, want.p, c.ANOVA.PValue, 3*math.Sqrt(want.p/3000))
		require.InEpsilonSlice(t, []float64{want.lower, want.upper}, []float64{c.Breakpoint.Interval.Lower.Or(-1), c.Breakpoint.Interval.Upper.Or(-1)}, 5e-4)
		require.Len(t, c.LeaveOneOut, want.data.Len())
		require.Equal(t, c.Fit.Curve, c.AddOneYear[10].Curve)
		require.Less(t, c.BootstrapBreakpoint.P05, want.star)
		require.Greater(t, c.BootstrapBreakpoint.P95, want.star)
		outside := 0
		for _, q := range c.QQ {
			if q.Residual < q.Lower || q.Residual > q.Upper {
				outside++
			}
		}
		require.Less(t, outside, 5)
	}
}

func TestFTestHasItsNominalSize(t *testing.T) {
	rejected := 0
	for seed := range uint64(1000) {
		a := must.Get(srr.FTest(t.Context(), toy.Pairs(seed, 30, srr.Constant{Recruits: 9}, 0.5), srr.FTestOptions{Replicates: 199, Seed: seed}))
		if a.PValue <= 0.05 {
			rejected++
		}
	}
	require.InDelta(t, 50, rejected, 21)
}

func TestUnequalTailsAndComparison(t *testing.T) {
	d := sample.CodPairs()
	p := must.Get(srr.ProfileBreakpoint(d, srr.Tails{Lower: 0.025, Upper: 0.1}))
	require.InEpsilon(t, 182972, p.Interval.Upper.Or(0), 5e-4)
	require.InDelta(t, 0.05, must.Get(srr.CompareBlim(d, p.Interval.Lower.Or(0), srr.Tails{})).PValue, 1e-9)
	require.False(t, must.Get(srr.CompareBlim(d, 70000, srr.Tails{})).Inside)
	require.True(t, must.Get(srr.CompareBlim(sample.HakePairs(), 1e6, srr.Tails{})).Inside)
}

func TestSlopeProfileAgainstAGrid(t *testing.T) {
	d := sample.CodPairs()
	p, best := must.Get(srr.ProfileSlope(d, srr.Tails{})), must.Get(srr.FitHockeyStick(d)).LogLik
	for _, limit := range []fishref.Value{p.Interval.Lower, p.Interval.Upper} {
		highest := math.Inf(-1)
		for _, b := range solve.Linear(5e4, 3e5, 3000) {
			highest = max(highest, must.Get(srr.Evaluate(d, "", srr.HockeyStick{Slope: limit.Or(0), Breakpoint: b}, 2)).LogLik)
		}
		require.InDelta(t, 1.642374/2, best-highest, 2e-3)
	}
}

func BenchmarkFTest(b *testing.B) {
	d := sample.CodPairs()
	for b.Loop() {
		must.Get(srr.FTest(b.Context(), d, srr.FTestOptions{}))
	}
}
