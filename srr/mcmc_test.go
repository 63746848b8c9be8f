package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// integrateHockeyStick returns posterior means by name, from a grid that is even in
// the break, the log slope and log sigma. The grid's bounds suit the hake pairs.
func integrateHockeyStick(d srr.Data) map[string]float64 {
	const breaks = 150
	low, high := slices.Min(d.SSB), slices.Max(d.SSB)
	halfStep := (high - low) / (2 * breaks)

	var mass, slopeSum, breakpointSum, sigmaSum float64
	for _, breakpoint := range solve.Linear(low+halfStep, high-halfStep, breaks) {
		for _, slope := range solve.Geometric(0.9, 5, 150) {
			var rss float64
			for i, ssb := range d.SSB {
				residual := math.Log(d.Recruits[i] / (slope * min(ssb, breakpoint)))
				rss += residual * residual
			}
			for _, sigma := range solve.Geometric(0.12, 0.9, 40) {
				likelihood := math.Exp(-float64(d.Len())*math.Log(sigma) - rss/(2*sigma*sigma))
				mass += likelihood
				slopeSum += likelihood * slope
				breakpointSum += likelihood * breakpoint
				sigmaSum += likelihood * sigma
			}
		}
	}
	return map[string]float64{
		"slope":      slopeSum / mass,
		"breakpoint": breakpointSum / mass,
		"sigma":      sigmaSum / mass,
	}
}

func TestMCMCAgreesWithIntegration(t *testing.T) {
	d := sample.HakePairs()
	want := integrateHockeyStick(d)
	posterior, err := srr.MCMC(t.Context(), d, srr.HockeyStickModel{}, srr.MCMCOptions{Replicates: 20_000})
	require.NoError(t, err)
	for i, name := range []string{"slope", "breakpoint", "sigma"} {
		t.Run(name, func(t *testing.T) {
			got := posterior.Parameters[i]
			require.InEpsilon(t, want[name], got.Distribution.Mean, 0.006)
			require.Less(t, got.RHat, 1.01)
			require.Greater(t, got.ESS, 5000.0)
		})
	}
}

func TestMCMCOfEveryParametricModel(t *testing.T) {
	d := sample.CodPairs()
	forEachModel(t, parametricModels(), func(t *testing.T, m srr.Model) {
		posterior, err := srr.MCMC(t.Context(), d, m, srr.MCMCOptions{Replicates: 400, Workers: 1})
		require.NoError(t, err)

		// The likeliest draw comes near to the best fit, and cannot beat it.
		best := fitModel(t, m, d).LogLik
		require.LessOrEqual(t, slices.Max(posterior.LogLik), best+1e-6)
		require.Greater(t, slices.Max(posterior.LogLik), best-1)

		inParallel, err := srr.MCMC(t.Context(), d, m, srr.MCMCOptions{Replicates: 400, Workers: 7})
		require.NoError(t, err)
		require.Equal(t, posterior.Draws, inParallel.Draws)
	})
}

func TestMCMCLogLikIsThatOfEachDraw(t *testing.T) {
	d := sample.CodPairs()
	posterior, err := srr.MCMC(t.Context(), d, srr.RickerModel{}, srr.MCMCOptions{Replicates: 40})
	require.NoError(t, err)
	for i, draw := range posterior.Draws {
		var want float64
		for j, ssb := range d.SSB {
			logRecruits := distuv.Normal{Mu: math.Log(draw.Curve.Recruitment(ssb)), Sigma: draw.Sigma}
			want += logRecruits.LogProb(math.Log(d.Recruits[j]))
		}
		require.InDelta(t, want, posterior.LogLik[i], 1e-9, "draw %d", i)
	}
}
