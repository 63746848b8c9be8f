package risk_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func plotMSYOfCod(t *testing.T, o risk.PlotMSYOptions) risk.PlotMSYResult {
	t.Helper()
	cod := sample.Cod()
	o.CV = cod.CV
	r, err := risk.PlotMSY(t.Context(), scheduleOf(t, cod, stock.ScheduleOptions{}), pairsOf(t, cod), o)
	require.NoError(t, err)
	return r
}

func TestPublishedPlotMSY(t *testing.T) {
	r := plotMSYOfCod(t, risk.PlotMSYOptions{Blim: 70, Seed: 1})
	fmsy := defined(t, r.Weighted.Fmsy.Median())
	f05 := defined(t, r.Weighted.F05)
	t.Logf("Fmsy %g; F at 5%% risk %g", fmsy, f05)
	require.InDelta(t, 0.24, fmsy, 0.04)
	require.InDelta(t, 0.69, f05, 0.04)
	require.InDelta(t, 0.05, stats.Interpolate(r.F, r.Weighted.BelowBlim, f05), 0.01)
}

func TestAllTheWeightOnOneModelGivesThatModel(t *testing.T) {
	r := plotMSYOfCod(t, risk.PlotMSYOptions{Blim: 70, Seed: 1, Weights: []float64{2, 0, 0}, Replicates: 100})
	require.InDelta(t, defined(t, r.Models[0].Fmsy.Median()), defined(t, r.Weighted.Fmsy.Median()), 1e-12)
}

func TestPerRecruitOnlyCarriesTheCVOfM(t *testing.T) {
	const (
		m  = 0.2
		cv = 0.1
	)
	s := perrecruit.Schedule{
		FirstAge:    1,
		PlusGroup:   true,
		Fbar:        fishref.Range{First: 1, Last: 1},
		M:           []float64{m},
		Maturity:    []float64{1},
		StockWeight: []float64{1},
		Landings:    perrecruit.Fleet{Selectivity: []float64{1}, Weight: []float64{1}},
	}
	o := risk.PlotMSYOptions{PerRecruitOnly: true, Replicates: 4000, CV: perrecruit.CV{M: []float64{cv}}}
	r, err := risk.PlotMSY(t.Context(), s, srr.Data{}, o)
	require.NoError(t, err)

	// With one age and no growth, F0.1 is (sqrt(10) - 1) M, and there is no Fmax.
	highM := m * (1 + 1.645*cv)
	require.InEpsilon(t, (math.Sqrt(10)-1)*highM, r.PerRecruit.F01.Distribution.P95, 0.01)
	require.Equal(t, 4000, r.PerRecruit.Fmax.Undefined)
	require.False(t, r.PerRecruit.Fmax.Median().IsDefined())
}
