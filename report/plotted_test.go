package report_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// drawn returns the points of the first line or band that has a label in a panel's keys.
func drawn(t *testing.T, p report.Panel, label string) plotter.XYs {
	t.Helper()
	for _, key := range p.Keys {
		if key.Label != label {
			continue
		}
		switch symbol := key.Symbol.(type) {
		case *plotter.Line:
			return symbol.XYs
		case *plotter.Polygon:
			return symbol.XYs[0]
		}
	}
	t.Fatalf("no line or band is labelled %q", label)
	return nil
}

// edges parts the outline of a band into its two edges, each from left to right.
func edges(outline plotter.XYs) (lower, upper plotter.XYs) {
	half := len(outline) / 2
	upper = slices.Clone(outline[half:])
	slices.Reverse(upper)
	return outline[:half], upper
}

func TestTheBandHolds90PercentOfLognormalRecruitment(t *testing.T) {
	const sigma, z95 = 0.6, 1.644854
	curve := srr.Ricker{A: 5, B: 4e-6}
	f := codFigure(t, report.Overlay{Band: []srr.Draw{{Curve: curve, Sigma: sigma}}}, report.Labels{})

	lower, upper := edges(drawn(t, f.Panels[0], "90% of predicted recruitment"))
	require.NotEmpty(t, lower)
	for i := 1; i < len(lower); i++ { // at the origin there are no recruits
		ssb := lower[i].X
		median := curve.A * ssb * math.Exp(-curve.B*ssb)
		require.InEpsilon(t, median*math.Exp(-z95*sigma), lower[i].Y, 0.01, "the lower edge at %g", ssb)
		require.InEpsilon(t, median*math.Exp(z95*sigma), upper[i].Y, 0.01, "the upper edge at %g", ssb)
	}
}

func TestTheEllipseHolds68PercentOfABivariateNormal(t *testing.T) {
	logF := []float64{-1, -0.4, 0.1, 0.5, 1.3}
	logRatio := []float64{0.6, 0.1, 0.3, -0.4, -0.3}
	var f, ratio []float64
	for i := range logF {
		f = append(f, math.Exp(logF[i]))
		ratio = append(ratio, math.Exp(logRatio[i]))
	}
	figure, err := report.Replacement(dls.Replacement{
		Catch:     fishref.NewSeries(2001, f),
		Index:     fishref.NewSeries(2001, ratio),
		RelativeF: fishref.NewSeries(2001, f),
		Ratio:     fishref.NewSeries(2001, ratio),
	}, report.Labels{})
	require.NoError(t, err)

	// Each point of the outline must lie at the Mahalanobis distance that holds that share.
	meanX, sdX := stat.MeanStdDev(logF, nil)
	meanY, sdY := stat.MeanStdDev(logRatio, nil)
	r := stat.Correlation(logF, logRatio, nil)
	for _, point := range drawn(t, figure.Panels[0], "68% ellipse") {
		u := (point.X - meanX) / sdX
		v := (point.Y - meanY) / sdY
		squaredDistance := (u*u - 2*r*u*v + v*v) / (1 - r*r)
		require.InDelta(t, 0.6827, distuv.ChiSquared{K: 2}.CDF(squaredDistance), 1e-9)
	}
}

func TestResidualsAreSetAgainstTheYearBefore(t *testing.T) {
	// The lowest comes first, so it follows no year. The highest comes last, so no year follows it.
	const first, last = -5, 7
	pairs := sample.CodPairs()
	residuals := make([]float64, pairs.Len())
	residuals[0] = first
	residuals[len(residuals)-1] = last
	f, err := report.Residuals(pairs, srr.Diagnostics{
		Residuals: residuals,
		Empirical: []float64{0.5},
		Modelled:  []float64{0.5},
	}, report.Labels{})
	require.NoError(t, err)

	p := f.Panels[2]
	require.Equal(t, "Residual the year before", p.X.Label.Text)
	require.InDelta(t, first, p.X.Min, 0.5)
	require.InDelta(t, 0, p.X.Max, 0.5)
	require.InDelta(t, 0, p.Y.Min, 0.5)
	require.InDelta(t, last, p.Y.Max, 0.5)
}

func TestDensitiesHaveTheWeightOfTheirDraws(t *testing.T) {
	// Three quarters of the weight is at 0.2, and the rest at 0.4.
	fmsy := risk.Uncertain{
		Distribution: &fishref.Distribution{P025: 0.2, Median: 0.2, P975: 0.4},
		Draws:        []float64{0.2, 0.4},
		Weights:      []float64{6, 2},
	}
	r := risk.PlotMSYResult{
		Models:   []risk.ModelPoints{{Model: "ricker", Weight: 1}},
		Weighted: risk.ModelPoints{Model: "weighted", MSYPoints: risk.MSYPoints{Fmsy: fmsy}},
	}
	f, err := report.PlotMSY(r, report.Labels{})
	require.NoError(t, err)

	outline := drawn(t, f.Panels[0], "weighted")
	binWidth := outline[1].X - outline[0].X
	chanceNear := func(x float64) float64 {
		var chance float64
		for _, bin := range outline {
			if math.Abs(bin.X-x) < binWidth {
				chance += bin.Y * binWidth
			}
		}
		return chance
	}
	require.InDelta(t, 0.75, chanceNear(0.2), 1e-9)
	require.InDelta(t, 0.25, chanceNear(0.4), 1e-9)
}

// spreadAbout has its 5, 25, 75 and 95% quantiles at 4 and 1 below the median, and 2 and 8 above.
func spreadAbout(median float64) fishref.Distribution {
	return fishref.Distribution{P05: median - 4, P25: median - 1, Median: median, P75: median + 2, P95: median + 8}
}

func TestFansShowEachQuantityWithinItsRanges(t *testing.T) {
	year := risk.Year{
		Year:     2030,
		SSB:      spreadAbout(100),
		F:        spreadAbout(200),
		Catch:    spreadAbout(300),
		Recruits: spreadAbout(400),
	}
	f, err := report.Fans([]risk.Year{year}, report.Marks{}, report.Labels{})
	require.NoError(t, err)

	cases := []struct {
		axis   string
		median float64
	}{
		{axis: "SSB (input units)", median: 100},
		{axis: "F (per year)", median: 200},
		{axis: "Catch (input units)", median: 300},
		{axis: "Recruits (input units)", median: 400},
	}
	for i, c := range cases {
		t.Run(c.axis, func(t *testing.T) {
			p := f.Panels[i]
			at := func(offset float64) plotter.XY { return plotter.XY{X: 2030, Y: c.median + offset} }
			require.Equal(t, c.axis, p.Y.Label.Text)
			require.Equal(t, plotter.XYs{at(0)}, drawn(t, p, "Median"))
			require.Equal(t, plotter.XYs{at(-1), at(2)}, drawn(t, p, "25–75%"))
			require.Equal(t, plotter.XYs{at(-4), at(8)}, drawn(t, p, "5–95%"))
		})
	}
}
