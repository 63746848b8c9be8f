package production_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

// referenceData reads one of the series of Polacheck, Hilborn and Punt (1993).
func referenceData(t testing.TB, name string) production.Data {
	t.Helper()
	s, err := stock.Open(conformance.Path(t, "reference", "dls", name+".csv"), stock.ReadOptions{})
	require.NoError(t, err)
	return production.Data{Catch: s.Summary.Catch, Indices: []production.Index{{Series: s.Summary.Index}}}
}

type referenceFit struct{ R, K, Q, MSY, Sigma float64 }

type referenceAnswers struct {
	Fits      map[string]referenceFit `json:"schaefer_observation_error"`
	Quantiles map[string][3]float64   `json:"albacore_state_space_quantiles_025_50_975"`
}

func TestPolacheckSeries(t *testing.T) {
	answers := conformance.JSON[referenceAnswers](t, "dls", "production.json")
	for name, want := range answers.Fits {
		t.Run(name, func(t *testing.T) {
			fit, err := production.Fit(t.Context(), referenceData(t, name), production.Options{})
			require.NoError(t, err)
			require.InEpsilon(t, want.Sigma, fit.Sigma, 1e-5)
			require.InEpsilon(t, want.R, fit.R, 1e-3)
			require.InEpsilon(t, want.K, fit.K, 1e-3)
			require.InEpsilon(t, want.Q, fit.Indices[0].Q, 1e-3)
			require.InEpsilon(t, want.MSY, fit.MSY, 1e-3)
		})
	}
}

// albacoreOptions has the priors of the reference run.
func albacoreOptions() production.StateSpaceOptions {
	return production.StateSpaceOptions{Priors: production.Priors{
		K: distuv.LogNormal{Mu: 5.04, Sigma: 1 / math.Sqrt(3.76)},
		R: distuv.LogNormal{Mu: -1.38, Sigma: 1 / math.Sqrt(3.845)},
		Q: production.LogUniform{Low: math.Exp(-10), High: math.Exp(5)},
	}}
}

func TestAlbacorePosteriorAgainstJAGS(t *testing.T) {
	conformance.OnlyInFullRun(t)
	jags := conformance.JSON[referenceAnswers](t, "dls", "production.json").Quantiles
	posterior, err := production.StateSpace(t.Context(), referenceData(t, "albacore"), albacoreOptions())
	require.NoError(t, err)
	require.Empty(t, posterior.Notes)

	for _, got := range posterior.Parameters {
		t.Run(got.Name, func(t *testing.T) {
			requireQuantiles(t, jags[got.Name], got.Distribution)
			t.Logf("ESS %.0f", got.ESS)
			require.Greater(t, got.ESS, 1000.0)
		})
	}
	t.Run("final_b_over_bmsy", func(t *testing.T) {
		last := posterior.Years[len(posterior.Years)-1]
		requireQuantiles(t, jags["final_b_over_bmsy"], last.BOverBmsy)
	})
}

// requireQuantiles compares the 2.5, 50 and 97.5% quantiles.
func requireQuantiles(t *testing.T, want [3]float64, got fishref.Distribution) {
	t.Helper()
	t.Logf("%.3g %.3g %.3g against %v", got.P025, got.Median, got.P975, want)
	require.InEpsilon(t, want[0], got.P025, 0.1, "2.5%")
	require.InEpsilon(t, want[1], got.Median, 0.05, "median")
	require.InEpsilon(t, want[2], got.P975, 0.1, "97.5%")
}

// corpusASPIC reads a real input file, and turns its bootstrap off.
func corpusASPIC(t *testing.T, name string) production.ASPIC {
	t.Helper()
	text, err := os.ReadFile(conformance.Path(t, "corpus", "aspic", name))
	require.NoError(t, err)
	file, err := production.ReadASPIC(strings.NewReader(string(text)), name)
	require.NoError(t, err)
	file.Options.Replicates = 0
	return file
}

func TestCorpusASPIC(t *testing.T) {
	conformance.OnlyInFullRun(t)
	for _, name := range []string{"aspic-alb-swo/albn.inp", "aspic-alb-swo/swon.inp", "mpb-albn-run7/aspic.inp"} {
		t.Run(name, func(t *testing.T) {
			file := corpusASPIC(t, name)
			fit, err := production.Fit(t.Context(), file.Data, file.Options)
			require.NoError(t, err)
			require.Empty(t, fit.Notes)
		})
	}
}

func TestPublishedBigeyeFitIsALocalOptimum(t *testing.T) {
	file := corpusASPIC(t, "mpb-bet-run3/aspic.inp")
	global, err := production.Fit(t.Context(), file.Data, file.Options)
	require.NoError(t, err)
	require.True(t, global.Notes.Has(fishref.NoteBoundary))

	// The published fit is found, off the bound, once the better fits at higher K are
	// fenced off.
	file.Options.K.High = 1.35e6
	local, err := production.Fit(t.Context(), file.Data, file.Options)
	require.NoError(t, err)
	require.False(t, local.Notes.Has(fishref.NoteBoundary))
	require.Less(t, global.Objective, local.Objective)
	require.InEpsilon(t, 8.422e4, local.MSY, 1e-3)
	require.InEpsilon(t, 1.274e6, local.K, 1e-3)
	require.InEpsilon(t, 0.1322, local.Fmsy, 1e-3)
	require.InEpsilon(t, 0.952, local.Biomass.Values[60]/local.Bmsy, 1e-3)
	require.InEpsilon(t, 1.093, local.F.Values[59]/local.Fmsy, 1e-3)
}

func BenchmarkAlbacorePosterior(b *testing.B) {
	data := referenceData(b, "albacore")
	options := albacoreOptions()
	for b.Loop() {
		posterior, err := production.StateSpace(b.Context(), data, options)
		require.NoError(b, err)
		leastESS := math.Inf(1)
		for _, p := range posterior.Parameters {
			leastESS = min(leastESS, p.ESS)
		}
		b.ReportMetric(leastESS, "least-ESS")
	}
}
