package production_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// fished runs a stock down and lets it recover, in so many steps a year. The
// second index is of the year's mean biomass.
func fished(surplus func(b float64) float64, first, noise float64, steps int) production.Data {
	rng, b := rand.New(rand.NewPCG(1, 1)), first
	var catch, start, mean []float64
	for year := range 40 {
		f, total := 0.02+0.3*math.Pow(math.Sin(float64(year)/11), 2), 0.0
		start = append(start, 0.01*b*math.Exp(noise*rng.NormFloat64()))
		for range steps {
			total += b / float64(steps)
			b += (surplus(b) - f*b) / float64(steps)
		}
		catch, mean = append(catch, f*total), append(mean, 3*total*math.Exp(noise*rng.NormFloat64()))
	}
	return production.Data{Catch: fishref.NewSeries(1980, catch), Indices: []production.Index{
		{Name: "survey", Series: fishref.NewSeries(1980, start), Timing: production.YearStart}, {Name: "cpue", Series: fishref.NewSeries(1990, mean[10:])},
	}}
}

func schaefer(b float64) float64 { return 0.4 * b * (1 - b/1000) }

func TestExactDataReturnTheirModel(t *testing.T) {
	for _, c := range []struct {
		options production.Options
		data    production.Data
		msy     float64
	}{
		{production.Options{}, fished(schaefer, 1000, 0, 1), 100},
		{production.Options{Depletion: production.Bounds{Low: 0.1, High: 1.5}}, fished(schaefer, 600, 0, 1), 100},
		{production.Options{Continuous: true, LeastAbsolute: true}, fished(schaefer, 1000, 0, 20_000), 100},
		{production.Options{Shape: production.Fox}, fished(func(b float64) float64 { return -0.4 * b * math.Log(b/1000) }, 1000, 0, 1), 400 / math.E},
		{production.Options{Shape: production.PellaTomlinson}, fished(func(b float64) float64 { return 0.2 * b * (1 - b*b/1e6) }, 1000, 0, 1), 400 / math.Sqrt(27)},
	} {
		r := must.Get(production.Fit(t.Context(), c.data, c.options))
		require.InEpsilonSlice(t, []float64{0.4, 1000, c.msy, 0.01, 3}, []float64{r.R, r.K, r.MSY, r.Indices[0].Q, r.Indices[1].Q}, 2e-4, "%+v", c.options)
		require.Empty(t, r.Notes)
	}
}

func TestBootstrapCoversTheTruth(t *testing.T) {
	run := func(workers int) production.Spread {
		return *must.Get(production.Fit(t.Context(), fished(schaefer, 1000, 0.15, 1), production.Options{Replicates: 100, Workers: workers})).Bootstrap
	}
	b := run(1)
	require.Less(t, b.MSY.P025, 100.0)
	require.Greater(t, b.MSY.P975, 100.0)
	require.Equal(t, b, run(7))
}

func TestUselessIndexIsCalledSo(t *testing.T) {
	d := fished(schaefer, 1000, 0, 1)
	d.Indices = d.Indices[:1]
	rng := rand.New(rand.NewPCG(5, 5))
	for i := range d.Indices[0].Series.Values {
		d.Indices[0].Series.Values[i] = math.Exp(0.3 * rng.NormFloat64())
	}
	require.True(t, must.Get(production.Fit(t.Context(), d, production.Options{})).Notes.Has(fishref.NoteUninformative))
	p := must.Get(production.StateSpace(t.Context(), d, production.StateSpaceOptions{Replicates: 1000}))
	require.True(t, p.Notes.Has(fishref.NoteUninformative))
}

func series(t testing.TB, name string) production.Data {
	s := must.Get(stock.Open(conformance.Path(t, "reference", "dls", name+".csv"), stock.ReadOptions{}))
	return production.Data{Catch: s.Summary.Catch, Indices: []production.Index{{Series: s.Summary.Index}}}
}

type reference struct {
	Fits      map[string]struct{ R, K, Q, MSY, Sigma float64 } `json:"schaefer_observation_error"`
	Quantiles map[string][3]float64                            `json:"albacore_state_space_quantiles_025_50_975"`
}

func TestPolacheckSeries(t *testing.T) {
	for name, want := range conformance.JSON[reference](t, "dls", "production.json").Fits {
		r := must.Get(production.Fit(t.Context(), series(t, name), production.Options{}))
		require.InEpsilon(t, want.Sigma, r.Sigma, 1e-5, name)
		require.InEpsilonSlice(t, []float64{want.R, want.K, want.Q, want.MSY}, []float64{r.R, r.K, r.Indices[0].Q, r.MSY}, 1e-3, name)
	}
}

