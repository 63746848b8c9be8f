package risk_test

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

var hockey = srr.HockeyStick{Slope: 1, Breakpoint: 100}

func model(s perrecruit.Schedule, d srr.Draw) risk.Model {
	return risk.Model{Biology: []perrecruit.Schedule{s}, Recruitment: []srr.Draw{d}}
}

func noisy() risk.Model {
	return model(toy.Grown(1, 8, 0.2), srr.Draw{Curve: hockey, Sigma: 0.5, Rho: 0.3})
}

func TestNoNoiseGivesTheAnalyticEquilibrium(t *testing.T) {
	pairs := toy.Pairs(1, 40, srr.Ricker{A: 1, B: 0.003}, 0.2)
	curves := []srr.Curve{
		hockey, srr.HockeyStick{Slope: 0.25, Breakpoint: 100}, srr.Ricker{A: 1, B: 0.002}, srr.BevertonHolt{InverseSlope: 1, InverseAsymptote: 0.01},
		srr.Shepherd{Slope: 1, Threshold: 100, Gamma: 1.2}, srr.SmoothHockeyStick{Slope: 1, Breakpoint: 100, Gamma: 5},
		must.Get(srr.FitNSR(pairs, srr.NSROptions{})).Curve, must.Get(srr.FitKernel(pairs, srr.KernelOptions{})).Fit.Curve,
		toy.Func(func(s float64) float64 { return 10 * math.Sqrt(s) }),
	}
	for age := range 4 {
		for _, c := range curves {
			s := toy.Grown(age, 8, 0.2)
			if age%2 == 0 {
				s.FBeforeSpawning, s.MBeforeSpawning = slices.Repeat([]float64{0.6}, 8), slices.Repeat([]float64{0.4}, 8)
				s.Discards = perrecruit.Fleet{Selectivity: []float64{0.2, 0.1, 0, 0, 0, 0, 0, 0}, Weight: s.StockWeight}
			}
			msy := must.Get(refpoints.MSY(s, c))
			r := must.Get(risk.Scan(t.Context(), model(s, srr.Draw{Curve: c}), risk.ScanOptions{Replicates: 1, Blim: 1.2 * msy.SSB}))
			require.InEpsilonSlice(t, []float64{msy.F, msy.Yield, msy.SSB, must.Get(refpoints.Flim(s, c, 1.2*msy.SSB))},
				[]float64{r.Fmsy.Or(0), r.MSY.Or(0), r.Bmsy.Or(0), r.F50.Or(0)}, 2e-3, "age %d, %T", age, c)
			row := r.Grid[3]
			want := must.Get(refpoints.EquilibriumAt(s, c, row.F))
			require.InEpsilonSlice(t, []float64{want.SSB, want.Recruits, want.Landings, want.Catch, row.F},
				[]float64{row.SSB.Median, row.Recruits.Mean, row.Landings.P05, row.Catch.P95, row.RealisedF.Median}, 1e-9)
		}
	}
}

func TestLongLivedStockIsExactAndNoted(t *testing.T) {
	s := toy.Grown(1, 60, 0.03)
	rows, notes, err := risk.Simulate(t.Context(), model(s, srr.Draw{Curve: hockey}), risk.ScanOptions{F: []float64{0, 0.02}, Replicates: 1})
	require.NoError(t, err)
	require.InEpsilon(t, must.Get(refpoints.EquilibriumAt(s, hockey, 0.02)).SSB, rows[1].SSB.Median, 1e-9)
	require.True(t, notes.Has(fishref.NoteShortRun))
}

func TestNoiseHasItsStatedMoments(t *testing.T) {
	m := model(toy.Schedule(), srr.Draw{Curve: srr.Constant{Recruits: 1}, Sigma: 0.6, Rho: 0.8})
	o := risk.ScanOptions{F: []float64{0.2}, Replicates: 4000, Fcv: 0.3, Fphi: 0.6, Quantiles: []float64{1, 0.8413447}}
	row := must.First(risk.Simulate(t.Context(), m, o))[0]
	require.InEpsilon(t, math.Exp(1.8), row.Recruits.Extra[0], 1e-9)
	require.InEpsilon(t, 0.2*math.Exp(0.3/0.8), row.RealisedF.Extra[1], 0.01)
	m.Clip = fishref.Defined(0)
	require.InDelta(t, 1.197, must.First(risk.Simulate(t.Context(), m, o))[0].Recruits.Mean, 0.012)
	m.BiasCorrection = true
	require.InDelta(t, 1, must.First(risk.Simulate(t.Context(), m, o))[0].Recruits.Mean, 0.012)
	o.Trim = 0.49
	require.InDelta(t, math.Exp(-0.18), must.First(risk.Simulate(t.Context(), m, o))[0].Recruits.Mean, 0.012)

	o = risk.ScanOptions{F: []float64{0.2}, Replicates: 1, Years: 9000, KeepTrajectories: true}
	logs := stats.Logs(must.First(risk.Simulate(t.Context(), m, o))[0].Trajectories[0].Recruits)
	require.InDelta(t, 0.8, stat.Correlation(logs[1:], logs[:len(logs)-1], nil), 0.03)
}

