package diagnostic_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/diagnostic"
	"github.com/fishref/fishref/stock/xsa"
)

// simulatedFrom returns the data sets that a cross-test hands to its method.
func simulatedFrom(
	t *testing.T,
	s stock.Stock,
	truth diagnostic.Fit,
	o diagnostic.Options,
) ([]stock.Stock, diagnostic.Result) {
	t.Helper()
	var sets []stock.Stock
	record := methodFunc(func(data stock.Stock) (diagnostic.Fit, error) {
		sets = append(sets, data)
		return truth, nil
	})
	o.Workers = 1
	r, err := diagnostic.CrossTest(t.Context(), s, truth, record, o)
	require.NoError(t, err)
	return sets, r
}

// logErrors returns each value of some tables as a log ratio to the expected.
func logErrors(sets []stock.Stock, table func(stock.Stock) stock.Table, expected stock.Table) (all []float64) {
	for _, s := range sets {
		for y, row := range table(s).Values {
			for a, x := range row {
				all = append(all, math.Log(x/expected.Values[y][a]))
			}
		}
	}
	return all
}

func catchOf(s stock.Stock) stock.Table { return s.Catch.Numbers }
func indexOf(s stock.Stock) stock.Table { return s.Surveys[0].Index }

func TestSimulatedErrorsHaveTheGivenSize(t *testing.T) {
	s := surveyed(0)
	o := diagnostic.Options{CatchSD: fishref.Defined(0.1), SurveySD: fishref.Defined(0.4), Replicates: 50}
	sets, _ := simulatedFrom(t, s, truthOf(s), o)

	ofCatch := logErrors(sets, catchOf, s.Catch.Numbers)
	require.InDelta(t, 0, stat.Mean(ofCatch, nil), 0.003)
	require.InEpsilon(t, 0.1, stat.StdDev(ofCatch, nil), 0.03)
	ofIndex := logErrors(sets, indexOf, s.N)
	require.InDelta(t, 0, stat.Mean(ofIndex, nil), 0.012)
	require.InEpsilon(t, 0.4, stat.StdDev(ofIndex, nil), 0.03)
}

// The survey is 3 N at mid-year, out by a factor of exp(0.2) up and down in turn.
func TestErrorsAndCatchabilityComeFromTheResiduals(t *testing.T) {
	s := surveyed(0).Until(1994)
	s.Surveys[0].Start = fishref.Defined(0.25)
	s.Surveys[0].End = fishref.Defined(0.75)
	exact := s.Clone()
	for y, row := range s.Surveys[0].Index.Values {
		for a := range row {
			z := s.F.Values[y][a] + s.M.Values[y][a]
			index := 3 * s.N.Values[y][a] * (math.Exp(-0.25*z) - math.Exp(-0.75*z)) / (0.5 * z)
			exact.Surveys[0].Index.Values[y][a] = index
			row[a] = index * math.Exp(0.2*math.Pow(-1, float64(y)))
		}
	}

	_, r := simulatedFrom(t, s, truthOf(s), diagnostic.Options{Replicates: 2})
	expect.InDeltaSlice(t, slices.Repeat([]float64{0}, 8), r.Noise[0].SD, 1e-9)
	expect.InDeltaSlice(t, slices.Repeat([]float64{0.2}, 8), r.Noise[1].SD, 1e-9)

	sets, _ := simulatedFrom(t, s, truthOf(s), diagnostic.Options{Replicates: 2, SurveySD: fishref.Defined(0)})
	require.InDelta(t, 0, floats.Norm(logErrors(sets, indexOf, indexOf(exact)), math.Inf(1)), 1e-9)
}

