package xsa_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// simulated returns a stock with its true N and F, and two surveys with noise.
// F is flat from age 4, so shrinkage over ages is unbiased.
func simulated(years int, baranov bool, noise float64) stock.Stock {
	rng := rand.New(rand.NewPCG(1, 2))
	table := func(x float64) stock.Table {
		return must.Get(stock.NewTable(fishref.Range{First: 1, Last: 10}, fishref.Range{First: 1961, Last: 1960 + years}, x))
	}
	s := stock.Stock{N: table(500), F: table(0), M: table(0.2), Catch: stock.Removals{Numbers: table(0)}, Surveys: []stock.Survey{
		{Name: "spring", Index: table(0), Start: fishref.Defined(0.25), End: fishref.Defined(0.25)},
		{Name: "autumn", Index: table(0), Start: fishref.Defined(0.6), End: fishref.Defined(0.9)},
	}}
	for y, n := range s.N.Values {
		n[0] = 1000 * math.Exp(0.5*rng.NormFloat64())
		for a := range n {
			f := (0.45 + 0.2*math.Sin(float64(y)/4)) * min(1, float64(a+1)/4)
			z := f + 0.2
			s.F.Values[y][a], s.Catch.Numbers.Values[y][a] = f, n[a]*math.Exp(-0.1)*(1-math.Exp(-f))
			if baranov {
				s.Catch.Numbers.Values[y][a] = n[a] * f / z * (1 - math.Exp(-z))
			}
			q := 0.01 * min(1, float64(a+1)/5)
			s.Surveys[0].Index.Values[y][a] = q * n[a] * math.Exp(-0.25*z+noise*rng.NormFloat64())
			s.Surveys[1].Index.Values[y][a] = 3 * q * n[a] * (math.Exp(-0.6*z) - math.Exp(-0.9*z)) / (0.3 * z) * math.Exp(noise*rng.NormFloat64())
			if y+1 < years && a+1 < len(n) {
				s.N.Values[y+1][a+1] = n[a] * math.Exp(-z)
			}
		}
	}
	return s
}

func requireTruth(t *testing.T, want, got stock.Stock) {
	t.Helper()
	for y := range want.F.Values {
		require.InEpsilonSlice(t, want.N.Values[y], got.N.Values[y], 1e-7)
		require.InEpsilonSlice(t, want.F.Values[y], got.F.Values[y], 1e-7)
	}
}

func TestExactDataReturnTheTruth(t *testing.T) {
	for _, baranov := range []bool{false, true} {
		s := simulated(25, baranov, 0)
		s.Surveys[0].Index.Values[20][3], s.Surveys[1].Index.Values[24][0] = math.NaN(), 0
		for _, taper := range []int{0, 15} {
			r := must.Get(xsa.Fit(s, xsa.Options{PlateauAge: new(5), NoShrinkage: true, Baranov: baranov, TaperYears: taper, Tolerance: 1e-11}))
			requireTruth(t, s, r.Stock)
			require.InDelta(t, math.Log(0.03), r.Surveys[1].Ages[7].LogQ, 1e-7)
		}
		o := xsa.CohortOptions{LastF: s.F.Values[24], Baranov: baranov}
		for _, row := range s.F.Values {
			o.OldestF = append(o.OldestF, row[9])
		}
		requireTruth(t, s, must.Get(xsa.CohortAnalysis(s, o)))
	}
}

func TestHeavyShrinkageGivesTheMeanF(t *testing.T) {
	f := must.Get(xsa.Fit(simulated(25, false, 0.3), xsa.Options{ShrinkSE: 1e-4, ShrinkYears: 2})).Stock.F.Values
	require.InDelta(t, (f[22][4]+f[23][4])/2, f[24][4], 1e-5)
	require.InDelta(t, (f[10][7]+f[10][8])/2, f[10][9], 1e-5)
}

