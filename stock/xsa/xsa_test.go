package xsa_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock/xsa"
)

func TestExactDataReturnTheTruth(t *testing.T) {
	for _, c := range []struct {
		name       string
		baranov    bool
		taperYears int
	}{
		{name: "Pope"},
		{name: "Pope, tapered", taperYears: 15},
		{name: "Baranov", baranov: true},
		{name: "Baranov, tapered", baranov: true, taperYears: 15},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := simulation{years: 25, baranov: c.baranov}.stock()
			// A gap and a zero must both be left out.
			s.Surveys[0].Index.Values[20][3] = math.NaN()
			s.Surveys[1].Index.Values[24][0] = 0

			r := fit(t, s, xsa.Options{
				PlateauAge:  new(5),
				NoShrinkage: true,
				Baranov:     c.baranov,
				TaperYears:  c.taperYears,
				Tolerance:   1e-11,
			})
			requireTruth(t, s, r.Stock)
			require.InDelta(t, math.Log(0.03), r.Surveys[1].Ages[7].LogQ, 1e-7)
		})
	}
}

func TestHeavyShrinkageGivesTheMeanF(t *testing.T) {
	s := simulation{years: 25, surveySD: 0.3}.stock()
	f := fit(t, s, xsa.Options{ShrinkSE: 1e-4, ShrinkYears: 2}).Stock.F.Values
	require.InDelta(t, (f[22][4]+f[23][4])/2, f[24][4], 1e-5, "in the last year")
	require.InDelta(t, (f[10][7]+f[10][8])/2, f[10][9], 1e-5, "at the oldest age")
}

// The spring survey's catchability at age 3 is worked out here from the fitted N and F.
func TestCatchabilityIsATaperedMean(t *testing.T) {
	const (
		years      = 25
		taperYears = 15
		a          = 2
	)
	s := simulation{years: years, surveySD: 0.3}.stock()
	r := fit(t, s, xsa.Options{PlateauAge: new(5), TaperYears: taperYears})

	var logRatios, weights []float64
	for yearsOld := range taperYears {
		y := years - 1 - yearsOld
		z := r.Stock.F.Values[y][a] + simulatedM
		inSpring := r.Stock.N.Values[y][a] * math.Exp(-0.25*z)
		logRatios = append(logRatios, math.Log(s.Surveys[0].Index.Values[y][a]/inSpring))

		tricube := math.Pow(1-math.Pow(float64(yearsOld)/taperYears, 3), 3)
		weights = append(weights, tricube)
	}
	mean, variance := stat.MeanVariance(logRatios, weights)
	varianceOfMean := variance / floats.Sum(weights)

	got := r.Surveys[0].Ages[a]
	require.InDelta(t, mean, got.LogQ, 1e-9)
	require.InDelta(t, math.Sqrt(variance+varianceOfMean), got.SE, 1e-9)
}

func TestNotConverged(t *testing.T) {
	s := simulation{years: 25, surveySD: 0.3}.stock()
	r, err := xsa.Fit(s, xsa.Options{MaxIterations: 2})
	require.ErrorIs(t, err, fishref.ErrNotConverged)
	require.False(t, r.Converged)
	require.True(t, r.Stock.Notes.Has(fishref.NoteNotConverged))
}

func TestSurveysThatCannotDoTheirJobAreNoted(t *testing.T) {
	t.Run("one that ends early", func(t *testing.T) {
		s := toy.Varied()
		s.Surveys[0].Index = s.Surveys[0].Index.Within(fishref.Range{First: 1971, Last: 2000})
		r := fit(t, s, xsa.Options{})
		require.True(t, r.Notes.Has(fishref.NoteUninformative))
	})
	t.Run("one that is given twice", func(t *testing.T) {
		s := toy.Varied()
		s.Surveys = append(s.Surveys, s.Surveys[0])
		r := fit(t, s, xsa.Options{})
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

func BenchmarkFit(b *testing.B) {
	s := simulation{years: 60, surveySD: 0.3}.stock()
	for b.Loop() {
		_, err := xsa.Fit(s, xsa.Options{PlateauAge: new(6)})
		require.NoError(b, err)
	}
}
