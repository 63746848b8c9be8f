package xsa_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// withBiology gives every fish a weight of 1, and makes them all mature.
func (sim simulation) withBiology() stock.Stock {
	s := sim.stock()
	s.Fbar = fishref.Range{First: 4, Last: 7}
	s.Maturity = sim.table(1)
	s.StockWeight = sim.table(1)
	return s
}

// withErrors multiplies the surveys by lognormal errors of each value, and of each year.
func withErrors(s stock.Stock, valueSD, yearSD float64, seed uint64) stock.Stock {
	rng := rand.New(rand.NewPCG(seed, 7))
	s = s.Clone()
	for _, survey := range s.Surveys {
		for _, row := range survey.Index.Values {
			yearEffect := yearSD * rng.NormFloat64()
			for a := range row {
				row[a] *= math.Exp(yearEffect + valueSD*rng.NormFloat64())
			}
		}
	}
	return s
}

// loose is precise enough for a spread, and quick.
var loose = xsa.Options{PlateauAge: new(5), Tolerance: 1e-3}

func bootstrap(t *testing.T, s stock.Stock, o xsa.BootstrapOptions) xsa.BootstrapResult {
	t.Helper()
	r, err := xsa.Bootstrap(t.Context(), s, o)
	require.NoError(t, err)
	return r
}

func lastOf[T any](xs []T) T { return xs[len(xs)-1] }

func TestBootstrapOfExactDataHasNoSpread(t *testing.T) {
	s := simulation{years: 15}.withBiology()
	exact := xsa.Options{PlateauAge: new(5), NoShrinkage: true, Tolerance: 1e-11}
	r := bootstrap(t, s, xsa.BootstrapOptions{XSA: exact, Replicates: 3})

	draws := r.Reference.Stock.Reported.Uncertainty.Draws
	require.Len(t, draws, 3)
	for _, draw := range draws {
		require.InEpsilonSlice(t, lastOf(s.N.Values), draw.N, 1e-7)
		require.InEpsilonSlice(t, lastOf(s.F.Values), draw.F, 1e-7)
	}
}

// The bootstrap of one set of surveys should have the spread of the fits to many sets.
func TestBootstrapHasTheSamplingSpread(t *testing.T) {
	cases := []struct {
		name            string
		valueSD, yearSD float64
		wholeYears      bool
	}{
		{name: "independent errors", valueSD: 0.3},
		{name: "year effects", valueSD: 0.1, yearSD: 0.25, wholeYears: true},
	}
	const sets, bootstrapped, replicates = 150, 6, 25
	truth := simulation{years: 20}.withBiology()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			var logSSB, bootstrapSD []float64
			for seed := range uint64(sets) {
				s := withErrors(truth, c.valueSD, c.yearSD, seed)
				history, err := fit(t, s, loose).Stock.History()
				require.NoError(t, err)
				logSSB = append(logSSB, math.Log(lastOf(history.SSB.Values)))
				if seed < bootstrapped {
					o := xsa.BootstrapOptions{XSA: loose, Replicates: replicates, WholeYears: c.wholeYears, Seed: seed}
					logSD := bootstrap(t, s, o).Reference.Stock.Reported.Uncertainty.SSB
					bootstrapSD = append(bootstrapSD, lastOf(logSD.Values))
				}
			}
			// Each side has a Monte Carlo error of about 7%.
			require.InEpsilon(t, stat.StdDev(logSSB, nil), stat.Mean(bootstrapSD, nil), 0.25)
		})
	}
}

func TestBootstrapNotesYearEffects(t *testing.T) {
	truth := simulation{years: 20}.withBiology()
	o := xsa.BootstrapOptions{XSA: loose, Replicates: 2}
	require.True(t, bootstrap(t, withErrors(truth, 0.1, 0.3, 1), o).Notes.Has(fishref.NoteAssumed))
	require.False(t, bootstrap(t, withErrors(truth, 0.3, 0, 1), o).Notes.Has(fishref.NoteAssumed))
}