func TestOtherErrorsReachTheScan(t *testing.T) {
	d := srr.Draw{Curve: srr.Constant{Recruits: 1}, Errors: srr.Spasmodic{Probability: 0.1, Factor: 11}}
	require.InDelta(t, 2, must.First(risk.Simulate(t.Context(), model(toy.Schedule(), d), risk.ScanOptions{F: []float64{0}}))[0].Recruits.Mean, 0.05)
}

func TestTriggerAndLagYearByYear(t *testing.T) {
	m := noisy()
	m.Recruitment[0].Errors, m.ExtraLag = srr.Resampled{Residuals: []float64{-1, 0}}, 2
	run := must.First(risk.Simulate(t.Context(), m, risk.ScanOptions{F: []float64{0.6}, Btrigger: 300, Replicates: 1, KeepTrajectories: true}))[0].Trajectories[0]
	for year := 3; year < 200; year++ {
		require.InEpsilon(t, 0.6*min(1, run.SSB[year]/300), run.F[year], 1e-12)
		require.InDelta(t, 0.5, math.Abs(math.Log(run.Recruits[year]/hockey.Recruitment(run.SSB[year-3]))+0.5), 1e-9)
	}
}

func TestSameSeedForAnyWorkersOrGrid(t *testing.T) {
	o := risk.ScanOptions{Replicates: 100, Seed: 9, Fcv: 0.2, Fphi: 0.4, Blim: 100, Btrigger: 140, SSBcv: 0.1}
	run := func(workers int) string {
		o.Workers = workers
		return string(must.Get(json.Marshal(must.Get(risk.Scan(t.Context(), noisy(), o)))))
	}
	require.Equal(t, run(1), run(2))
	require.Equal(t, run(1), run(7))
	row := must.Get(risk.Scan(t.Context(), noisy(), o)).Grid[13]
	o.F = []float64{row.F}
	require.Equal(t, row, must.First(risk.Simulate(t.Context(), noisy(), o))[0])
}

func TestShortAndCoarseGridsAreMended(t *testing.T) {
	o := risk.ScanOptions{F: solve.Linear(0, 1.2, 241), Blim: 100, Fcv: 0.2, Replicates: 300, Thresholds: []float64{200}, Risks: []float64{0.2}}
	fine := must.Get(risk.Scan(t.Context(), noisy(), o))
	for _, o.F = range [][]float64{{0, 0.02, 0.04}, solve.Linear(0, 1, 11), {0.9, 1}, {0.3}, nil} {
		r := must.Get(risk.Scan(t.Context(), noisy(), o))
		points := func(r risk.ScanResult) []float64 {
			return []float64{r.FmsyLower.Or(-1), r.FmsyUpper.Or(-1), r.F05.Or(-1), r.F50.Or(-1), r.AtRisk[1].F.Or(-1)}
		}
		require.InDeltaSlice(t, points(fine), points(r), 0.004, "%v", o.F)
		require.InDelta(t, fine.Fmsy.Or(0), r.Fmsy.Or(-1), 0.01, "%v", o.F)
	}
	// A simulation at the F that was found has the risk that was asked for.
	o.F = []float64{must.Get(fine.FAtRisk(200, 0.33))}
	require.InDelta(t, 0.33, must.First(risk.Simulate(t.Context(), noisy(), o))[0].Below[1].Probability, 0.003)
	require.InDelta(t, fine.FMeanYield.Or(0), fine.ReplicateOptimum.Median().Or(-1), 0.03)
	require.Less(t, fine.Fcrash05.Or(9), fine.Fcrash50.Or(0))
}

func TestPointsThatDoNotExist(t *testing.T) {
	m := noisy()
	r := must.Get(risk.Scan(t.Context(), m, risk.ScanOptions{Replicates: 50, Blim: 2 * must.Get(refpoints.B0(m.Biology[0], hockey))}))
	require.Contains(t, r.F05.Reason(), "even at F = 0")
	require.True(t, r.Fmsy.IsDefined())

	s := toy.Schedule()
	s.Landings.Weight = []float64{1, 1, 1}
	r = must.Get(risk.Scan(t.Context(), model(s, srr.Draw{Curve: srr.Constant{Recruits: 1}}), risk.ScanOptions{Replicates: 1}))
	require.Contains(t, r.Fmsy.Reason(), "no peak")

	_, err := risk.Scan(t.Context(), model(s, srr.Draw{Curve: srr.Ricker{A: 2}}), risk.ScanOptions{})
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

func TestRefusalsAndCancellation(t *testing.T) {
	_, err := risk.Scan(t.Context(), noisy(), risk.ScanOptions{Replicates: 5_000_000})
	require.ErrorIs(t, err, fishref.ErrTooLarge)
	ctx, cancel := context.WithCancel(t.Context())
	_, err = risk.Scan(ctx, noisy(), risk.ScanOptions{Progress: func(int, int) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
}

func TestYearLoopDoesNotAllocate(t *testing.T) {
	allocations := func(years int) float64 {
		return testing.AllocsPerRun(5, func() {
			must.First(risk.Simulate(t.Context(), noisy(), risk.ScanOptions{F: []float64{0.2}, Btrigger: 100, Replicates: 2, Years: years, Workers: 1}))
		})
	}
	require.InDelta(t, allocations(100), allocations(5000), 30)
}
