package report_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/report"
)

func heightsOf(points plotter.XYs) (heights []float64) {
	for _, point := range points {
		heights = append(heights, point.Y)
	}
	return heights
}

// lineHeights returns those of the line that a panel's legend shows under a label.
func lineHeights(t *testing.T, p report.Panel, label string) []float64 {
	t.Helper()
	return heightsOf(drawnAs[*plotter.Line](t, p, label)[0].XYs)
}

func dotHeights(t *testing.T, p report.Panel, label string) []float64 {
	t.Helper()
	return heightsOf(drawnAs[*plotter.Scatter](t, p, label)[0].XYs)
}

func TestARIMA(t *testing.T) {
	// A theta of zero smooths nothing, so the lower quartile is the second lowest value.
	values := []float64{9, 4, 7, 2, 5}
	o := index.ARIMAOptions{Theta: fishref.Defined(0), Replicates: 20}
	r, err := index.FitARIMA(t.Context(), fishref.NewSeries(2001, values), o)
	require.NoError(t, err)
	f, err := report.ARIMA(r, report.Labels{})
	require.NoError(t, err)

	expect.InDeltaSlice(t, values, dotHeights(t, f.Panels[0], "Observed"), 0)
	expect.InDeltaSlice(t, values, lineHeights(t, f.Panels[0], "Smoothed"), 1e-9)
	require.Contains(t, svgTexts(t, f), "Reference point 4")
	require.Contains(t, f.Caption, "25% quantile")
}

func TestGLM(t *testing.T) {
	tows := index.Tows{
		Years:      []int{1, 1, 1, 1, 2, 2, 2, 2},
		CatchRates: []float64{0, 2, 4, 6, 0, 0, 1, 3},
	}
	t.Run("with presence", func(t *testing.T) {
		r, err := index.FitGLM(t.Context(), tows, index.GLMOptions{})
		require.NoError(t, err)
		f, err := report.GLM(r, report.Labels{})
		require.NoError(t, err)
		expect.InDeltaSlice(t, []float64{3, 1}, dotHeights(t, f.Panels[0], "Mean of the tows"), 1e-12)
		expect.InDeltaSlice(t, []float64{0.75, 0.5}, lineHeights(t, f.Panels[1], "Standardised"), 1e-6)
	})
	t.Run("quasi-Poisson has one panel, of the plain means", func(t *testing.T) {
		r, err := index.FitGLM(t.Context(), tows, index.GLMOptions{Model: index.QuasiPoisson})
		require.NoError(t, err)
		f, err := report.GLM(r, report.Labels{})
		require.NoError(t, err)
		require.Len(t, f.Panels, 1)
		expect.InDeltaSlice(t, []float64{3, 1}, lineHeights(t, f.Panels[0], "Standardised"), 1e-6)
	})
}

func TestCatchSurvey(t *testing.T) {
	// Half survive M, the catch comes last, Q is 0.1, and recruits are half as catchable.
	recruits := []float64{5, 10, 4, 8, 6}
	postRecruits := []float64{10, 8, 9, 7.5, 7.75}
	r, err := index.FitCatchSurvey(index.CatchSurveyData{
		Catch:            fishref.NewSeries(2001, []float64{20, 50, 10, 40}),
		RecruitIndex:     fishref.NewSeries(2001, recruits),
		PostRecruitIndex: fishref.NewSeries(2001, postRecruits),
	}, index.CatchSurveyOptions{M: math.Ln2, CatchTiming: fishref.Defined(1), RecruitCatchability: 0.5})
	require.NoError(t, err)
	f, err := report.CatchSurvey(r, report.Labels{})
	require.NoError(t, err)

	expect.InDeltaSlice(t, recruits, lineHeights(t, f.Panels[0], "Fitted"), 1e-3)
	expect.InDeltaSlice(t, postRecruits, lineHeights(t, f.Panels[1], "Fitted"), 1e-3)
	expect.InDeltaSlice(t, []float64{200, 280, 170, 235, 197.5}, lineHeights(t, f.Panels[2], "Abundance"), 0.01)
}
