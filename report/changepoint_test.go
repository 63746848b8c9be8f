package report_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// barsBelow returns the area of a histogram's bars that end at or below a limit.
func barsBelow(outline plotter.XYs, limit float64) (area float64) {
	for i := 1; i+1 < len(outline); i += 2 {
		if outline[i+1].X <= limit {
			area += outline[i].Y * (outline[i+1].X - outline[i].X)
		}
	}
	return area
}

func TestChangePointBootstrap(t *testing.T) {
	c, err := srr.AnalyseChangePoint(t.Context(), sample.HakePairs(), srr.ChangePointOptions{Replicates: 2000})
	require.NoError(t, err)
	f, err := report.ChangePointBootstrap(c, report.Labels{})
	require.NoError(t, err)

	t.Run("the area beyond the observed F is the p-value", func(t *testing.T) {
		below := barsBelow(drawn(t, f.Panels[0], "Resamples"), c.ANOVA.FStatistic)
		require.InDelta(t, c.ANOVA.PValue, 1-below, 0.01)
	})
	medians := []float64{c.BootstrapBreakpoint.Median, c.BootstrapPlateau.Median, c.BootstrapSlope.Median}
	for i, median := range medians {
		p := f.Panels[i+1]
		t.Run("the median halves "+p.X.Label.Text, func(t *testing.T) {
			outline := drawn(t, p, "Resamples")
			width := outline[2].X - outline[1].X
			require.LessOrEqual(t, barsBelow(outline, median)/width, 0.5)
			require.GreaterOrEqual(t, barsBelow(outline, median+width)/width, 0.495)
		})
	}
	t.Run("the F distribution", func(t *testing.T) {
		// With 1 and 2 degrees of freedom, its distribution function is sqrt(x / (x + 2)).
		small := c
		small.ANOVA.DFHockey = 2
		small.Histograms.FStatistic = srr.Histogram{High: 4, Shares: []float64{0.5, 0.2}}
		f, err := report.ChangePointBootstrap(small, report.Labels{})
		require.NoError(t, err)
		want := []float64{math.Sqrt(0.5) / 2, (math.Sqrt(4.0/6) - math.Sqrt(0.5)) / 2}
		require.InDeltaSlice(t, want, lineHeights(t, f.Panels[0], "F distribution"), 1e-9)
	})
	t.Run("a result that was stored with no histograms", func(t *testing.T) {
		old := c
		old.Histograms = srr.ChangePointHistograms{}
		_, err := report.ChangePointBootstrap(old, report.Labels{})
		require.ErrorIs(t, err, fishref.ErrInvalid)
	})
}

func stickRSS(d srr.Data, slope, breakpoint float64) (rss float64) {
	for i, ssb := range d.SSB {
		residual := math.Log(d.Recruits[i] / (slope * min(ssb, breakpoint)))
		rss += residual * residual
	}
	return rss
}

func TestEachContourHasItsDeviance(t *testing.T) {
	chiSquared := map[string]float64{"50%": 1.386294, "80%": 3.218876, "95%": 5.991465}
	cases := map[string]srr.Data{"cod": sample.CodPairs(), "hake": sample.HakePairs(), "saithe": sample.SaithePairs()}
	for name, d := range cases {
		t.Run(name, func(t *testing.T) {
			f, err := report.ChangePointLikelihood(d, srr.Tails{}, report.Labels{})
			require.NoError(t, err)
			best := drawnAs[*plotter.Scatter](t, f.Panels[0], "Best fit")[0].XYs[0]
			for level, want := range chiSquared {
				for _, point := range drawn(t, f.Panels[0], level+" joint region") {
					deviance := float64(d.Len()) * math.Log(stickRSS(d, point.Y, point.X)/stickRSS(d, best.Y, best.X))
					require.InDelta(t, want, deviance, 1e-5, "%s at %g", level, point.X)
				}
			}
		})
	}
}

func TestChangePointFiguresOfExactPairs(t *testing.T) {
	ssb := []float64{1, 2, 3, 4, 5, 6}
	cases := map[string][]float64{
		"a hockey stick": {2, 4, 6, 6, 6, 6},
		"a constant":     slices.Repeat([]float64{5}, 6),
		"a line":         ssb,
	}
	for name, recruits := range cases {
		t.Run(name, func(t *testing.T) {
			d := srr.Data{SSB: ssb, Recruits: recruits}
			c, err := srr.AnalyseChangePoint(t.Context(), d, srr.ChangePointOptions{Replicates: 5})
			require.NoError(t, err)
			f, err := report.ChangePointBootstrap(c, report.Labels{})
			require.NoError(t, err)
			require.Contains(t, svgTexts(t, f), "Resamples")
			f, err = report.ChangePointLikelihood(d, srr.Tails{}, report.Labels{})
			require.NoError(t, err)
			require.Contains(t, svgTexts(t, f), "Best fit")
		})
	}
}