func TestPlusGroupYieldsItsCatch(t *testing.T) {
	s := simulated(25, false, 0.2)
	s.PlusGroup = true
	r := must.Get(xsa.Fit(s, xsa.Options{})).Stock
	f, n := r.F.Values[24], r.N.Values[24]
	require.InDelta(t, f[8], f[9], 0)
	require.InEpsilon(t, s.Catch.Numbers.Values[24][9], n[9]*f[9]/(f[9]+0.2)*(1-math.Exp(-f[9]-0.2)), 1e-12)
	require.InEpsilon(t, (n[8]+n[9])*math.Exp(-f[9]-0.2), r.N.Values[25][9], 1e-12)
}

func TestNotConverged(t *testing.T) {
	r, err := xsa.Fit(simulated(25, false, 0.3), xsa.Options{MaxIterations: 2})
	require.ErrorIs(t, err, fishref.ErrNotConverged)
	require.False(t, r.Converged)
	require.True(t, r.Stock.Notes.Has(fishref.NoteNotConverged))
}

func TestPeelsOfExactDataAgree(t *testing.T) {
	s := simulated(25, false, 0)
	r := must.Get(xsa.Retrospective(t.Context(), s, xsa.RetrospectiveOptions{XSA: xsa.Options{PlateauAge: new(5), NoShrinkage: true, Tolerance: 1e-11}}))
	require.Len(t, r.Peels, 5)
	requireTruth(t, s.Until(1980), r.Peels[4])
}

func TestAgainstFLXSA(t *testing.T) {
	read := func(name string) stock.Stock {
		return must.Get(stock.Open(conformance.Path(t, "reference", "xsa", name+".csv"), stock.ReadOptions{}))
	}
	s := conformance.Stock(t, "ple4")
	for _, name := range []string{"survey1", "survey2"} {
		v := read(name).Surveys[0]
		v.Start, v.End = fishref.Defined(0.66), fishref.Defined(0.75)
		s.Surveys = append(s.Surveys, v)
	}
	got, n, f := must.Get(xsa.Fit(s, xsa.Options{PlateauAge: new(6)})), read("natage").N, read("fatage").F
	var worst float64
	for y := range f.Values {
		for a := range f.Values[y] {
			worst = max(worst, math.Abs(got.Stock.N.Values[y][a]/n.Values[y][a]-1), math.Abs(got.Stock.F.Values[y][a]/f.Values[y][a]-1))
		}
	}
	t.Logf("N and F within %.3g%% after %d iterations", 100*worst, got.Iterations)
	require.Less(t, worst, 0.02)
}

func BenchmarkFit(b *testing.B) {
	s := simulated(60, false, 0.3)
	for b.Loop() {
		must.Get(xsa.Fit(s, xsa.Options{PlateauAge: new(6)}))
	}
}

func ExampleFit() {
	s := simulated(25, false, 0) // catch numbers, M and two surveys, without error
	r, err := xsa.Fit(s, xsa.Options{PlateauAge: new(5), NoShrinkage: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	estimated, _ := r.Stock.F.At(5, 1985)
	truth, _ := s.F.At(5, 1985)
	fmt.Printf("F at age 5 in 1985: %.3f, truly %.3f\n", estimated, truth)
	// Output: F at age 5 in 1985: 0.394, truly 0.394
}

func TestSurveysThatCannotDoTheirJobAreNoted(t *testing.T) {
	t.Run("one that ends early", func(t *testing.T) {
		s := toy.Varied()
		s.Surveys[0].Index = s.Surveys[0].Index.Within(fishref.Range{First: 1971, Last: 2000})
		r, err := xsa.Fit(s, xsa.Options{})
		require.NoError(t, err)
		require.True(t, r.Notes.Has(fishref.NoteUninformative))
	})
	t.Run("one that is given twice", func(t *testing.T) {
		s := toy.Varied()
		s.Surveys = append(s.Surveys, s.Surveys[0])
		r, err := xsa.Fit(s, xsa.Options{})
		require.NoError(t, err)
		require.True(t, r.Notes.Has(fishref.NoteInconsistent))
	})
}

func TestAYearWithATotalCatchIsNoClosure(t *testing.T) {
	s := toy.Varied()
	clear(s.Catch.Numbers.Values[20])
	s.Summary.Catch = fishref.NewSeries(1991, []float64{80})
	_, err := xsa.Fit(s, xsa.Options{})
	require.ErrorContains(t, err, "zero in 1991")
}
