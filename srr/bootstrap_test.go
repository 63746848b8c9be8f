package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// own hides a model's type, as a user's wrapper would.
type own struct{ srr.Model }

func TestBootstrapOfOwnModelsEqualsOurs(t *testing.T) {
	o := srr.BootstrapOptions{Replicates: 200, Seed: 3}
	ours := must.Get(srr.Bootstrap(t.Context(), sample.SaithePairs(), nil, o))
	theirs := must.Get(srr.Bootstrap(t.Context(), sample.SaithePairs(), stats.Map(srr.DefaultModels(), func(m srr.Model) srr.Model { return own{m} }), o))
	require.Equal(t, ours.Shares, theirs.Shares)
	for i, d := range ours.Draws {
		require.InEpsilon(t, d.Curve.Recruitment(2e5), theirs.Draws[i].Curve.Recruitment(2e5), 1e-5)
		require.InDeltaSlice(t, []float64{d.Sigma, d.Rho}, []float64{theirs.Draws[i].Sigma, theirs.Draws[i].Rho}, 1e-5)
	}
}

func TestBootstrapIgnoresWorkers(t *testing.T) {
	run := func(workers int) []srr.Draw {
		return must.Get(srr.Bootstrap(t.Context(), sample.CodPairs(), nil, srr.BootstrapOptions{Replicates: 300, Seed: 1, Workers: workers})).Draws
	}
	require.Equal(t, run(1), run(2))
	require.Equal(t, run(1), run(7))
}

func TestBootstrapGivesTheStandardErrorOfAMean(t *testing.T) {
	d := toy.Pairs(5, 60, srr.Constant{Recruits: 10}, 0.5)
	spread := func(how srr.Resampling) float64 {
		e := must.Get(srr.Bootstrap(t.Context(), d, []srr.Model{srr.ConstantModel{}}, srr.BootstrapOptions{Replicates: 3000, Resampling: how}))
		return stat.StdDev(stats.Map(e.Draws, func(d srr.Draw) float64 { return math.Log(d.Curve.Recruitment(1)) }), nil)
	}
	want := must.Get(srr.FitConstant(d)).Sigma / math.Sqrt(60)
	require.InEpsilon(t, want, spread(srr.ResamplePairs), 0.05)
	require.InEpsilon(t, want, spread(srr.ResampleResiduals), 0.05)
	// In order of size the residuals are strongly autocorrelated.
	slices.Sort(d.Recruits)
	require.Greater(t, spread(srr.ResampleBlocks), 2*want)
}

func TestNSRFallsAndMeetsFixedDF(t *testing.T) {
	d := toy.Pairs(4, 60, srr.HockeyStick{Slope: 2, Breakpoint: 90}, 0.15)
	for _, df := range []float64{0, 3, 4} {
		fit := must.Get(srr.FitNSR(d, srr.NSROptions{DF: df}))
		if df > 0 {
			require.InDelta(t, df, fit.Parameters, 0.01)
		}
		survival := stats.Map(solve.Linear(900, 1, 500), func(s float64) float64 { return fit.Curve.Recruitment(s) / s })
		require.True(t, slices.IsSorted(survival))
		require.Less(t, fit.MSE, must.Get(srr.FitRicker(d)).MSE)
		require.InEpsilon(t, 180, fit.Curve.Recruitment(150), 0.1)
	}
	exact := must.Get(srr.FitNSR(toy.Pairs(4, 30, srr.Ricker{A: 3, B: 0.01}, 0), srr.NSROptions{}))
	require.InEpsilon(t, 3*1000*math.Exp(-10), exact.Curve.Recruitment(1000), 1e-3)
	rising := must.Get(srr.FitNSR(toy.Pairs(4, 30, toy.Func(func(s float64) float64 { return s * s }), 0.1), srr.NSROptions{}))
	require.True(t, rising.Notes.Has(fishref.NoteBoundary))
}

func TestNSRConvergesOnRealStocks(t *testing.T) {
	for _, name := range conformance.Stocks {
		for _, how := range []srr.Resampling{srr.ResamplePairs, srr.ResampleResiduals, srr.ResampleBlocks} {
			_, err := srr.Bootstrap(t.Context(), realPairs(t, name), []srr.Model{srr.NSRModel{}}, srr.BootstrapOptions{Replicates: 10, Resampling: how})
			require.NoError(t, err, name)
		}
	}
}

