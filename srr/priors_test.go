package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

func sampleWith(t *testing.T, d srr.Data, m srr.Model, priors srr.Priors, replicates int) srr.Posterior {
	t.Helper()
	o := srr.MCMCOptions{Replicates: replicates, Chains: 2, BurnIn: 30, Thin: 2, Priors: priors}
	p, err := srr.MCMC(t.Context(), d, m, o)
	require.NoError(t, err)
	return p
}

// requireMoments compares draws with a density that was integrated over a grid.
func requireMoments(t *testing.T, draws, values, weights []float64) {
	t.Helper()
	mean, sd := stat.PopMeanStdDev(values, weights)
	assert.InDelta(t, mean, stats.Mean(draws), 0.15*sd)
	assert.InEpsilon(t, sd, stat.StdDev(draws, nil), 0.12)
}

func rssAbout(d srr.Data, c srr.Curve) (rss float64) {
	for i, ssb := range d.SSB {
		rss += math.Pow(math.Log(d.Recruits[i]/c.Recruitment(ssb)), 2)
	}
	return rss
}

func TestPriorsAgreeWithQuadrature(t *testing.T) {
	d := toy.Pairs(1, 10, srr.BevertonHolt{InverseSlope: 0.4, InverseAsymptote: 0.004}, 0.5)
	asymptote := distuv.LogNormal{Mu: math.Log(300), Sigma: 0.5}
	half := distuv.LogNormal{Mu: math.Log(60), Sigma: 0.7}

	// With sigma integrated out, the likelihood is RSS to the power -n/2.
	var logAsymptotes, logHalves, weights []float64
	for _, a := range solve.Linear(3, 8.5, 80) {
		for _, h := range solve.Linear(0.5, 8, 80) {
			curve := srr.BevertonHolt{InverseSlope: math.Exp(h - a), InverseAsymptote: math.Exp(-a)}
			prior := distuv.Normal(asymptote).Prob(a) * distuv.Normal(half).Prob(h)
			logAsymptotes = append(logAsymptotes, a)
			logHalves = append(logHalves, h)
			weights = append(weights, prior*math.Pow(rssAbout(d, curve), -float64(d.Len())/2))
		}
	}
	p := sampleWith(t, d, srr.BevertonHoltModel{}, srr.Priors{Recruits: asymptote, HalfSSB: half}, 1000)
	curves := stats.Map(p.Draws, func(d srr.Draw) srr.BevertonHolt { return d.Curve.(srr.BevertonHolt) })
	requireMoments(t, stats.Map(curves, func(c srr.BevertonHolt) float64 { return math.Log(c.Asymptote().Or(0)) }),
		logAsymptotes, weights)
	requireMoments(t, stats.Map(curves, func(c srr.BevertonHolt) float64 { return math.Log(c.HalfSSB().Or(0)) }),
		logHalves, weights)
	assert.Equal(t, []string{"Recruits", "HalfSSB"}, p.Settings.GivenPriors)
}

func TestPosteriorOfRhoAndSigmaAgreesWithQuadrature(t *testing.T) {
	d := correlatedPairs(2, 15, 0.5, 0.5)
	rhoPrior := distuv.Normal{Mu: 0.3, Sigma: 0.3}
	sigmaPrior := distuv.Gamma{Alpha: 4, Beta: 8}
	logs := stats.Logs(d.Recruits)

	var rhos, sigmas, weights []float64
	for _, rho := range solve.Linear(-0.9, 0.98, 40) {
		for _, sigma := range solve.Linear(0.15, 2, 40) {
			var weight float64
			for _, level := range solve.Linear(2.5, 7.5, 50) {
				logLik := distuv.Normal{Mu: level, Sigma: sigma}.LogProb(logs[0])
				for i, y := range logs[1:] {
					next := distuv.Normal{Mu: level + rho*(logs[i]-level), Sigma: sigma * math.Sqrt(1-rho*rho)}
					logLik += next.LogProb(y)
				}
				weight += math.Exp(logLik)
			}
			rhos = append(rhos, rho)
			sigmas = append(sigmas, sigma)
			weights = append(weights, weight*rhoPrior.Prob(rho)*sigmaPrior.Prob(sigma))
		}
	}
	model := srr.ExtendedModel{Model: srr.ConstantModel{}, Options: srr.ExtendedOptions{AR1: true}}
	p := sampleWith(t, d, model, srr.Priors{Rho: rhoPrior, Sigma: sigmaPrior}, 1000)
	requireMoments(t, stats.Map(p.Draws, func(d srr.Draw) float64 { return d.Rho }), rhos, weights)
	requireMoments(t, stats.Map(p.Draws, func(d srr.Draw) float64 { return d.Sigma }), sigmas, weights)
}

func TestEveryExtensionIsSampledAboutItsFit(t *testing.T) {
	d := withGaps(t, shifted(correlatedPairs(3, 36, 0.25, 0.3), 1988, 0.7))
	for name, x := range everyExtension() {
		if x.Regimes.Search {
			continue
		}
		t.Run(name, func(t *testing.T) {
			fit := fitExtended(t, d, srr.BevertonHoltModel{}, x)
			p := sampleWith(t, d, srr.ExtendedModel{Model: srr.BevertonHoltModel{}, Options: x}, srr.Priors{}, 60)
			assert.InDelta(t, logRecruitsAt100(fit.Draw()), stats.Median(stats.Map(p.Draws, logRecruitsAt100)), 0.1)
			// In a large sample, the draws lose half a unit of log-likelihood for each parameter.
			assert.InDelta(t, fit.LogLik-(fit.Parameters+1)/2, stats.Mean(p.LogLik), 1.5)
		})
	}
}

func TestNarrowPriorsFarFromTheFitAreObeyed(t *testing.T) {
	priors := srr.Priors{Slope: distuv.Uniform{Min: 9, Max: 9.1}, Breakpoint: distuv.Uniform{Min: 70, Max: 71}}
	for _, draw := range sampleWith(t, correlatedPairs(4, 8, 0.3, 0), srr.HockeyStickModel{}, priors, 8).Draws {
		slope, breakpoint := slopeAndShape(draw.Curve)
		assert.InDelta(t, 9.05, slope, 0.05)
		assert.InDelta(t, 70.5, breakpoint, 0.5)
	}
}

func TestMCMCRefusesPriorsThatItCannotUse(t *testing.T) {
	d := correlatedPairs(5, 5, 0.3, 0)
	unit := distuv.LogNormal{Sigma: 1}
	for want, o := range map[string]srr.MCMCOptions{
		"Breakpoint, which is not a free": {Priors: srr.Priors{Breakpoint: unit}},
		"Rho, which is not a free":        {Priors: srr.Priors{Rho: unit}},
		"give one of them":                {Priors: srr.Priors{Slope: unit, Recruits: unit}},
		"allow no constant curve":         {Priors: srr.Priors{Sigma: distuv.Uniform{Min: -2, Max: -1}}, Chains: 1},
		"give it again":                   {GivenPriors: []string{"Sigma"}},
	} {
		t.Run(want, func(t *testing.T) {
			_, err := srr.MCMC(t.Context(), d, srr.ConstantModel{}, o)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			assert.ErrorContains(t, err, want)
		})
	}
}
