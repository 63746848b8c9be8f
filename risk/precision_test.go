package risk_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// annual is a stock that is fished for a year and then spawns once. Its SSB is
// 100 exp(-F - 0.2) times a lognormal error, anew in each year.
func annual(sigma float64) risk.Model {
	s := perrecruit.Schedule{
		FirstAge:    1,
		Fbar:        fishref.Range{First: 1, Last: 2},
		M:           []float64{0.2, 0.2},
		Maturity:    []float64{0, 1},
		StockWeight: []float64{1, 1},
		Landings:    perrecruit.Fleet{Selectivity: []float64{1, 1}, Weight: []float64{1, 1}},
	}
	return model(s, srr.Draw{Curve: srr.Constant{Recruits: 100}, Sigma: sigma})
}

// short keeps a run quick. These stocks forget their start within a few years.
func short(o risk.ScanOptions) risk.ScanOptions {
	o.Years = 30
	o.KeptYears = 10
	return o
}

// A quantile of n independent normal values has the error sqrt(p (1 - p) / n) over the density.
func TestErrorsAgainstTheirClosedForms(t *testing.T) {
	const sigma, blim, z95 = 0.4, 20, 1.6448536
	for _, replicates := range []int{1000, 8000} { // one batch, and several
		o := short(risk.ScanOptions{Blim: blim, Replicates: replicates, RowErrors: true})
		r := scan(t, annual(sigma), o)
		quantileError := func(p, z float64) float64 {
			density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
			return sigma * math.Sqrt(p*(1-p)/float64(replicates*o.KeptYears)) / density
		}
		const errorOfError = 0.3
		require.InEpsilon(t, quantileError(0.05, z95), defined(t, r.MCErrors.F05.SE), errorOfError)
		require.InEpsilon(t, quantileError(0.5, 0), defined(t, r.MCErrors.F50.SE), errorOfError)
		unfished := r.Grid[0]
		require.InEpsilon(t, quantileError(0.05, z95), defined(t, unfished.MCErrors.SSBP05.SE)/unfished.SSB.P05,
			errorOfError)
	}
}

func resampled(t *testing.T, draws int, seed uint64) (risk.Model, srr.Ensemble) {
	t.Helper()
	pairs := toy.Pairs(1, 15, hockey, 0.5)
	e, err := srr.Bootstrap(t.Context(), pairs, nil, srr.BootstrapOptions{Replicates: draws, Seed: seed})
	require.NoError(t, err)
	return risk.Model{Biology: noisy().Biology, Recruitment: e.Draws}, e
}

func TestTheStatedErrorIsTheSpreadOverSeeds(t *testing.T) {
	const seeds, replicates = 40, 200
	cases := []struct {
		name  string
		draws int
	}{
		{name: "a draw for each replicate", draws: replicates},
		{name: "draws that are dealt again", draws: replicates / 4},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			var scans []risk.ScanResult
			for seed := range uint64(seeds) {
				m, _ := resampled(t, c.draws, seed)
				o := risk.ScanOptions{Blim: 60, Fcv: 0.2, Replicates: replicates, Years: 60, KeptYears: 20, Seed: seed}
				scans = append(scans, scan(t, m, o))
			}
			requireTrue := func(name string, point func(risk.ScanResult) (fishref.Value, risk.MCError)) {
				var values, variances []float64
				for _, r := range scans {
					value, mcError := point(r)
					values = append(values, defined(t, value))
					variances = append(variances, math.Pow(defined(t, mcError.SE), 2))
				}
				ratio := math.Sqrt(stat.Mean(variances, nil)) / stat.StdDev(values, nil)
				require.InDelta(t, 0, math.Log(ratio), math.Log(1.5), "%s: %.2f", name, ratio)
			}
			requireTrue("Fmsy", func(r risk.ScanResult) (fishref.Value, risk.MCError) { return r.Fmsy, r.MCErrors.Fmsy })
			requireTrue("MSY", func(r risk.ScanResult) (fishref.Value, risk.MCError) { return r.MSY, r.MCErrors.MSY })
			requireTrue("F05", func(r risk.ScanResult) (fishref.Value, risk.MCError) { return r.F05, r.MCErrors.F05 })
		})
	}
}