func TestMCMCAgreesWithIntegration(t *testing.T) {
	// The hockey stick's posterior on a grid of log slope, break and log sigma.
	d := sample.HakePairs()
	var mass, slope, breakpoint, sigma float64
	low, high := slices.Min(d.SSB), slices.Max(d.SSB)
	for _, b := range solve.Linear(low+(high-low)/300, high-(high-low)/300, 150) {
		for _, a := range solve.Geometric(0.9, 5, 150) {
			var rss float64
			for i, s := range d.SSB {
				rss += math.Pow(math.Log(d.Recruits[i]/(a*min(s, b))), 2)
			}
			for _, sd := range solve.Geometric(0.12, 0.9, 40) {
				w := math.Exp(-float64(d.Len())*math.Log(sd) - rss/(2*sd*sd))
				mass, slope, breakpoint, sigma = mass+w, slope+w*a, breakpoint+w*b, sigma+w*sd
			}
		}
	}
	p := must.Get(srr.MCMC(t.Context(), d, srr.HockeyStickModel{}, srr.MCMCOptions{Replicates: 20_000}))
	for i, want := range []float64{slope, breakpoint, sigma} {
		require.InEpsilon(t, want/mass, p.Parameters[i].Distribution.Mean, 0.006, p.Parameters[i].Name)
		require.Less(t, p.Parameters[i].RHat, 1.01)
		require.Greater(t, p.Parameters[i].ESS, 5000.0)
	}
}

func TestMCMCOfEveryParametricModel(t *testing.T) {
	for _, m := range allModels[:6] {
		p := must.Get(srr.MCMC(t.Context(), sample.CodPairs(), m, srr.MCMCOptions{Replicates: 400, Workers: 1}))
		best := must.Get(m.Fit(sample.CodPairs())).LogLik
		require.LessOrEqual(t, slices.Max(p.LogLik), best+1e-6, p.Model)
		require.Greater(t, slices.Max(p.LogLik), best-1, p.Model)
		require.Equal(t, p.Draws, must.Get(srr.MCMC(t.Context(), sample.CodPairs(), m, srr.MCMCOptions{Replicates: 400, Workers: 7})).Draws)
	}
}

func TestModelWeights(t *testing.T) {
	// Harmonic means of (1, 1/3) and (1, 1) are 1/2 and 1.
	posteriors := []srr.Posterior{{LogLik: []float64{0, -math.Log(3)}, Draws: []srr.Draw{{Model: "a"}}}, {LogLik: []float64{0, 0}, Draws: []srr.Draw{{Model: "b"}}}}
	require.InDeltaSlice(t, []float64{1.0 / 3, 2.0 / 3}, must.Get(srr.HarmonicWeights(posteriors, 0)), 1e-12)
	require.InDeltaSlice(t, []float64{0.5, 0.5}, must.Get(srr.HarmonicWeights(posteriors, 0.5)), 1e-12)
	require.True(t, must.Get(srr.TrimTable(posteriors))[0].Stable)
	mixed := must.Get(srr.Mix(posteriors, []float64{1, 3}, 100))
	require.Len(t, slices.DeleteFunc(mixed, func(d srr.Draw) bool { return d.Model == "b" }), 25)

	// Cod's printed sums of squares: the AIC differs by 37 log(13.64/9.52) - 2.
	w := must.Get(srr.AICWeights(sample.CodPairs(), []srr.Model{srr.HockeyStickModel{}, srr.ConstantModel{}}))
	require.InEpsilon(t, math.Pow(13.64/9.52, 18.5)/math.E, w[0]/w[1], 0.02)
}

func BenchmarkNSRBootstrap(b *testing.B) {
	d := toy.Pairs(1, 50, srr.HockeyStick{Slope: 2, Breakpoint: 100}, 0.45)
	for b.Loop() {
		must.Get(srr.Bootstrap(b.Context(), d, []srr.Model{srr.NSRModel{}}, srr.BootstrapOptions{Resampling: srr.ResampleResiduals}))
	}
}