func TestAgedFishAreMultinomial(t *testing.T) {
	const fish, year, age = 200, 2, 2
	s := surveyed(0).Until(1974)
	sets, _ := simulatedFrom(t, s, truthOf(s), diagnostic.Options{AgedFish: fish, Replicates: 500})

	total := floats.Sum(s.Catch.Numbers.Values[year])
	p := s.Catch.Numbers.Values[year][age] / total
	var counts []float64
	for _, set := range sets {
		row := set.Catch.Numbers.Values[year]
		require.InEpsilon(t, total, floats.Sum(row), 1e-9)
		counts = append(counts, fish*row[age]/total)
	}
	require.InDelta(t, math.Round(counts[0]), counts[0], 1e-6)
	require.InEpsilon(t, fish*p, stat.Mean(counts, nil), 0.02)
	require.InEpsilon(t, fish*p*(1-p), stat.Variance(counts, nil), 0.15)
}

func TestSimulatedDataKeepTheirShapeAndHideTheTruth(t *testing.T) {
	s := surveyed(0.2)
	s.Surveys[0].Index.Values[3][1] = 0
	s.Surveys[0].Index.Values[4][2] = math.NaN()
	s.Landings.Numbers = s.Catch.Numbers.Within(s.N.Years)
	floats.Scale(0.75, s.Landings.Numbers.Values[0])
	history, err := s.History()
	require.NoError(t, err)
	s.Summary = history

	sets, _ := simulatedFrom(t, s, truthOf(s), diagnostic.Options{CatchSD: fishref.Defined(0.3), Replicates: 2})
	got := sets[0]
	require.True(t, got.N.IsZero())
	require.True(t, got.F.IsZero())
	require.Zero(t, got.Summary.SSB.Len())
	require.Zero(t, indexOf(got).Values[3][1])
	require.True(t, math.IsNaN(indexOf(got).Values[4][2]))
	require.InEpsilon(t, 0.75*catchOf(got).Values[0][2], got.Landings.Numbers.Values[0][2], 1e-9)
	require.InEpsilon(t, floats.Dot(catchOf(got).Values[0], s.Catch.Weight.Values[0]), got.Summary.Catch.Values[0], 1e-9)
}

// The method takes 1.25 times the index for N. Its recruits are so lognormal about 1.25 times the truth.
func TestAccuracyOfAKnownEstimator(t *testing.T) {
	const factor, sd = 1.25, 0.1
	s := surveyed(0).Until(1975)
	raised := methodFunc(func(data stock.Stock) (diagnostic.Fit, error) {
		for _, row := range indexOf(data).Values {
			floats.Scale(factor, row)
		}
		return diagnostic.Fit{Name: "raised", N: indexOf(data), F: s.F}, nil
	})
	o := diagnostic.Options{SurveySD: fishref.Defined(sd), Replicates: 1000}
	r, err := diagnostic.CrossTest(t.Context(), s, truthOf(s), raised, o)
	require.NoError(t, err)

	require.Equal(t, "toy", r.Truth)
	require.Equal(t, "raised", r.Method)
	require.InDelta(t, factor-1, r.Recruits.MeanBias.Or(0), 0.005)
	require.InDelta(t, factor-1, r.Recruits.LastBias.Or(0), 0.01)
	meanSquare := factor*factor*math.Exp(2*sd*sd) - 2*factor*math.Exp(sd*sd/2) + 1
	require.InEpsilon(t, math.Sqrt(meanSquare), r.Recruits.LastRMSE.Or(0), 0.03)
	require.Equal(t, []int{1971, 1972, 1973, 1974, 1975}, r.Recruits.Outside)
	require.InDelta(t, 0, r.F.MeanBias.Or(1), 1e-12)
	require.Empty(t, r.F.Outside)
}

