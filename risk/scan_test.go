package risk_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestNoNoiseGivesTheAnalyticEquilibrium(t *testing.T) {
	pairs := toy.Pairs(1, 40, srr.Ricker{A: 1, B: 0.003}, 0.2)
	nsr, err := srr.FitNSR(pairs, srr.NSROptions{})
	require.NoError(t, err)
	kernel, err := srr.FitKernel(pairs, srr.KernelOptions{})
	require.NoError(t, err)

	cases := []struct {
		name  string
		curve srr.Curve
	}{
		{name: "hockey stick", curve: hockey},
		{name: "shallow hockey stick", curve: srr.HockeyStick{Slope: 0.25, Breakpoint: 100}},
		{name: "Ricker", curve: ricker},
		{name: "Beverton-Holt", curve: srr.BevertonHolt{InverseSlope: 1, InverseAsymptote: 0.01}},
		{name: "Shepherd", curve: srr.Shepherd{Slope: 1, Threshold: 100, Gamma: 1.2}},
		{name: "smooth hockey stick", curve: srr.SmoothHockeyStick{Slope: 1, Breakpoint: 100, Gamma: 5}},
		{name: "NSR", curve: nsr.Curve},
		{name: "kernel", curve: kernel.Fit.Curve},
		{name: "a user's own", curve: toy.Func(func(ssb float64) float64 { return 10 * math.Sqrt(ssb) })},
	}
	for firstAge := range 4 {
		s := toy.Grown(firstAge, 8, 0.2)
		if firstAge%2 == 0 {
			s.FBeforeSpawning = slices.Repeat([]float64{0.6}, 8)
			s.MBeforeSpawning = slices.Repeat([]float64{0.4}, 8)
			s.Discards = perrecruit.Fleet{Selectivity: []float64{0.2, 0.1, 0, 0, 0, 0, 0, 0}, Weight: s.StockWeight}
		}
		for _, c := range cases {
			t.Run(fmt.Sprintf("%s from age %d", c.name, firstAge), func(t *testing.T) {
				requireAnalyticScan(t, s, c.curve)
			})
		}
	}
}

func requireAnalyticScan(t *testing.T, s perrecruit.Schedule, c srr.Curve) {
	t.Helper()
	msy, err := refpoints.MSY(s, c)
	require.NoError(t, err)
	blim := 1.2 * msy.SSB
	flim, err := refpoints.Flim(s, c, blim)
	require.NoError(t, err)

	r := scan(t, model(s, srr.Draw{Curve: c}), risk.ScanOptions{Replicates: 1, Blim: blim})
	require.InEpsilon(t, msy.F, defined(t, r.Fmsy), 2e-3, "Fmsy")
	require.InEpsilon(t, msy.Yield, defined(t, r.MSY), 2e-3, "MSY")
	require.InEpsilon(t, msy.SSB, defined(t, r.Bmsy), 2e-3, "Bmsy")
	require.InEpsilon(t, flim, defined(t, r.F50), 2e-3, "F50")

	row := r.Grid[3]
	want := equilibriumAt(t, s, c, row.F)
	require.InEpsilon(t, want.SSB, row.SSB.Median, 1e-9, "SSB")
	require.InEpsilon(t, want.Recruits, row.Recruits.Mean, 1e-9, "recruits")
	require.InEpsilon(t, want.Landings, row.Landings.P05, 1e-9, "landings")
	require.InEpsilon(t, want.Catch, row.Catch.P95, 1e-9, "catch")
	require.InEpsilon(t, row.F, row.RealisedF.Median, 1e-9, "realised F")
}

func TestFmsyRangeEndsAt95PercentOfMSY(t *testing.T) {
	s := toy.Grown(1, 8, 0.2)
	msy, err := refpoints.MSY(s, ricker)
	require.NoError(t, err)

	r := scan(t, model(s, srr.Draw{Curve: ricker}), risk.ScanOptions{Replicates: 1})
	lower := defined(t, r.FmsyLower)
	upper := defined(t, r.FmsyUpper)
	require.Less(t, lower, msy.F)
	require.Greater(t, upper, msy.F)
	require.InEpsilon(t, 0.95*msy.Yield, equilibriumAt(t, s, ricker, lower).Yield, 1e-3)
	require.InEpsilon(t, 0.95*msy.Yield, equilibriumAt(t, s, ricker, upper).Yield, 1e-3)
}

func TestFcrashLeaves5PercentOfThePeakCatch(t *testing.T) {
	o := risk.ScanOptions{Replicates: 300}
	r := scan(t, noisy(), o)
	cases := []struct {
		name   string
		fcrash fishref.Value
		catch  func(risk.Row) float64
	}{
		{name: "5th percentile", fcrash: r.Fcrash05, catch: func(row risk.Row) float64 { return row.Catch.P05 }},
		{name: "median", fcrash: r.Fcrash50, catch: func(row risk.Row) float64 { return row.Catch.Median }},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			peak := slices.Max(stats.Map(r.Rows(), c.catch))
			o.F = []float64{defined(t, c.fcrash)}
			require.InDelta(t, 0.05, c.catch(simulateRow(t, noisy(), o))/peak, 0.01)
		})
	}
}

