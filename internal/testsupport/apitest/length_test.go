package apitest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// toyLengths has a small first mode, so that the two definitions of Lc differ.
func toyLengths() []stock.LengthFrequency {
	return []stock.LengthFrequency{{
		Year:    2020,
		Lengths: []float64{7.5, 12.5, 17.5, 22.5, 27.5, 32.5, 37.5, 42.5, 47.5},
		Numbers: []float64{1, 6, 4, 60, 90, 55, 28, 10, 2},
	}}
}

func lengthFunctions() []listed {
	return []listed{
		{length.Tally, 2020, []float64{21, 25, 25}},
		{length.Classify, toyLengths()},
		{length.Indicators},
		{length.Lc, fishref.Range{First: 2016, Last: 2020}},
		{length.MeanLength, 22.5}, {length.CheckLinf, 50.0},
		{length.Z}, {length.ZFromMean, 32.0},
		{length.LBSPR}, {length.Equilibrium, []float64{0, 20, 40, 60}},

		{report.LengthIndicators}, {report.LengthIndicatorTable},
		{report.LengthTrafficLight}, {report.LengthTrafficLightTable},
		{report.LBSPR}, {report.LBSPRFit}, {report.LBSPRTable},
		{report.MeanLengthZ}, {report.MeanLengthZTable},
	}
}

func lengthFixtures(t *testing.T) []any {
	t.Helper()
	data, err := length.Classify(toyLengths(), length.ClassOptions{})
	require.NoError(t, err)
	indicators, err := length.Indicators(data, length.IndicatorOptions{Linf: 50, Lmat: 26})
	require.NoError(t, err)
	z, err := length.Z(data, length.ZOptions{Linf: 50, K: 0.2, Lc: 25})
	require.NoError(t, err)
	// Few groups keep the many fits quick.
	fit, err := length.LBSPR(t.Context(), data, length.LBSPROptions{Linf: 50, Lmat: 26, Groups: 3})
	require.NoError(t, err)

	return []any{
		data, length.ClassOptions{},
		indicators, indicators.Settings,
		z, z.Settings,
		fit, fit.Settings,
		length.Fishing{SL50: 22, SL95: 28, FOverM: 1},
	}
}
