package risk_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// drawnSpawningWeights returns draws of weight x maturity at the first age. With one
// recruit a year and no other age mature, that is Bmsy.
func drawnSpawningWeights(t *testing.T, weight, maturity float64, cv perrecruit.CV) []float64 {
	t.Helper()
	s := toy.Schedule()
	s.StockWeight[0] = weight
	s.Maturity = []float64{maturity, 0, 0}
	draws := slices.Repeat([]srr.Draw{{Curve: srr.Constant{Recruits: 1}}}, 4000)
	r, err := risk.MSYIntervals(t.Context(), s, draws, risk.IntervalOptions{CV: cv})
	require.NoError(t, err)
	require.Zero(t, r.Bmsy.Undefined)
	return r.Bmsy.Draws
}

func TestDrawnWeightsKeepTheirMeanAndCV(t *testing.T) {
	const (
		weight = 2
		cv     = 0.4
	)
	weights := drawnSpawningWeights(t, weight, 1, perrecruit.CV{StockWeight: []float64{cv, 0, 0}})
	mean, sd := stat.MeanStdDev(weights, nil)
	require.InEpsilon(t, weight, mean, 0.02)
	require.InEpsilon(t, cv, sd/mean, 0.05)
}

func TestDrawnMaturityKeepsItsMeanAndCV(t *testing.T) {
	// The logit's standard deviation is chosen to give the CV, to first order.
	const (
		maturity = 0.7
		cv       = 0.03
	)
	maturities := drawnSpawningWeights(t, 1, maturity, perrecruit.CV{Maturity: []float64{cv, 0, 0}})
	mean, sd := stat.MeanStdDev(maturities, nil)
	require.InEpsilon(t, maturity, mean, 0.005)
	require.InEpsilon(t, cv, sd/mean, 0.05)
}