var albacorePriors = production.Priors{
	K: distuv.LogNormal{Mu: 5.04, Sigma: 1 / math.Sqrt(3.76)}, R: distuv.LogNormal{Mu: -1.38, Sigma: 1 / math.Sqrt(3.845)},
	Q: production.LogUniform{Low: math.Exp(-10), High: math.Exp(5)},
}

func TestAlbacorePosteriorAgainstJAGS(t *testing.T) {
	want := conformance.JSON[reference](t, "dls", "production.json").Quantiles
	p := must.Get(production.StateSpace(t.Context(), series(t, "albacore"), production.StateSpaceOptions{Priors: albacorePriors}))
	require.Empty(t, p.Notes)
	for _, got := range append(p.Parameters, srr.Parameter{Name: "final_b_over_bmsy", Distribution: p.Years[len(p.Years)-1].BOverBmsy, ESS: math.Inf(1)}) {
		w, d := want[got.Name], got.Distribution
		t.Logf("%s %.3g %.3g %.3g against %v; ESS %.0f", got.Name, d.P025, d.Median, d.P975, w, got.ESS)
		require.InEpsilon(t, w[1], d.Median, 0.05, got.Name)
		require.InEpsilonSlice(t, []float64{w[0], w[2]}, []float64{d.P025, d.P975}, 0.1, got.Name)
		require.Greater(t, got.ESS, 1000.0, got.Name)
	}
}

func TestPosteriorAgainstImportanceSampling(t *testing.T) {
	catch, index := []float64{60, 90, 120, 100, 40, 30}, []float64{1.1, 0.9, 0.8, 0.5, 0.55, 0.6}
	priors := production.Priors{
		K: distuv.LogNormal{Mu: 6.3, Sigma: 0.4}, R: distuv.LogNormal{Mu: -1, Sigma: 0.4}, Q: distuv.LogNormal{Mu: -6.3, Sigma: 0.4},
		ProcessPrecision: distuv.Gamma{Alpha: 5, Beta: 0.1}, ObservationPrecision: distuv.Gamma{Alpha: 5, Beta: 0.3},
	}
	// Draw everything from the priors, and weight by the likelihood of the index.
	rng := rand.New(rand.NewPCG(2, 2))
	var mass, meanK, meanR, meanB float64
	for range 400_000 {
		k, r, q := math.Exp(6.3+0.4*rng.NormFloat64()), math.Exp(-1+0.4*rng.NormFloat64()), math.Exp(-6.3+0.4*rng.NormFloat64())
		sd, precision := 1/math.Sqrt(distuv.Gamma{Alpha: 5, Beta: 0.1, Src: rng}.Rand()), distuv.Gamma{Alpha: 5, Beta: 0.3, Src: rng}.Rand()
		median, p, w := 1.0, 0.0, 1.0
		for year, c := range catch {
			p = median * math.Exp(sd*rng.NormFloat64())
			w *= math.Sqrt(precision) * math.Exp(-precision*math.Pow(math.Log(index[year]/(q*k*p)), 2)/2)
			median = max(p+r*p*(1-p)-c/k, 0.001)
		}
		mass, meanK, meanR, meanB = mass+w, meanK+w*k, meanR+w*r, meanB+w*2*p
	}
	p := must.Get(production.StateSpace(t.Context(), production.Data{Catch: fishref.NewSeries(1, catch), Indices: []production.Index{{Series: fishref.NewSeries(1, index)}}},
		production.StateSpaceOptions{Priors: priors, Replicates: 10_000, Thin: 20}))
	require.InEpsilonSlice(t, []float64{meanK / mass, meanR / mass, meanB / mass}, []float64{p.K.Mean, p.R.Mean, p.Years[5].BOverBmsy.Mean}, 0.02)
}

func TestPredationAndRiskTable(t *testing.T) {
	predator, year := slices.Concat(solve.Linear(100, 100, 15), solve.Linear(100, 0, 25)), -1
	var eaten []float64
	d := fished(func(b float64) float64 {
		year++
		eaten = append(eaten, predator[year]*0.8*b*b/(b*b+500*500))
		return schaefer(b) - eaten[year]
	}, 1000, 0.05, 1)
	p := must.Get(production.StateSpace(t.Context(), d, production.StateSpaceOptions{
		Predator: fishref.NewSeries(1980, predator), Consumption: fishref.NewSeries(1980, eaten[:4]), ConsumptionSD: 0.1, Replicates: 1000,
		Priors: production.Priors{MaxPredation: production.LogUniform{Low: 0.01, High: 10}},
	}))
	require.InEpsilon(t, 100, p.MSY.Median, 0.1)
	require.InEpsilon(t, 0.8, p.Parameters[len(p.Parameters)-2].Distribution.Median, 0.25)
	require.InEpsilon(t, (d.Catch.Values[0]+eaten[0])/1000/0.2, p.Years[0].ZOverZmsy.Median, 0.2)

	table := must.Get(p.RiskTable([]float64{0, p.MSY.Median, 200}, production.RiskOptions{Years: 40}))
	require.InDelta(t, 2, table[0].Years[39].BOverBmsy.Median, 0.03)
	require.InDelta(t, 0.5, table[1].AboveMSY, 0.01)
	require.InDelta(t, 1, table[2].Years[39].BelowBlim, 0.01)
}

