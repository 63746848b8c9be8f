package index_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

// noisyWalk is a random walk seen with error, from 1981. Its theta is 0.5 and its sigma 0.4.
func noisyWalk(seed uint64, years int, gaps ...int) fishref.Series {
	const theta, sigma = 0.5, 0.4
	rng := rand.New(rand.NewPCG(seed, 1))
	values := make([]float64, years)
	level := 2.0
	for t := range values {
		level += (1 - theta) * sigma * rng.NormFloat64()
		values[t] = math.Exp(level + math.Sqrt(theta)*sigma*rng.NormFloat64())
	}
	for _, year := range gaps {
		values[year-1981] = math.NaN()
	}
	return fishref.NewSeries(1981, values)
}

// walkCovariance is that of a random walk at some years, in units of sigma squared.
// The start is all but unknown.
func walkCovariance(years []int, theta float64) *mat.SymDense {
	const ofStart = 1e7
	c := mat.NewSymDense(len(years), nil)
	for i := range years {
		for j := i; j < len(years); j++ {
			c.SetSym(i, j, ofStart+float64(years[i]-years[0])*(1-theta)*(1-theta))
		}
	}
	return c
}

func withSurveyError(walk *mat.SymDense, theta float64) *mat.SymDense {
	c := mat.NewSymDense(walk.SymmetricDim(), nil)
	c.CopySym(walk)
	for i := range c.SymmetricDim() {
		c.SetSym(i, i, c.At(i, i)+theta)
	}
	return c
}

// denseLogLik is the multivariate normal density of each log less the first.
func denseLogLik(t *testing.T, s fishref.Series, theta, sigma float64) float64 {
	t.Helper()
	all := withSurveyError(walkCovariance(s.Years, theta), theta)
	logs := stats.Logs(s.Values)
	changes := make([]float64, len(logs)-1)
	c := mat.NewSymDense(len(changes), nil)
	for i := range changes {
		changes[i] = logs[i+1] - logs[0]
		for j := i; j < len(changes); j++ {
			c.SetSym(i, j, sigma*sigma*(all.At(i+1, j+1)-all.At(0, i+1)-all.At(0, j+1)+all.At(0, 0)))
		}
	}
	normal, ok := distmv.NewNormal(make([]float64, len(changes)), c, nil)
	require.True(t, ok)
	return normal.LogProb(changes)
}

func TestARIMAIsTheRandomWalkWithError(t *testing.T) {
	cases := map[string]fishref.Series{
		"every year": noisyWalk(1, 30),
		"with gaps":  noisyWalk(2, 30, 1982, 1990, 1991, 1992, 2009),
	}
	for name, s := range cases {
		t.Run(name, func(t *testing.T) {
			r := fitARIMA(t, s, index.ARIMAOptions{Exact: true})
			require.InDelta(t, denseLogLik(t, s, r.Theta, r.Sigma), r.LogLik, 1e-6)
			for _, theta := range []float64{0.01, r.Theta - 0.01, r.Theta + 0.01, 0.99} {
				other := fitARIMA(t, s, index.ARIMAOptions{Theta: fishref.Defined(theta)})
				require.Less(t, denseLogLik(t, s, theta, other.Sigma), r.LogLik)
			}

			// The conditional mean of the walk, given the logs.
			walk := walkCovariance(s.Years, r.Theta)
			var weights, mean mat.VecDense
			logs := mat.NewVecDense(s.Len(), stats.Logs(s.Values))
			require.NoError(t, weights.SolveVec(withSurveyError(walk, r.Theta), logs))
			mean.MulVec(walk, &weights)
			expect.InDeltaSlice(t, mean.RawVector().Data, stats.Logs(r.Smoothed.Values), 1e-6)

			// The customary smoother differs only near the start.
			customary := fitARIMA(t, s, index.ARIMAOptions{})
			expect.InDeltaSlice(t, mean.RawVector().Data[15:], stats.Logs(customary.Smoothed.Values[15:]), 1e-4)
		})
	}
}

