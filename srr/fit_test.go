package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestScoresOfKnownResiduals(t *testing.T) {
	// Six residuals of ±1, and two parameters.
	d := srr.Data{
		SSB:      []float64{1, 2, 3, 4, 5, 6},
		Recruits: slices.Repeat([]float64{math.E, 1 / math.E}, 3),
	}
	fit, err := srr.Evaluate(d, "", srr.Constant{Recruits: 1}, 2)
	require.NoError(t, err)

	aic := 6 + 6*(math.Log(2*math.Pi)+1)
	require.InDelta(t, 1, fit.MSE, 1e-12)
	require.InDelta(t, 2.25, defined(t, fit.GCV), 1e-12)
	require.InDelta(t, aic, fit.AIC, 1e-12)
	require.InDelta(t, aic+12, defined(t, fit.AICc), 1e-12)
}

func TestRhoSkipsGaps(t *testing.T) {
	// Residuals alternate within each run of years, but not across the gap.
	d := srr.Data{
		Years:    []int{1, 2, 3, 5, 6, 7},
		SSB:      []float64{1, 2, 3, 4, 5, 6},
		Recruits: []float64{2, 1, 2, 2, 1, 2},
	}
	fit, err := srr.FitConstant(d)
	require.NoError(t, err)
	require.InDelta(t, -1, fit.Rho, 1e-12)
}

// sigmaAtBestLevel returns the sigma of the best multiple of a curve.
func sigmaAtBestLevel(d srr.Data, curve func(ssb float64) float64) float64 {
	residuals := make([]float64, d.Len())
	for i, ssb := range d.SSB {
		residuals[i] = math.Log(d.Recruits[i] / curve(ssb))
	}
	floats.AddConst(-stats.Mean(residuals), residuals)
	return math.Sqrt(floats.Dot(residuals, residuals) / float64(d.Len()))
}

func TestNoCurveOnAGridBeatsTheFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		n := rapid.IntRange(5, 40).Draw(t, "n")
		truth := srr.HockeyStick{Slope: 2, Breakpoint: rapid.Float64Range(10, 400).Draw(t, "break")}
		d := toy.Pairs(seed, n, truth, 0.6)
		if rapid.Bool().Draw(t, "ties") {
			d.SSB[1], d.SSB[2] = d.SSB[0], d.SSB[0]
		}

		hockey, err := srr.FitHockeyStick(d)
		require.NoError(t, err)
		bevholt, err := srr.FitBevertonHolt(d)
		require.NoError(t, err)
		for _, bend := range solve.Geometric(0.01, 1e6, 400) {
			otherHockey := func(ssb float64) float64 { return min(ssb, bend) }
			require.LessOrEqual(t, hockey.Sigma, sigmaAtBestLevel(d, otherHockey)+1e-9)
			otherBevholt := func(ssb float64) float64 { return ssb / (bend + ssb) }
			require.LessOrEqual(t, bevholt.Sigma, sigmaAtBestLevel(d, otherBevholt)+1e-9)
		}
	})
}

func TestFitsDoNotDependOnUnits(t *testing.T) {
	const ssb = 2e5
	d := sample.SaithePairs()
	forEachModel(t, allModels(), func(t *testing.T, m srr.Model) {
		want := fitModel(t, m, d)
		for _, unit := range []float64{1e-6, 1e6} {
			scaled := srr.Data{SSB: slices.Clone(d.SSB), Recruits: slices.Clone(d.Recruits)}
			floats.Scale(unit, scaled.SSB)
			floats.Scale(unit, scaled.Recruits)
			got := fitModel(t, m, scaled)
			require.InDelta(t, want.LogLik, got.LogLik, 1e-5, "unit %g", unit)
			require.InEpsilon(t, unit*want.Curve.Recruitment(ssb), got.Curve.Recruitment(unit*ssb), 1e-4,
				"unit %g", unit)
		}
	})
}

