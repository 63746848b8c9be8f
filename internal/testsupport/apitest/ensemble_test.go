package apitest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func ensembleFunctions() []listed {
	return []listed{
		{stock.OpenIterations, root + "/testdata/taf"},
		{stock.PoolIterations, []stock.Entry{{Stock: toy.Steady(1)}, {Stock: toy.Steady(2)}}},
		{stock.ReadIterations, text("slot,age,year,iter,data\nm,1,2001,1,0.2\nm,1,2001,2,0.3\n")},
		{refpoints.ByYear}, {refpoints.DynamicB0},
		{risk.Ensemble},
		{report.Kobe}, {report.EnsembleHistory}, {report.Drift}, {report.DynamicB0},
	}
}

func ensembleFixtures(t *testing.T) []any {
	t.Helper()
	curve := srr.HockeyStick{Slope: 1, Breakpoint: 150}
	years, _, err := toy.Varied().Yearly(stock.ScheduleOptions{Years: fishref.Range{First: 2001, Last: 2005}})
	require.NoError(t, err)
	yearlyOptions := refpoints.YearlyOptions{
		HoldBiology:     fishref.Range{First: 2002, Last: 2003},
		HoldSelectivity: fishref.Range{First: 2002, Last: 2003},
	}
	yearly, err := refpoints.ByYear(years, curve, yearlyOptions)
	require.NoError(t, err)
	dynamic, err := refpoints.DynamicB0(years, curve, refpoints.DynamicOptions{})
	require.NoError(t, err)

	member := func(ssb float64) risk.Member {
		return risk.Member{
			SSB:      fishref.NewSeries(2001, []float64{ssb, 2 * ssb}),
			F:        fishref.NewSeries(2001, []float64{0.4, 0.2}),
			Schedule: toy.Schedule(),
			Curve:    curve,
		}
	}
	members := []risk.Member{member(100), member(300)}
	options := risk.EnsembleOptions{Weights: []float64{1, 2}}
	ensemble, err := risk.Ensemble(t.Context(), members, options)
	require.NoError(t, err)
	return []any{
		years, yearlyOptions, []refpoints.Yearly{yearly},
		refpoints.DynamicOptions{}, dynamic,
		members, options, ensemble,
	}
}