func aspicText(d production.Data) string {
	text := "BOT ## mode\n\"A title, with a comma\"\nLOGISTIC YLD SSE\n2\n20 50\n0 50000\n1e-8\n3e-8 6\n1e-4 0\n8\n0\n2\n1 2\n1.0\n50\n900\n1 1\n0 1 1 1 1\n10 500\n200 9000\n77\n40\n\"Fleet\"\nCC\n"
	for i, year := range d.Catch.Years {
		cpue, ok := d.Indices[1].Series.At(year)
		if !ok {
			cpue = -999
		}
		text += fmt.Sprintf("%d %E %E\n", year, cpue, d.Catch.Values[i])
	}
	text += "\"Survey\"\nI0\n"
	for i, year := range d.Catch.Years {
		text += fmt.Sprintf("%d %E\n", year, d.Indices[0].Series.Values[i])
	}
	return text
}

func TestReadASPIC(t *testing.T) {
	text := aspicText(fished(schaefer, 1000, 0, 20_000))
	a := must.Get(production.ReadASPIC(strings.NewReader(text), "a.inp"))
	require.Equal(t, "A title, with a comma", a.Title)
	r := must.Get(production.Fit(t.Context(), a.Data, a.Options))
	require.InEpsilonSlice(t, []float64{100, 1000, 100}, []float64{r.MSY, r.K, r.Bootstrap.MSY.Median}, 2e-4)
	_, err := production.ReadASPIC(strings.NewReader(strings.Replace(text, "1985", "1958", 1)), "a.inp")
	require.ErrorContains(t, err, "a.inp, line 30, column 1")
}

func TestCorpusASPIC(t *testing.T) {
	for _, name := range []string{"aspic-alb-swo/albn.inp", "aspic-alb-swo/swon.inp", "mpb-albn-run7/aspic.inp", "mpb-bet-run3/aspic.inp"} {
		a := must.Get(production.ReadASPIC(strings.NewReader(string(must.Get(os.ReadFile(conformance.Path(t, "corpus", "aspic", name))))), name))
		a.Options.Replicates = 0
		r := must.Get(production.Fit(t.Context(), a.Data, a.Options))
		if name != "mpb-bet-run3/aspic.inp" {
			require.Empty(t, r.Notes, name)
			continue
		}
		// The published bigeye fit is a local optimum. It is found, off the bound,
		// once the better fits at higher K are fenced off.
		require.True(t, r.Notes.Has(fishref.NoteBoundary))
		a.Options.K.High = 1.35e6
		local := must.Get(production.Fit(t.Context(), a.Data, a.Options))
		require.False(t, local.Notes.Has(fishref.NoteBoundary))
		require.Less(t, r.Objective, local.Objective)
		require.InEpsilonSlice(t, []float64{8.422e4, 1.274e6, 0.1322, 0.952, 1.093},
			[]float64{local.MSY, local.K, local.Fmsy, local.Biomass.Values[60] / local.Bmsy, local.F.Values[59] / local.Fmsy}, 1e-3)
	}
}

func FuzzReadASPIC(f *testing.F) {
	f.Add(aspicText(fished(schaefer, 1000, 0, 1)))
	f.Fuzz(func(t *testing.T, text string) {
		if a, err := production.ReadASPIC(strings.NewReader(text), "a.inp"); err == nil {
			require.NoError(t, a.Data.Catch.Validate())
		}
	})
}

func BenchmarkAlbacorePosterior(b *testing.B) {
	d := series(b, "albacore")
	for b.Loop() {
		p := must.Get(production.StateSpace(b.Context(), d, production.StateSpaceOptions{Priors: albacorePriors}))
		b.ReportMetric(slices.MinFunc(p.Parameters, func(a, b srr.Parameter) int { return int(a.ESS - b.ESS) }).ESS, "least-ESS")
	}
}
