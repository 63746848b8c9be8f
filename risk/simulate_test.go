package risk_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestLongLivedStockIsExactAndNoted(t *testing.T) {
	s := toy.Grown(1, 60, 0.03)
	o := risk.ScanOptions{F: []float64{0, 0.02}, Replicates: 1}
	rows, notes, err := risk.Simulate(t.Context(), model(s, srr.Draw{Curve: hockey}), o)
	require.NoError(t, err)
	require.InEpsilon(t, equilibriumAt(t, s, hockey, 0.02).SSB, rows[1].SSB.Median, 1e-9)
	require.True(t, notes.Has(fishref.NoteShortRun))
}

func TestNoiseHasItsStatedMoments(t *testing.T) {
	const (
		sigma = 0.6
		rho   = 0.8
		// oneSDAbove is the normal probability below one standard deviation.
		oneSDAbove = 0.8413447
	)
	clipped := model(toy.Schedule(), srr.Draw{Curve: srr.Constant{Recruits: 1}, Sigma: sigma, Rho: rho})
	unclipped := clipped
	unclipped.Clip = fishref.Defined(0)
	corrected := unclipped
	corrected.BiasCorrection = true
	options := risk.ScanOptions{
		F:          []float64{0.2},
		Replicates: 4000,
		Fcv:        0.3,
		Fphi:       0.6,
		Quantiles:  []float64{1, oneSDAbove},
	}

	t.Run("recruitment is clipped at three sigmas", func(t *testing.T) {
		row := simulateRow(t, clipped, options)
		require.InEpsilon(t, math.Exp(3*sigma), row.Recruits.Extra[0], 1e-9)
	})
	t.Run("Fcv is that of the innovations", func(t *testing.T) {
		row := simulateRow(t, clipped, options)
		marginalSD := 0.3 / math.Sqrt(1-0.6*0.6)
		require.InEpsilon(t, 0.2*math.Exp(marginalSD), row.RealisedF.Extra[1], 0.01)
	})
	t.Run("the mean is lognormal", func(t *testing.T) {
		row := simulateRow(t, unclipped, options)
		require.InDelta(t, math.Exp(sigma*sigma/2), row.Recruits.Mean, 0.012)
	})
	t.Run("bias correction makes the curve the mean", func(t *testing.T) {
		row := simulateRow(t, corrected, options)
		require.InDelta(t, 1, row.Recruits.Mean, 0.012)
	})
	t.Run("a heavy trim leaves the median", func(t *testing.T) {
		o := options
		o.Trim = 0.49
		row := simulateRow(t, corrected, o)
		require.InDelta(t, math.Exp(-sigma*sigma/2), row.Recruits.Mean, 0.012)
	})
	t.Run("log recruitment is autocorrelated", func(t *testing.T) {
		o := risk.ScanOptions{F: []float64{0.2}, Replicates: 1, Years: 9000, KeepTrajectories: true}
		logs := stats.Logs(simulateRow(t, corrected, o).Trajectories[0].Recruits)
		require.InDelta(t, rho, stat.Correlation(logs[1:], logs[:len(logs)-1], nil), 0.03)
	})
}

func TestOtherErrorsReachTheScan(t *testing.T) {
	d := srr.Draw{Curve: srr.Constant{Recruits: 1}, Errors: srr.Spasmodic{Probability: 0.1, Factor: 11}}
	row := simulateRow(t, model(toy.Schedule(), d), risk.ScanOptions{F: []float64{0}})
	require.InDelta(t, 0.9*1+0.1*11, row.Recruits.Mean, 0.05)
}

func TestTriggerAndLagYearByYear(t *testing.T) {
	const lag = 3 // the first age is 1
	m := noisy()
	m.ExtraLag = 2
	m.Recruitment[0].Errors = srr.Resampled{Residuals: []float64{-1, 0}}
	o := risk.ScanOptions{F: []float64{0.6}, Btrigger: 300, Replicates: 1, KeepTrajectories: true}
	run := simulateRow(t, m, o).Trajectories[0]
	for year := lag; year < 200; year++ {
		require.InEpsilon(t, 0.6*min(1, run.SSB[year]/300), run.F[year], 1e-12, "F in year %d", year)

		// Both of the residuals are 0.5 away from -0.5.
		residual := math.Log(run.Recruits[year] / hockey.Recruitment(run.SSB[year-lag]))
		require.InDelta(t, 0.5, math.Abs(residual+0.5), 1e-9, "recruits in year %d", year)
	}
}

func TestTriggerSeesSSBWithItsOwnError(t *testing.T) {
	// SSB stays far below the trigger, so F / SSB shows the error of each year.
	o := risk.ScanOptions{
		F:                []float64{0.5},
		Btrigger:         1000,
		SSBcv:            0.3,
		Replicates:       1,
		Years:            5000,
		KeepTrajectories: true,
	}
	m := model(toy.Schedule(), srr.Draw{Curve: srr.Constant{Recruits: 1}})
	run := simulateRow(t, m, o).Trajectories[0]

	logErrors := make([]float64, o.Years)
	for year, f := range run.F {
		perceived := f / o.F[0] * o.Btrigger
		logErrors[year] = math.Log(perceived / run.SSB[year])
	}
	mean, sd := stat.MeanStdDev(logErrors, nil)
	require.InDelta(t, 0, mean, 0.015)
	require.InDelta(t, o.SSBcv, sd, 0.015)
}

func TestYearLoopDoesNotAllocate(t *testing.T) {
	allocations := func(years int) float64 {
		o := risk.ScanOptions{F: []float64{0.2}, Btrigger: 100, Replicates: 2, Years: years, Workers: 1}
		return testing.AllocsPerRun(5, func() { simulateRow(t, noisy(), o) })
	}
	require.InDelta(t, allocations(100), allocations(5000), 30)
}