func TestBootstrapStartsAProjection(t *testing.T) {
	s := simulation{years: 15, surveySD: 0.3}.withBiology()
	r := bootstrap(t, s, xsa.BootstrapOptions{XSA: loose, Replicates: 9})
	start, _, err := r.Reference.Stock.DrawnSurvivors(stock.DrawOptions{})
	require.NoError(t, err)
	require.Len(t, start.NumberDraws, 9)

	// By Pope's approximation, the survivors of a draw are its numbers less the real catch.
	const age = 3
	caught := lastOf(s.Catch.Numbers.Values)[age-1]
	for i, draw := range r.Reference.Stock.Reported.Uncertainty.Draws {
		want := draw.N[age-1]*math.Exp(-simulatedM) - caught*math.Exp(-simulatedM/2)
		require.InEpsilon(t, want, start.NumberDraws[i][age], 1e-9)
	}
	require.InEpsilon(t, lastOf(r.SSB).Replicates.Mean, stat.Mean(start.LastSSBDraws, nil), 1e-9)
}

func TestBootstrapDependsOnNeitherWorkersNorUnits(t *testing.T) {
	s := simulation{years: 15, surveySD: 0.3}.withBiology()
	o := xsa.BootstrapOptions{XSA: loose, Replicates: 6, Workers: 1}
	want := lastOf(bootstrap(t, s, o).F).Replicates

	o.Workers = 3
	for _, row := range s.Surveys[0].Index.Values {
		for a := range row {
			row[a] *= 1000
		}
	}
	got := lastOf(bootstrap(t, s, o).F).Replicates
	require.InEpsilon(t, want.P05, got.P05, 1e-9)
	require.InEpsilon(t, want.P95, got.P95, 1e-9)
}

func TestBootstrapOfUntidySurveys(t *testing.T) {
	s := simulation{years: 20, surveySD: 0.3}.stock()
	s.Surveys[0].Index = s.Surveys[0].Index.Within(fishref.Range{First: 1968, Last: 1977})
	s.Surveys[1].Index.Values[17][2] = 0
	s.Surveys[1].Index.Values[18][3] = math.NaN()
	s.Surveys = append(s.Surveys, stock.Survey{Name: "empty", Start: fishref.Defined(0), End: fishref.Defined(0)})
	tapered := loose
	tapered.TaperYears = 15

	for name, wholeYears := range map[string]bool{"by age": false, "by year": true} {
		t.Run(name, func(t *testing.T) {
			r := bootstrap(t, s, xsa.BootstrapOptions{XSA: tapered, Replicates: 5, WholeYears: wholeYears})
			require.Empty(t, r.SSB)
			require.Empty(t, r.F)
			require.Len(t, r.Recruits, 20)
			require.NoError(t, r.Reference.Stock.Validate())

			encoded, err := json.Marshal(r)
			require.NoError(t, err)
			var decoded xsa.BootstrapResult
			require.NoError(t, json.Unmarshal(encoded, &decoded))
			require.Equal(t, r.Recruits, decoded.Recruits)
		})
	}
}

func TestBootstrapRefusals(t *testing.T) {
	s := simulation{years: 15, surveySD: 0.3}.stock()
	oneAge := s.Clone()
	oneAge.Surveys = oneAge.Surveys[:1]
	for _, row := range oneAge.Surveys[0].Index.Values {
		clear(row[1:])
	}
	cases := []struct {
		name    string
		stock   stock.Stock
		options xsa.BootstrapOptions
		want    string
	}{
		{name: "one replicate", stock: s, options: xsa.BootstrapOptions{Replicates: 1}, want: "Replicates is 1"},
		{
			name:    "no convergence",
			stock:   s,
			options: xsa.BootstrapOptions{XSA: xsa.Options{MaxIterations: 2}},
			want:    "did not converge",
		},
		{
			name:    "one value for each cohort",
			stock:   oneAge,
			options: xsa.BootstrapOptions{XSA: xsa.Options{NoShrinkage: true, Tolerance: 0.1}},
			want:    "too few values",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := xsa.Bootstrap(t.Context(), c.stock, c.options)
			require.ErrorContains(t, err, c.want)
		})
	}
}

func BenchmarkBootstrap(b *testing.B) {
	s := simulation{years: 40, surveySD: 0.3}.withBiology()
	for b.Loop() {
		_, err := xsa.Bootstrap(b.Context(), s, xsa.BootstrapOptions{Replicates: 100, Workers: 1})
		require.NoError(b, err)
	}
}
