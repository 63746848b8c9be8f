package production_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/srr"
)

func TestStateSpaceNotesAUselessIndex(t *testing.T) {
	posterior, err := production.StateSpace(t.Context(), uselessData(), production.StateSpaceOptions{Replicates: 1000})
	require.NoError(t, err)
	require.True(t, posterior.Notes.Has(fishref.NoteUninformative))
}

// A smallProblem is short enough to be solved by importance sampling.
type smallProblem struct {
	catch, index         []float64
	k, r, q              distuv.LogNormal
	process, observation distuv.Gamma
}

type means struct{ k, r, processSD, lastBOverBmsy float64 }

// posteriorMeans draws everything from the priors, and weights it by the likelihood of
// the index.
func (s smallProblem) posteriorMeans() means {
	rng := rand.New(rand.NewPCG(2, 2))
	lognormal := func(d distuv.LogNormal) float64 { return math.Exp(d.Mu + d.Sigma*rng.NormFloat64()) }
	s.process.Src = rng
	s.observation.Src = rng

	var sums means
	var sumWeights float64
	for range 400_000 {
		k := lognormal(s.k)
		r := lognormal(s.r)
		q := lognormal(s.q)
		processSD := 1 / math.Sqrt(s.process.Rand())
		precision := s.observation.Rand()

		var p float64 // B/K
		median := 1.0
		weight := 1.0
		for year, catch := range s.catch {
			p = median * math.Exp(processSD*rng.NormFloat64())
			residual := math.Log(s.index[year] / (q * k * p))
			weight *= math.Sqrt(precision) * math.Exp(-precision*residual*residual/2)
			median = max(p+r*p*(1-p)-catch/k, 0.001)
		}
		sumWeights += weight
		sums.k += weight * k
		sums.r += weight * r
		sums.processSD += weight * processSD
		sums.lastBOverBmsy += weight * 2 * p
	}
	return means{
		k:             sums.k / sumWeights,
		r:             sums.r / sumWeights,
		processSD:     sums.processSD / sumWeights,
		lastBOverBmsy: sums.lastBOverBmsy / sumWeights,
	}
}

// parameter returns the posterior of the first parameter that has a name.
func parameter(t *testing.T, p production.Posterior, name string) fishref.Distribution {
	t.Helper()
	i := slices.IndexFunc(p.Parameters, func(p srr.Parameter) bool { return p.Name == name })
	require.NotEqual(t, -1, i, "there is no parameter %s", name)
	return p.Parameters[i].Distribution
}

func TestPosteriorAgainstImportanceSampling(t *testing.T) {
	problem := smallProblem{
		catch:       []float64{60, 90, 120, 100, 40, 30},
		index:       []float64{1.1, 0.9, 0.8, 0.5, 0.55, 0.6},
		k:           distuv.LogNormal{Mu: 6.3, Sigma: 0.4},
		r:           distuv.LogNormal{Mu: -1, Sigma: 0.4},
		q:           distuv.LogNormal{Mu: -6.3, Sigma: 0.4},
		process:     distuv.Gamma{Alpha: 5, Beta: 0.1},
		observation: distuv.Gamma{Alpha: 5, Beta: 0.3},
	}
	data := production.Data{
		Catch:   fishref.NewSeries(1, problem.catch),
		Indices: []production.Index{{Series: fishref.NewSeries(1, problem.index)}},
	}
	posterior, err := production.StateSpace(t.Context(), data, production.StateSpaceOptions{
		Priors: production.Priors{
			K:                    problem.k,
			R:                    problem.r,
			Q:                    problem.q,
			ProcessPrecision:     problem.process,
			ObservationPrecision: problem.observation,
		},
		Replicates: 10_000,
		Thin:       20,
	})
	require.NoError(t, err)

	want := problem.posteriorMeans()
	require.InEpsilon(t, want.k, posterior.K.Mean, 0.02)
	require.InEpsilon(t, want.r, posterior.R.Mean, 0.02)
	require.InEpsilon(t, want.processSD, parameter(t, posterior, "process_sd").Mean, 0.02)
	require.InEpsilon(t, want.lastBOverBmsy, posterior.Years[5].BOverBmsy.Mean, 0.02)
}

func TestPredationAndRiskTable(t *testing.T) {
	const (
		maxPredation   = 0.8
		halfSaturation = 500 // in biomass
	)
	// The predator is steady for 15 years, and then dies out.
	predator := slices.Concat(solve.Linear(100, 100, 15), solve.Linear(100, 0, 25))
	var eaten []float64
	surplus := func(b float64) float64 {
		year := len(eaten)
		eaten = append(eaten, predator[year]*maxPredation*b*b/(b*b+halfSaturation*halfSaturation))
		return schaefer(b) - eaten[year]
	}
	data := simulation{surplus: surplus, noise: 0.05}.data()

	posterior, err := production.StateSpace(t.Context(), data, production.StateSpaceOptions{
		Priors:        production.Priors{MaxPredation: production.LogUniform{Low: 0.01, High: 10}},
		Predator:      fishref.NewSeries(firstYear, predator),
		Consumption:   fishref.NewSeries(firstYear, eaten[:4]),
		ConsumptionSD: 0.1,
		Replicates:    1000,
	})
	require.NoError(t, err)

	t.Run("the posterior", func(t *testing.T) {
		require.InEpsilon(t, 100, posterior.MSY.Median, 0.1)

		estimate := posterior.Parameters[len(posterior.Parameters)-2]
		require.Equal(t, "max_predation", estimate.Name)
		require.InEpsilon(t, maxPredation, estimate.Distribution.Median, 0.25)

		firstZ := (data.Catch.Values[0] + eaten[0]) / trueK
		require.InEpsilon(t, firstZ/(trueR/2), posterior.Years[0].ZOverZmsy.Median, 0.2)
	})

	t.Run("the risk table", func(t *testing.T) {
		table, err := posterior.RiskTable([]float64{0, posterior.MSY.Median, 200}, production.RiskOptions{Years: 40})
		require.NoError(t, err)
		noCatch, medianMSY, twiceMSY := table[0], table[1], table[2]
		require.InDelta(t, 2, noCatch.Years[39].BOverBmsy.Median, 0.03)
		require.InDelta(t, 0.5, medianMSY.AboveMSY, 0.01)
		require.InDelta(t, 1, twiceMSY.Years[39].BelowBlim, 0.01)
	})
}
