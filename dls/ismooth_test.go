package dls_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

// ismoothOf returns the advice for a catch of 1, which is the multiplier.
func ismoothOf(t require.TestingT, rule dls.Ismooth, index fishref.Series) dls.Advice {
	catch := fishref.NewSeries(index.Span().Last-2, []float64{1, 1, 1})
	advice, err := rule.Apply(dls.History{Catch: catch, Index: index})
	require.NoError(t, err)
	return advice
}

// The multipliers are from R 4's loess with surface = "direct", and lm.
func TestIsmoothAgainstLoess(t *testing.T) {
	gap := math.NaN()
	index := []float64{12, 15, 11, 9, 13, 10, 8, 9, 6, 7, 9, 5, 6, 8, 7, 10}
	tests := []struct {
		name  string
		rule  dls.Ismooth
		index []float64
		want  float64
		says  string
	}{
		{name: "sixteen years", index: index, want: 1.17850704866},
		{name: "ten years", index: index[:10], want: 0.88343069447},
		{name: "fewer years than a window", index: index[:6], want: 0.999812782799},
		{name: "a given span", rule: dls.Ismooth{Span: 0.75}, index: index, want: 1.12855880278},
		{
			name:  "old years",
			rule:  dls.Ismooth{Years: 16},
			index: append([]float64{900}, index...),
			want:  1.17850704866,
			says:  "before 2012 is not used",
		},
		{
			name:  "gaps",
			index: []float64{12, 15, 11, gap, 13, 10, 8, 9, gap, 7, 9, 5, 6, 8, gap, 10},
			want:  1.1811562852,
			says:  "only two of the years 2024-2026",
		},
		{
			name:  "one smoothed value below zero",
			index: []float64{9, 9, 9, 9, 9, 9, 9, 8, 6, 3, 0.5, 0.01},
			want:  0.410955681809,
			says:  "not above zero in 2022",
		},
		{
			name:  "two smoothed values below zero",
			index: []float64{90, 90, 90, 90, 90, 90, 40, 1, 0.1, 0.1, 0.1, 0.1},
			want:  0,
			says:  "no catch is advised",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			advice := ismoothOf(t, test.rule, series(test.index...))
			require.InDelta(t, test.want, advice.Catch, 1e-9)
			if test.says == "" {
				require.Empty(t, advice.Notes)
			}
			require.Contains(t, conformance.NoteText(advice.Notes), test.says)
		})
	}
}

func TestIsmoothStartsFromTheRecentCatch(t *testing.T) {
	level := history(2, 2, 2, 2, 2)
	for years, want := range map[int]float64{0: 100, 1: 110, 5: 92} {
		advice, err := dls.Ismooth{CatchYears: years}.Apply(level)
		require.NoError(t, err)
		require.InDelta(t, want, advice.Catch, 1e-9, "over %d years", years)
	}
}

func TestIsmoothLeavesAParabolaAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := make([]float64, rapid.IntRange(5, 33).Draw(t, "years"))
		vertex := rapid.Float64Range(-10, 40).Draw(t, "vertex")
		for i := range values {
			values[i] = 5 + (float64(i)-vertex)*(float64(i)-vertex)
		}
		smoothed, err := dls.Ismooth{}.Smooth(series(values...))
		require.NoError(t, err)
		require.InEpsilonSlice(t, values, smoothed.Values, 1e-9)

		last := len(values) - 1
		advice := ismoothOf(t, dls.Ismooth{}, series(values...))
		require.InEpsilon(t, math.Sqrt(values[last]/values[last-2]), advice.Catch, 1e-9)
	})
}

// planB is one run of R's PlanBsmooth. The exact answers are with surface = "direct".
type planB struct {
	Years           []int     `json:"year"`
	Index           []float64 `json:"index"`
	Smoothed        []float64 `json:"smoothed"`
	Multiplier      float64   `json:"multiplier"`
	SmoothedExact   []float64 `json:"smoothed_exact"`
	MultiplierExact float64   `json:"multiplier_exact"`
}

func TestGeorgesBankCodAgainstPlanBsmooth(t *testing.T) {
	runs := conformance.JSON[[]planB](t, "ismooth", "georges_bank_cod.json")
	require.NotEmpty(t, runs)
	for _, want := range runs {
		index := fishref.Series{Years: want.Years, Values: want.Index}
		t.Run(index.Span().String(), func(t *testing.T) {
			smoothed, err := dls.Ismooth{}.Smooth(index)
			require.NoError(t, err)
			expect.InDeltaSlice(t, want.SmoothedExact, smoothed.Values, 1e-8)

			multiplier := ismoothOf(t, dls.Ismooth{}, index).Catch
			require.InEpsilon(t, want.MultiplierExact, multiplier, 1e-8)
			require.InEpsilon(t, want.Multiplier, multiplier, 0.002)

			// All of that 0.2% comes from R's interpolating the last year.
			thirdLast := smoothed.Values[smoothed.Len()-3]
			require.InEpsilon(t, want.Multiplier, math.Sqrt(lastAsInterpolated(t, want.Index)/thirdLast), 1e-8)
		})
	}
}

// lastAsInterpolated returns the last smoothed value of 33 as R's loess gives it by
// default. That fits the year before, and a point 0.5% of the range beyond the end,
// and joins their values and slopes by a cubic.
func lastAsInterpolated(t *testing.T, index []float64) float64 {
	t.Helper()
	last := float64(len(index) - 1)
	knots := []float64{last - 1, 1.005 * last}
	var values, slopes []float64
	for _, knot := range knots {
		parabola := parabolaAbout(t, index, knot)
		values = append(values, parabola.AtVec(0))
		slopes = append(slopes, parabola.AtVec(1))
	}
	var cubic interp.PiecewiseCubic
	cubic.FitWithDerivatives(knots, values, slopes)
	return cubic.Predict(last)
}

// parabolaAbout solves the normal equations for the nine years nearest to a point.
func parabolaAbout(t *testing.T, index []float64, at float64) mat.Vector {
	t.Helper()
	distances := floats.Span(make([]float64, len(index)), -at, float64(len(index)-1)-at)
	for i, d := range distances {
		distances[i] = math.Abs(d)
	}
	radius := slices.Sorted(slices.Values(distances))[8]

	squares := mat.NewSymDense(3, nil)
	products := mat.NewVecDense(3, nil)
	for i, y := range index {
		x := float64(i) - at
		u := distances[i] / radius
		weight := math.Pow(max(0, 1-u*u*u), 3)
		terms := mat.NewVecDense(3, []float64{1, x, x * x})
		squares.SymRankOne(squares, weight, terms)
		products.AddScaledVec(products, weight*y, terms)
	}
	var coefficients mat.VecDense
	require.NoError(t, coefficients.SolveVec(squares, products))
	return &coefficients
}