func TestPrecisionClosesOnTheTruth(t *testing.T) {
	const sigma, blim, precision, z95 = 0.4, 20, 0.002, 1.6448536
	o := short(risk.ScanOptions{Blim: blim, Replicates: 100, Precision: precision})
	o.PrecisionOf = []risk.PointName{risk.PointF05}
	r := scan(t, annual(sigma), o)

	truth := math.Log(100.0/blim) - 0.2 - z95*sigma
	require.InEpsilon(t, truth, defined(t, r.F05), 3*precision)
	require.LessOrEqual(t, defined(t, r.MCErrors.F05.SE), precision*defined(t, r.F05))
	require.Greater(t, defined(t, r.MCErrors.F50.SE), precision*defined(t, r.F50), "it was not asked for")
	require.False(t, r.Notes.Has(fishref.NoteImprecise))
}

// With constant recruitment and no error in F, median yield peaks where yield per recruit does.
func TestPrecisionFindsThePeakAndItsRange(t *testing.T) {
	const precision = 0.004
	exact := scan(t, model(toy.Schedule(), srr.Draw{Curve: srr.Constant{Recruits: 100}}), risk.ScanOptions{Replicates: 1})
	m := model(toy.Schedule(), srr.Draw{Curve: srr.Constant{Recruits: 100}, Sigma: 0.05})
	r := scan(t, m, short(risk.ScanOptions{Replicates: 8, Precision: precision, Seed: 1}))
	require.GreaterOrEqual(t, r.Settings.Replicates, 100, "too few are no start")
	require.InEpsilon(t, defined(t, exact.Fmsy), defined(t, r.Fmsy), 3*precision)
	require.InEpsilon(t, defined(t, exact.FmsyLower), defined(t, r.FmsyLower), 3*precision)
	require.InEpsilon(t, defined(t, exact.FmsyUpper), defined(t, r.FmsyUpper), 3*precision)
}

func TestTheErrorOfTheDrawsNeedsMoreOfThem(t *testing.T) {
	m, ensemble := resampled(t, 50, 1)
	o := short(risk.ScanOptions{Replicates: 50, Precision: 0.005, PrecisionOf: []risk.PointName{risk.PointMSY}})
	require.True(t, scan(t, m, o).Notes.Has(fishref.NoteImprecise))

	m.MoreRecruitment = ensemble.More
	require.False(t, scan(t, m, o).Notes.Has(fishref.NoteImprecise))
}

func TestMoreRecruitmentContinuesTheBootstrap(t *testing.T) {
	o := short(risk.ScanOptions{F: []float64{0.3}, Replicates: 300})
	whole, _ := resampled(t, 300, 1)
	part, ensemble := resampled(t, 70, 1)
	part.MoreRecruitment = ensemble.More
	require.Equal(t, simulateRow(t, whole, o), simulateRow(t, part, o))

	part.MoreRecruitment = func(context.Context, int, int) ([]srr.Draw, error) { return nil, nil }
	_, _, err := risk.Simulate(t.Context(), part, o)
	require.ErrorContains(t, err, "gave 0 draws")
}

func TestALargeRunIsSummarisedAsItGoes(t *testing.T) {
	o := risk.ScanOptions{
		F:                []float64{0.2, 2}, // the second collapses
		Replicates:       1300,
		Fcv:              0.2,
		Blim:             100,
		KeepTrajectories: true,
		Workers:          1,
	}
	rows, _, err := risk.Simulate(t.Context(), noisy(), o)
	require.NoError(t, err)
	for _, row := range rows {
		var ssb, fs []float64
		for _, run := range row.Trajectories {
			ssb = append(ssb, run.SSB[150:]...)
			fs = append(fs, run.F[150:]...)
		}
		require.InEpsilon(t, stats.Mean(ssb), row.SSB.Mean, 1e-12)
		require.InEpsilon(t, stats.Quantile(ssb, 0.025), row.SSB.P025, 0.0005)
		require.InEpsilon(t, stats.Median(ssb), row.SSB.Median, 0.0005)
		require.InEpsilon(t, stats.Quantile(fs, 0.95), row.RealisedF.P95, 0.0005)
		require.InDelta(t, stats.ShareBelow(ssb, o.Blim), row.Below[0].Probability, 1e-12)
	}

	o.Workers = 5
	again, _, err := risk.Simulate(t.Context(), noisy(), o)
	require.NoError(t, err)
	require.Equal(t, rows[1].Landings, again[1].Landings)
}
