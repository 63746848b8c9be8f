package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func bootstrap(t *testing.T, d srr.Data, models []srr.Model, o srr.BootstrapOptions) srr.Ensemble {
	t.Helper()
	e, err := srr.Bootstrap(t.Context(), d, models, o)
	require.NoError(t, err)
	return e
}

// ownModel hides a model's type, as a user's wrapper would.
type ownModel struct{ srr.Model }

func TestBootstrapOfOwnModelsEqualsOurs(t *testing.T) {
	const ssb = 2e5
	var wrapped []srr.Model
	for _, m := range srr.DefaultModels() {
		wrapped = append(wrapped, ownModel{Model: m})
	}
	o := srr.BootstrapOptions{Replicates: 200, Seed: 3}
	ours := bootstrap(t, sample.SaithePairs(), nil, o)
	theirs := bootstrap(t, sample.SaithePairs(), wrapped, o)

	require.Equal(t, ours.Shares, theirs.Shares)
	for i, want := range ours.Draws {
		got := theirs.Draws[i]
		require.InEpsilon(t, want.Curve.Recruitment(ssb), got.Curve.Recruitment(ssb), 1e-5, "draw %d", i)
		require.InDelta(t, want.Sigma, got.Sigma, 1e-5, "draw %d", i)
		require.InDelta(t, want.Rho, got.Rho, 1e-5, "draw %d", i)
	}
}

func TestBootstrapIgnoresWorkers(t *testing.T) {
	draws := func(workers int) []srr.Draw {
		o := srr.BootstrapOptions{Replicates: 300, Seed: 1, Workers: workers}
		return bootstrap(t, sample.CodPairs(), nil, o).Draws
	}
	require.Equal(t, draws(1), draws(2))
	require.Equal(t, draws(1), draws(7))
}

// spreadOfLogMean returns the bootstrap's standard error of mean log recruitment.
func spreadOfLogMean(t *testing.T, d srr.Data, how srr.Resampling) float64 {
	t.Helper()
	e := bootstrap(t, d, []srr.Model{srr.ConstantModel{}}, srr.BootstrapOptions{Replicates: 3000, Resampling: how})
	logMeans := stats.Map(e.Draws, func(draw srr.Draw) float64 { return math.Log(draw.Curve.Recruitment(1)) })
	return stat.StdDev(logMeans, nil)
}

func TestBootstrapGivesTheStandardErrorOfAMean(t *testing.T) {
	const n = 60
	d := toy.Pairs(5, n, srr.Constant{Recruits: 10}, 0.5)
	standardError := fitModel(t, srr.ConstantModel{}, d).Sigma / math.Sqrt(n)

	t.Run("pairs", func(t *testing.T) {
		require.InEpsilon(t, standardError, spreadOfLogMean(t, d, srr.ResamplePairs), 0.05)
	})
	t.Run("residuals", func(t *testing.T) {
		require.InEpsilon(t, standardError, spreadOfLogMean(t, d, srr.ResampleResiduals), 0.05)
	})
	t.Run("blocks", func(t *testing.T) {
		// In order of size the residuals are strongly autocorrelated.
		sorted := d
		sorted.Recruits = slices.Sorted(slices.Values(d.Recruits))
		require.Greater(t, spreadOfLogMean(t, sorted, srr.ResampleBlocks), 2*standardError)
	})
}

// scoredModel claims the same score for any data.
type scoredModel struct {
	Parameters, MSE float64
}

func (m scoredModel) Fit(d srr.Data) (srr.Fit[srr.Curve], error) {
	fit, err := srr.Evaluate[srr.Curve](d, "scored", srr.Constant{Recruits: 1}, m.Parameters)
	if err != nil {
		return srr.Fit[srr.Curve]{}, err
	}
	fit.MSE = m.MSE
	return fit, nil
}

func TestBootstrapChargesTwoForAParameter(t *testing.T) {
	d := sample.CodPairs()
	for _, c := range []struct {
		name string
		// The deviance, n log MSE, is so much lower with one more parameter.
		gain         float64
		complexShare float64
	}{
		{name: "a gain under two", gain: 1.9, complexShare: 0},
		{name: "a gain over two", gain: 2.1, complexShare: 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			models := []srr.Model{
				scoredModel{Parameters: 1, MSE: 1},
				scoredModel{Parameters: 2, MSE: math.Exp(-c.gain / float64(d.Len()))},
			}
			e := bootstrap(t, d, models, srr.BootstrapOptions{Replicates: 10})
			require.InDelta(t, c.complexShare, e.Shares[1].Weight, 0)
		})
	}
}

// A free break fits at least as well as any fixed one, so by likelihood it never loses.
func TestLikeEqSimChargesNothingForAParameter(t *testing.T) {
	const breakpoint = 100
	pairs := toy.Pairs(1, 30, srr.HockeyStick{Slope: 1, Breakpoint: breakpoint}, 0.4)
	models := []srr.Model{srr.HockeyStickModel{}, srr.HockeyStickModel{Breakpoint: breakpoint}}

	byAIC, err := srr.Bootstrap(t.Context(), pairs, models, srr.BootstrapOptions{Replicates: 100})
	require.NoError(t, err)
	require.Less(t, byAIC.Shares[0].Weight, 0.9)

	byLikelihood, err := srr.Bootstrap(t.Context(), pairs, models, srr.BootstrapOptions{Replicates: 100, LikeEqSim: true})
	require.NoError(t, err)
	require.InDelta(t, 1, byLikelihood.Shares[0].Weight, 0)
}