func TestSameSeedForAnyWorkersOrGrid(t *testing.T) {
	options := risk.ScanOptions{Replicates: 100, Seed: 9, Fcv: 0.2, Fphi: 0.4, Blim: 100, Btrigger: 140, SSBcv: 0.1}
	options.Workers = 1
	want := scan(t, noisy(), options)
	wantJSON, err := json.Marshal(want)
	require.NoError(t, err)

	for _, workers := range []int{2, 7} {
		t.Run(fmt.Sprint(workers, " workers"), func(t *testing.T) {
			o := options
			o.Workers = workers
			gotJSON, err := json.Marshal(scan(t, noisy(), o))
			require.NoError(t, err)
			require.Equal(t, string(wantJSON), string(gotJSON))
		})
	}
	t.Run("one F alone", func(t *testing.T) {
		row := want.Grid[13]
		o := options
		o.Workers = 7
		o.F = []float64{row.F}
		require.Equal(t, row, simulateRow(t, noisy(), o))
	})
}

func optionsOnGrid(grid []float64) risk.ScanOptions {
	return risk.ScanOptions{
		F:          grid,
		Blim:       100,
		Fcv:        0.2,
		Replicates: 300,
		Thresholds: []float64{200},
		Risks:      []float64{0.2},
	}
}

func TestShortAndCoarseGridsAreMended(t *testing.T) {
	fine := scan(t, noisy(), optionsOnGrid(solve.Linear(0, 1.2, 241)))
	cases := []struct {
		name string
		grid []float64
	}{
		{name: "short", grid: []float64{0, 0.02, 0.04}},
		{name: "coarse", grid: solve.Linear(0, 1, 11)},
		{name: "past the crash", grid: []float64{0.9, 1}},
		{name: "one value", grid: []float64{0.3}},
		{name: "default"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			r := scan(t, noisy(), optionsOnGrid(c.grid))
			require.InDelta(t, defined(t, fine.Fmsy), defined(t, r.Fmsy), 0.01)
			require.InDelta(t, defined(t, fine.FmsyLower), defined(t, r.FmsyLower), 0.004)
			require.InDelta(t, defined(t, fine.FmsyUpper), defined(t, r.FmsyUpper), 0.004)
			require.InDelta(t, defined(t, fine.F05), defined(t, r.F05), 0.004)
			require.InDelta(t, defined(t, fine.F50), defined(t, r.F50), 0.004)
			require.InDelta(t, defined(t, fine.AtRisk[1].F), defined(t, r.AtRisk[1].F), 0.004)
		})
	}
}

func TestPointsOfAFineGridAgree(t *testing.T) {
	fine := scan(t, noisy(), optionsOnGrid(solve.Linear(0, 1.2, 241)))
	t.Run("the F that was found has the risk that was asked for", func(t *testing.T) {
		f, err := fine.FAtRisk(200, 0.33)
		require.NoError(t, err)
		row := simulateRow(t, noisy(), optionsOnGrid([]float64{f}))
		require.InDelta(t, 0.33, row.Below[1].Probability, 0.003)
	})
	t.Run("the replicates' optima lie about the peak of the mean", func(t *testing.T) {
		require.InDelta(t, defined(t, fine.FMeanYield), defined(t, fine.ReplicateOptimum.Median()), 0.03)
	})
	t.Run("low catches crash before the median", func(t *testing.T) {
		require.Less(t, defined(t, fine.Fcrash05), defined(t, fine.Fcrash50))
	})
}

func TestPointsThatDoNotExist(t *testing.T) {
	noGrowth := toy.Schedule()
	noGrowth.Landings.Weight = []float64{1, 1, 1}

	t.Run("Blim above the unfished stock", func(t *testing.T) {
		m := noisy()
		b0, err := refpoints.B0(m.Biology[0], hockey)
		require.NoError(t, err)
		r := scan(t, m, risk.ScanOptions{Replicates: 50, Blim: 2 * b0})
		require.Contains(t, r.F05.Reason(), "even at F = 0")
		require.True(t, r.Fmsy.IsDefined())
	})
	t.Run("yield that rises for ever", func(t *testing.T) {
		m := model(noGrowth, srr.Draw{Curve: srr.Constant{Recruits: 1}})
		r := scan(t, m, risk.ScanOptions{Replicates: 1})
		require.Contains(t, r.Fmsy.Reason(), "no peak")
	})
	t.Run("recruitment with no limit", func(t *testing.T) {
		m := model(noGrowth, srr.Draw{Curve: srr.Ricker{A: 2}})
		_, err := risk.Scan(t.Context(), m, risk.ScanOptions{})
		require.ErrorIs(t, err, fishref.ErrUndefined)
	})
}

func TestScanThatIsTooLargeIsRefused(t *testing.T) {
	_, err := risk.Scan(t.Context(), noisy(), risk.ScanOptions{Replicates: 5_000_000, KeepTrajectories: true})
	require.ErrorIs(t, err, fishref.ErrTooLarge)
}

func TestScanStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := risk.Scan(ctx, noisy(), risk.ScanOptions{Progress: func(int, int) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
}