func TestCustomarySmootherIsPenningtonsFormula(t *testing.T) {
	s := noisyWalk(3, 20)
	r := fitARIMA(t, s, index.ARIMAOptions{})
	want := stats.Logs(s.Values)
	for i := range want {
		later := 0.0
		for k, y := range r.Years[i+1:] {
			later += math.Pow(r.Theta, float64(k)) * y.Residual
		}
		want[i] -= r.Theta * (r.Years[i].Residual - (1-r.Theta)*later)
	}
	expect.InDeltaSlice(t, want, stats.Logs(r.Smoothed.Values), 1e-12)
	require.InDelta(t, stats.Quantile(want, 0.25), math.Log(r.ReferencePoint), 1e-12)

	early := index.ARIMAOptions{Quantile: fishref.Defined(0.5), ReferenceYears: fishref.Range{First: 1981, Last: 1990}}
	require.InDelta(t, stats.Median(want[:10]), fitARIMA(t, s, early).LogReferencePoint, 1e-12)
	requireRoundTrip(t, r)
}

func TestALongIndexGivesBackItsParameters(t *testing.T) {
	const years = 1000
	r := fitARIMA(t, noisyWalk(4, years), index.ARIMAOptions{})
	se := math.Sqrt((1 - 0.5*0.5) / years)
	require.InDelta(t, 0.5, r.Theta, 3*se)
	require.InEpsilon(t, se, number(t, r.ThetaSE), 0.15)
	require.InEpsilon(t, 0.4, r.Sigma, 0.07)
}

func TestUnitsAndWorkersChangeNoChance(t *testing.T) {
	for seed := range uint64(5) {
		s := noisyWalk(seed, 25, 1999)
		inGrams := fishref.Series{Years: s.Years, Values: stats.Map(s.Values, func(x float64) float64 { return 1000 * x })}
		a := fitARIMA(t, s, index.ARIMAOptions{Replicates: 50, Workers: 1})
		b := fitARIMA(t, inGrams, index.ARIMAOptions{Replicates: 50, Workers: 3})
		require.InEpsilon(t, 1000*a.ReferencePoint, b.ReferencePoint, 1e-6)
		for i := range a.Years {
			require.InDelta(t, a.Years[i].ChanceBelow, b.Years[i].ChanceBelow, 1e-3)
			require.InDelta(t, a.Years[i].PairedChanceBelow, b.Years[i].PairedChanceBelow, 1e-12)
		}
	}
}

func TestChancesOfAYearAgainstItself(t *testing.T) {
	o := index.ARIMAOptions{ReferenceYears: fishref.Range{First: 1990, Last: 1990}, Replicates: 200}
	itself := fitARIMA(t, noisyWalk(5, 25), o).Years[9]
	// Of 200 x 200 pairs, 200 are ties and half of the rest are below.
	require.InDelta(t, (1-1.0/200)/2, itself.ChanceBelow, 1e-12)
	require.Zero(t, itself.PairedChanceBelow)
}

func TestAQuarterOfTheYearsAreBelowTheirOwnQuartile(t *testing.T) {
	r := fitARIMA(t, noisyWalk(6, 24), index.ARIMAOptions{Replicates: 100})
	paired := stats.Map(r.Years, func(y index.ARIMAYear) float64 { return y.PairedChanceBelow })
	require.InDelta(t, 0.25, stats.Mean(paired), 1e-12)
}

func TestThetaOfTheWrongSignDoesNotSmooth(t *testing.T) {
	s := fishref.NewSeries(2001, []float64{1, 1.3, 2, 3.1, 4, 4.4, 4.1, 3, 2, 1.5, 1.4, 1.7})
	r := fitARIMA(t, s, index.ARIMAOptions{})
	require.Negative(t, r.Theta)
	expect.InDeltaSlice(t, s.Values, r.Smoothed.Values, 1e-12)
	require.True(t, r.Notes.Has(fishref.NoteInconsistent))
	require.True(t, r.Notes.Has(fishref.NoteUninformative))
}