func TestSelfTestOfXSAWithoutErrorReturnsItsFit(t *testing.T) {
	// Without shrinkage, a fit is the exact answer to its own fitted values.
	exact := diagnostic.XSA{Options: xsa.Options{PlateauAge: new(4), NoShrinkage: true, Tolerance: 1e-10}}
	o := diagnostic.Options{SurveySD: fishref.Defined(0), Replicates: 2}
	r, err := diagnostic.SelfTest(t.Context(), surveyed(0.3), exact, o)
	require.NoError(t, err)
	require.Len(t, r.SSB.Years, 25)
	require.InDelta(t, 0, r.SSB.LastRMSE.Or(1), 1e-6)
	require.InDelta(t, 0, r.F.LastRMSE.Or(1), 1e-6)
}

func TestResultsDoNotDependOnWorkers(t *testing.T) {
	var encoded [][]byte
	for _, workers := range []int{1, 3} {
		o := diagnostic.Options{AgedFish: 100, Replicates: 6, Workers: workers}
		r, err := diagnostic.SelfTest(t.Context(), surveyed(0.3), diagnostic.XSA{Options: quick}, o)
		require.NoError(t, err)
		text, err := json.Marshal(r)
		require.NoError(t, err)
		encoded = append(encoded, text)

		var decoded diagnostic.Result
		require.NoError(t, json.Unmarshal(text, &decoded))
		require.Equal(t, r.SSB, decoded.SSB)
	}
	require.Equal(t, encoded[0], encoded[1])
}

// A onceOnly fails if it is fitted twice.
type onceOnly struct {
	fit    diagnostic.Fit
	isUsed bool
}

func (m *onceOnly) Fit(context.Context, stock.Stock) (diagnostic.Fit, error) {
	if m.isUsed {
		return diagnostic.Fit{}, errors.New("fitted twice")
	}
	m.isUsed = true
	return m.fit, nil
}

func TestReplicatesShareNoMethod(t *testing.T) {
	s := surveyed(0.2)
	m := &onceOnly{fit: truthOf(s)}
	_, err := diagnostic.SelfTest(t.Context(), s, m, diagnostic.Options{Replicates: 3})
	require.NoError(t, err)
	require.False(t, m.isUsed)
}

func TestFailedFitsAreCounted(t *testing.T) {
	s := surveyed(0.2)
	run := func(failures int) (diagnostic.Result, error) {
		failing := methodFunc(func(stock.Stock) (diagnostic.Fit, error) {
			if failures > 0 {
				failures--
				return diagnostic.Fit{}, fishref.ErrNotConverged
			}
			return truthOf(s), nil
		})
		return diagnostic.CrossTest(t.Context(), s, truthOf(s), failing, diagnostic.Options{Replicates: 10, Workers: 1})
	}

	r, err := run(3)
	require.NoError(t, err)
	require.Equal(t, 3, r.NotConverged)
	require.True(t, r.Notes.Has(fishref.NoteNotConverged))
	_, err = run(6)
	require.ErrorIs(t, err, fishref.ErrNotConverged)
}

// scaled returns a table times a factor.
func scaled(t stock.Table, factor float64) stock.Table {
	t = t.Within(t.Years)
	for _, row := range t.Values {
		floats.Scale(factor, row)
	}
	return t
}

func TestAnOffsetIsNotedAndIsNotNoise(t *testing.T) {
	s := surveyed(0)
	oneAge := scaled(s.Catch.Numbers, 1)
	for _, row := range oneAge.Values {
		row[6] *= 0.8
	}
	cases := []struct {
		name     string
		truth    diagnostic.Fit
		agedFish int
		want     string
	}{
		{name: "N", truth: diagnostic.Fit{N: scaled(s.N, 1.5), F: s.F}, want: "on average 1.5 times"},
		{name: "totals", truth: diagnostic.Fit{N: scaled(s.N, 0.5), F: s.F}, agedFish: 50, want: "average 0.5 times"},
		{name: "one age", truth: diagnostic.Fit{N: s.N, F: s.F, Catch: oneAge}, want: "7, by a factor of up to 1.25"},
		{
			name:  "a survey",
			truth: diagnostic.Fit{N: s.N, F: s.F, Surveys: []stock.Table{scaled(indexOf(s), 2)}},
			want:  `"survey" of the truth (unnamed) is on average 2 times`,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, r := simulatedFrom(t, s, c.truth, diagnostic.Options{AgedFish: c.agedFish, Replicates: 2})
			require.InDelta(t, 0, slices.Max(r.Noise[0].SD), 1e-9)
			require.InDelta(t, 0, slices.Max(r.Noise[1].SD), 1e-9)
			require.Contains(t, fmt.Sprint(r.Notes), c.want)
		})
	}

	noisy := surveyed(0.3)
	_, r := simulatedFrom(t, noisy, truthOf(noisy), diagnostic.Options{Replicates: 2})
	require.False(t, r.Notes.Has(fishref.NoteInconsistent), "noise is no offset")
}

