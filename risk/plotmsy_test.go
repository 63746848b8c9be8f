package risk_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func TestPublishedPlotMSY(t *testing.T) {
	cod := sample.Cod()
	s, d := must.First(cod.Schedule(stock.ScheduleOptions{})), must.First(cod.Pairs(stock.PairOptions{}))
	o := risk.PlotMSYOptions{CV: cod.CV, Blim: 70, Seed: 1}
	r := must.Get(risk.PlotMSY(t.Context(), s, d, o))
	t.Logf("Fmsy %v; F at 5%% risk %v", r.Weighted.Fmsy.Median(), r.Weighted.F05)
	require.InDelta(t, 0.24, r.Weighted.Fmsy.Median().Or(0), 0.04)
	require.InDelta(t, 0.69, r.Weighted.F05.Or(0), 0.04)
	require.InDelta(t, 0.05, stats.Interpolate(r.F, r.Weighted.BelowBlim, r.Weighted.F05.Or(0)), 0.01)

	o.Weights, o.Replicates = []float64{2, 0, 0}, 100
	r = must.Get(risk.PlotMSY(t.Context(), s, d, o))
	require.InDelta(t, r.Models[0].Fmsy.Median().Or(0), r.Weighted.Fmsy.Median().Or(1), 1e-12)
}

func TestPerRecruitOnlyCarriesTheCVOfM(t *testing.T) {
	// With one age and no growth, F0.1 is (sqrt(10) - 1) M.
	s := toy.Schedule()
	s.Fbar.Last, s.M, s.Maturity, s.StockWeight, s.Landings = 1, s.M[:1], []float64{1}, []float64{1}, perrecruit.Fleet{Selectivity: []float64{1}, Weight: []float64{1}}
	r := must.Get(risk.PlotMSY(t.Context(), s, srr.Data{}, risk.PlotMSYOptions{PerRecruitOnly: true, Replicates: 4000, CV: perrecruit.CV{M: []float64{0.1}}}))
	require.InEpsilon(t, (math.Sqrt(10)-1)*0.2*(1+0.1645), r.PerRecruit.F01.Distribution.P95, 0.01)
	require.Equal(t, 4000, r.PerRecruit.Fmax.Undefined)
	require.False(t, r.PerRecruit.Fmax.Median().IsDefined())
}

func TestMSYIntervalsAndFlossOfAKnownCurve(t *testing.T) {
	// Under any plateau that lasts, Fmsy is Fmax.
	p := must.Get(risk.MSYIntervals(t.Context(), toy.Schedule(), []srr.Draw{{Curve: srr.Constant{Recruits: 1}}, {Curve: srr.Constant{Recruits: 3}}, {Curve: srr.Ricker{A: 1}}}, risk.IntervalOptions{}))
	require.InDelta(t, 0.502558, p.Fmsy.Distribution.P025, 1e-6)
	require.Equal(t, 1, p.MSY.Undefined)

	// A straight line of slope 1/SPR(0.3) has Floss 0.3.
	d := toy.Pairs(1, 80, srr.Ricker{A: 1 / 4.017952}, 0.2)
	r := must.Get(risk.Floss(t.Context(), toy.Schedule(), d, risk.FlossOptions{Model: srr.HockeyStickModel{Breakpoint: 1e6}}))
	require.InDelta(t, 0.3, r.Floss.Or(0), 0.03)
	require.InEpsilon(t, 2*1.645*0.2/math.Sqrt(80), math.Log(r.GlossDraws.Distribution.P95/r.GlossDraws.Distribution.P05), 0.2)
	require.InDelta(t, 0.1, stats.ShareBelow(r.FlossDraws.Draws, r.Flpg.Or(0)), 0.002)
}

func TestNSRIntervalForHerring(t *testing.T) {
	her := conformance.Stock(t, "herNS")
	e := must.Get(srr.Bootstrap(t.Context(), must.First(her.Pairs(stock.PairOptions{})), []srr.Model{srr.NSRModel{}},
		srr.BootstrapOptions{Resampling: srr.ResampleResiduals, Replicates: 200}))
	p := must.Get(risk.MSYIntervals(t.Context(), must.First(her.Schedule(stock.ScheduleOptions{})), e.Draws, risk.IntervalOptions{}))
	// The report's estimate, on vectors at age that it does not print.
	require.Less(t, p.Fmsy.Distribution.P025, 0.40)
	require.Greater(t, p.Fmsy.Distribution.P975, 0.40)
}

func TestAverseF(t *testing.T) {
	o := risk.AverseOptions{Replicates: 200}
	plain := must.Get(risk.AverseF(t.Context(), noisy(), 150, o))
	scan := must.Get(risk.Scan(t.Context(), noisy(), risk.ScanOptions{Replicates: 200, Blim: 150}))
	require.InDelta(t, scan.F05.Or(0), plain, 0.003)
	// A lasting bias only rescales F and the threshold.
	o.FRatios, o.SSBRatios = []float64{1.25}, []float64{2}
	require.InDelta(t, plain/1.25, must.Get(risk.AverseF(t.Context(), noisy(), 300, o)), 1e-9)
	o.FRatios, o.SSBRatios = []float64{0.7, 1, 1.4}, nil
	require.Less(t, must.Get(risk.AverseF(t.Context(), noisy(), 150, o)), 0.9*plain)
}
