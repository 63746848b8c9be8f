package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestPublishedSegmentedRegressions(t *testing.T) {
	for _, want := range []struct {
		name                       string
		data                       srr.Data
		breakpoint, slope, plateau float64
		rssMean, rssHockey, f, p   float64
		lower, upper               float64 // of the breakpoint; zero if there is no limit
	}{
		{
			name: "cod", data: sample.CodPairs(),
			breakpoint: 159349, slope: 2.62, plateau: 417758,
			rssMean: 13.64, rssHockey: 9.52, f: 15.13, p: 0.001,
			lower: 130609, upper: 182972,
		},
		{
			name: "saithe", data: sample.SaithePairs(),
			breakpoint: 155398, slope: 1.491, plateau: 231712,
			rssMean: 9.156, rssHockey: 8.145, f: 4.60, p: 0.026,
			lower: 111425, upper: 195998,
		},
		{
			name: "hake", data: sample.HakePairs(),
			breakpoint: 186782, slope: 1.866, plateau: 348485,
			rssMean: 2.00, rssHockey: 1.68, f: 4.02, p: 0.035,
			lower: 136393,
		},
	} {
		t.Run(want.name, func(t *testing.T) {
			got, err := srr.AnalyseChangePoint(t.Context(), want.data, srr.ChangePointOptions{Seed: 1})
			require.NoError(t, err)

			require.InDelta(t, want.breakpoint, got.Fit.Curve.Breakpoint, 1)
			require.InDelta(t, want.plateau, got.Fit.Curve.Plateau(), 1)
			require.InDelta(t, want.slope, got.Fit.Curve.Slope, 0.005)

			require.InDelta(t, want.rssMean, got.ANOVA.RSSMean, 0.005)
			require.InDelta(t, want.rssHockey, got.ANOVA.RSSHockey, 0.005)
			require.InDelta(t, want.f, got.ANOVA.FStatistic, 0.005)
			// Three standard errors of a p-value from 3000 resamples.
			require.InDelta(t, want.p, got.ANOVA.PValue, 3*math.Sqrt(want.p/3000))

			interval := got.Breakpoint.Interval
			require.InEpsilon(t, want.lower, defined(t, interval.Lower), 5e-4)
			if want.upper == 0 {
				require.False(t, interval.Upper.IsDefined())
			} else {
				require.InEpsilon(t, want.upper, defined(t, interval.Upper), 5e-4)
			}

			require.Len(t, got.LeaveOneOut, want.data.Len())
			// With all ten years added back, the data are whole.
			require.Equal(t, got.Fit.Curve, got.AddOneYear[10].Curve)
			require.Less(t, got.BootstrapBreakpoint.P05, want.breakpoint)
			require.Greater(t, got.BootstrapBreakpoint.P95, want.breakpoint)
			require.Less(t, countOutsideEnvelope(got.QQ), 5)
		})
	}
}

func countOutsideEnvelope(points []srr.QQPoint) int {
	outside := 0
	for _, p := range points {
		if p.Residual < p.Lower || p.Residual > p.Upper {
			outside++
		}
	}
	return outside
}