func TestPureNoiseIsAtTheBoundary(t *testing.T) {
	s := fishref.NewSeries(2001, slices.Repeat([]float64{2, 8}, 10))
	r := fitARIMA(t, s, index.ARIMAOptions{Exact: true})
	require.InDelta(t, 1, r.Theta, 0)
	require.False(t, r.ThetaSE.IsDefined())
	require.True(t, r.Notes.Has(fishref.NoteBoundary))
	expect.InDeltaSlice(t, slices.Repeat([]float64{4}, 20), r.Smoothed.Values, 1e-9)
}

func TestZerosInAnIndex(t *testing.T) {
	s := noisyWalk(7, 20)
	s.Values[4] = 0
	t.Run("are gaps", func(t *testing.T) {
		r := fitARIMA(t, s, index.ARIMAOptions{})
		require.Equal(t, fitARIMA(t, noisyWalk(7, 20, 1985), index.ARIMAOptions{}).Years, r.Years)
		require.Contains(t, r.Notes[0].Text, "zero in 1985")
	})
	t.Run("count with a constant", func(t *testing.T) {
		raised := fishref.Series{Years: s.Years, Values: stats.Map(s.Values, func(x float64) float64 { return x + 2 })}
		r := fitARIMA(t, s, index.ARIMAOptions{Add: 2})
		require.InDelta(t, fitARIMA(t, raised, index.ARIMAOptions{}).ReferencePoint-2, r.ReferencePoint, 1e-12)
		require.Len(t, r.Years, 20)
	})
}

func TestARIMARefusals(t *testing.T) {
	sound := noisyWalk(8, 20, 1990)
	cases := map[string]struct {
		index   fishref.Series
		options index.ARIMAOptions
		want    string
	}{
		"one year":   {index: fishref.NewSeries(2001, []float64{1}), want: "at least 5"},
		"all zeros":  {index: fishref.NewSeries(2001, make([]float64, 9)), want: "above zero in 0 years"},
		"constant":   {index: fishref.NewSeries(2001, []float64{3, 3, 3, 3, 3}), want: "does not vary"},
		"negative":   {index: fishref.NewSeries(2001, []float64{3, 2, -1, 3, 3}), want: "2003"},
		"percentile": {index: sound, options: index.ARIMAOptions{Quantile: fishref.Defined(25)}, want: "Quantile"},
		"reference years beyond the index": {
			index:   sound,
			options: index.ARIMAOptions{ReferenceYears: fishref.Range{First: 1970, Last: 1990}},
			want:    "must lie within",
		},
		"reference years in a gap": {
			index:   sound,
			options: index.ARIMAOptions{ReferenceYears: fishref.Range{First: 1990, Last: 1990}},
			want:    "none of the reference years",
		},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			_, err := index.FitARIMA(t.Context(), c.index, c.options)
			require.ErrorContains(t, err, c.want)
		})
	}
}

func TestSmoothersThatDifferAreNoted(t *testing.T) {
	rising := fishref.NewSeries(2001, []float64{1, 1.6, 1.4, 2.5, 2.1, 3.6, 3, 5, 4.4, 7, 6.1, 9})
	cases := []struct {
		name    string
		theta   float64
		exact   bool
		isNoted bool
	}{
		{name: "little smoothing", theta: 0.1},
		{name: "near 1", theta: 0.95, isNoted: true},
		{name: "at 1", theta: 1, isNoted: true},
		{name: "exact", theta: 0.95, exact: true, isNoted: true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			r := fitARIMA(t, rising, index.ARIMAOptions{Theta: fishref.Defined(c.theta), Exact: c.exact})
			require.Equal(t, c.isNoted, r.Notes.Has(fishref.NoteInconsistent))
			require.Equal(t, c.theta == 1, r.Notes.Has(fishref.NoteBoundary))
		})
	}
}
