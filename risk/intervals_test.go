package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func TestMSYIntervalsOfKnownCurves(t *testing.T) {
	draws := []srr.Draw{
		{Curve: srr.Constant{Recruits: 1}},
		{Curve: srr.Constant{Recruits: 3}},
		{Curve: srr.Ricker{A: 1}}, // a straight line has no MSY
	}
	r, err := risk.MSYIntervals(t.Context(), toy.Schedule(), draws, risk.IntervalOptions{})
	require.NoError(t, err)

	// Under any plateau that lasts, Fmsy is Fmax.
	require.InDelta(t, 0.502558, r.Fmsy.Distribution.P025, 1e-6)
	require.Equal(t, 1, r.MSY.Undefined)
}

func TestNSRIntervalForHerring(t *testing.T) {
	herring := conformance.Stock(t, "herNS")
	o := srr.BootstrapOptions{Resampling: srr.ResampleResiduals, Replicates: 200}
	resamples, err := srr.Bootstrap(t.Context(), pairsOf(t, herring), []srr.Model{srr.NSRModel{}}, o)
	require.NoError(t, err)
	s := scheduleOf(t, herring, stock.ScheduleOptions{})
	r, err := risk.MSYIntervals(t.Context(), s, resamples.Draws, risk.IntervalOptions{})
	require.NoError(t, err)

	// The report's estimate, on vectors at age that it does not print.
	const published = 0.40
	require.Less(t, r.Fmsy.Distribution.P025, published)
	require.Greater(t, r.Fmsy.Distribution.P975, published)
}