func TestTheLastBiasIsNeverOfAnEarlierYear(t *testing.T) {
	s := surveyed(0.2)
	short := truthOf(s.Until(1993))
	shortWithCatch := short
	shortWithCatch.Catch = s.Catch.Numbers
	cases := []struct {
		name       string
		truth, fit diagnostic.Fit
	}{
		{name: "the method ends early", truth: truthOf(s), fit: short},
		{name: "the truth ends early", truth: shortWithCatch, fit: truthOf(s)},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			method := methodFunc(func(stock.Stock) (diagnostic.Fit, error) { return c.fit, nil })
			r, err := diagnostic.CrossTest(t.Context(), s, c.truth, method, diagnostic.Options{Replicates: 2})
			require.NoError(t, err)
			require.True(t, r.SSB.MeanBias.IsDefined())
			require.False(t, r.SSB.LastBias.IsDefined())
			require.False(t, r.SSB.LastRMSE.IsDefined())
		})
	}
}

func TestCrossTestRefusals(t *testing.T) {
	cases := []struct {
		name  string
		spoil func(*stock.Stock, *diagnostic.Fit)
		want  string
	}{
		{
			name:  "no catch",
			spoil: func(s *stock.Stock, _ *diagnostic.Fit) { s.Catch.Numbers = stock.Table{} },
			want:  "needs catch numbers",
		},
		{
			name:  "no timing",
			spoil: func(s *stock.Stock, _ *diagnostic.Fit) { s.Surveys[0].End = fishref.Value{} },
			want:  `survey "survey" needs a Start and an End`,
		},
		{
			name:  "no truth",
			spoil: func(_ *stock.Stock, f *diagnostic.Fit) { *f = diagnostic.Fit{} },
			want:  "the truth: it needs N and F",
		},
		{
			name:  "a truth that ends early",
			spoil: func(s *stock.Stock, f *diagnostic.Fit) { *f = truthOf(s.Until(1990)) },
			want:  "at age 1 in 1991",
		},
		{
			name:  "N in other units",
			spoil: func(s *stock.Stock, f *diagnostic.Fit) { f.N = scaled(s.N, 1000) },
			want:  "the units of the data",
		},
		{
			name: "N in other units than the fitted catch",
			spoil: func(s *stock.Stock, f *diagnostic.Fit) {
				f.N = scaled(s.N, 0.1)
				f.Catch = s.Catch.Numbers
			},
			want: "the catch from the N and F",
		},
		{
			name:  "a fitted survey in other units",
			spoil: func(s *stock.Stock, f *diagnostic.Fit) { f.Surveys = []stock.Table{scaled(s.N, 100)} },
			want:  `the index "survey"`,
		},
		{
			name:  "too many fitted surveys",
			spoil: func(s *stock.Stock, f *diagnostic.Fit) { f.Surveys = []stock.Table{s.N, s.N} },
			want:  "2 surveys",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s := surveyed(0.2)
			truth := truthOf(s)
			c.spoil(&s, &truth)
			_, err := diagnostic.CrossTest(t.Context(), s, truth, diagnostic.XSA{}, diagnostic.Options{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