func TestFitsToConstantRecruitment(t *testing.T) {
	d := toy.Pairs(1, 12, srr.Constant{Recruits: 5}, 0)
	t.Run("hockey breaks at the lowest SSB", func(t *testing.T) {
		fit, err := srr.FitHockeyStick(d)
		require.NoError(t, err)
		require.InDelta(t, slices.Min(d.SSB), fit.Curve.Breakpoint, 0)
		require.True(t, fit.Notes.Has(fishref.NoteBoundary))
	})
	t.Run("bevholt is level", func(t *testing.T) {
		fit, err := srr.FitBevertonHolt(d)
		require.NoError(t, err)
		require.Zero(t, fit.Curve.InverseSlope)
	})
}

func TestFitsToProportionalRecruitment(t *testing.T) {
	d := toy.Pairs(1, 12, srr.Ricker{A: 2}, 0)
	t.Run("hockey breaks at the highest SSB", func(t *testing.T) {
		fit, err := srr.FitHockeyStick(d)
		require.NoError(t, err)
		require.InDelta(t, slices.Max(d.SSB), fit.Curve.Breakpoint, 0)
		require.True(t, fit.Notes.Has(fishref.NoteBoundary))
	})
	t.Run("bevholt has no asymptote", func(t *testing.T) {
		fit, err := srr.FitBevertonHolt(d)
		require.NoError(t, err)
		require.False(t, fit.Curve.Asymptote().IsDefined())
	})
	t.Run("ricker is at its bound", func(t *testing.T) {
		fit, err := srr.FitRicker(d)
		require.NoError(t, err)
		require.True(t, fit.Notes.Has(fishref.NoteBoundary))
	})
}

func TestTiedSSB(t *testing.T) {
	// Each curve can pass through both geometric means, 2 and 6.
	d := srr.Data{SSB: []float64{1, 1, 1, 5, 5, 5}, Recruits: []float64{1, 2, 4, 3, 6, 12}}
	models := []srr.Model{
		srr.RickerModel{},
		srr.BevertonHoltModel{},
		srr.HockeyStickModel{},
		srr.SmoothHockeyStickModel{},
		srr.ShepherdModel{},
		srr.NSRModel{},
	}
	forEachModel(t, models, func(t *testing.T, m srr.Model) {
		curve := fitModel(t, m, d).Curve
		require.InEpsilon(t, 2, curve.Recruitment(1), 1e-4)
		require.InEpsilon(t, 6, curve.Recruitment(5), 1e-4)
	})
}

func TestExactDataReturnTheirCurves(t *testing.T) {
	const seed, n = 2, 30
	shepherdPairs := toy.Pairs(seed, n, srr.Shepherd{Slope: 3, Threshold: 90, Gamma: 2.2}, 0)

	t.Run("shepherd", func(t *testing.T) {
		fit, err := srr.FitShepherd(shepherdPairs)
		require.NoError(t, err)
		require.InEpsilon(t, 3, fit.Curve.Slope, 1e-4)
		require.InEpsilon(t, 90, fit.Curve.Threshold, 1e-4)
		require.InEpsilon(t, 2.2, fit.Curve.Gamma, 1e-4)
	})
	t.Run("smooth hockey", func(t *testing.T) {
		// The same seed gives the same SSBs for any curve.
		gamma := 0.01 * stats.Mean(shepherdPairs.SSB)
		asPublished := toy.Func(func(ssb float64) float64 {
			return 1.5 * (ssb + math.Hypot(80, gamma/2) - math.Hypot(ssb-80, gamma/2))
		})
		fit, err := srr.FitSmoothHockeyStick(toy.Pairs(seed, n, asPublished, 0))
		require.NoError(t, err)
		require.InEpsilon(t, 3, fit.Curve.Slope, 1e-5)
		require.InEpsilon(t, 80, fit.Curve.Breakpoint, 1e-5)
	})
}
