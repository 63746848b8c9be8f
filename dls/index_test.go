package dls_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/internal/testsupport/must"
)

// replacing simulates an index that holds its level at a relative F of 2.
func replacing(slope float64) (catch, index fishref.Series) {
	rng, u := rand.New(rand.NewPCG(1, 1)), []float64{10, 10, 10, 10, 10}
	c := []float64{20, 20, 20, 20, 20}
	for year := range 60 {
		f := 2 * math.Exp(0.6*math.Sin(float64(year)/4))
		u = append(u, stat.Mean(u[year:], nil)*math.Pow(f/2, slope)*math.Exp(0.05*rng.NormFloat64()))
		c = append(c, f*u[year+5])
	}
	return series(c...), series(u...)
}

func TestReplacementRatioRecoversTheThreshold(t *testing.T) {
	catch, index := replacing(-0.5)
	r := must.Get(dls.ReplacementRatio(t.Context(), catch, index, dls.ReplacementOptions{}))
	require.InDelta(t, 2, r.Threshold.Or(0), 0.06)
	require.InDelta(t, -0.5, r.Slope, 0.05)
	require.IsIncreasing(t, []float64{r.Interval.Lower.Or(9), 2, r.Interval.Upper.Or(0)})
	require.Less(t, r.PValue, 0.05)

	catch, index = replacing(0.5)
	r = must.Get(dls.ReplacementRatio(t.Context(), catch, index, dls.ReplacementOptions{}))
	require.False(t, r.Threshold.IsDefined())
	require.True(t, r.Notes.Has(fishref.NoteUninformative))
}

func TestStratifiedMean(t *testing.T) {
	m := must.Get(dls.StratifiedMean([]dls.Stratum{{Area: 1, Catches: []float64{1, 9}}, {Area: 3, Catches: []float64{16, 64}}}, 0.5))
	require.InDelta(t, 0.25*2+0.75*6, m.Mean, 1e-12)
	require.InDelta(t, math.Hypot(0.25*1, 0.75*2), m.SE.Or(0), 1e-12)
}

func TestSmoothers(t *testing.T) {
	gapped := series(1, 2, 6, math.NaN(), 4, 5, 9)
	require.Equal(t, fishref.Series{Years: []int{2012, 2016}, Values: []float64{3, 6}}, must.Get(dls.RunningMean(gapped, dls.RunningMeanOptions{})))
	line := series(1, 2, 3, math.NaN(), 5, 6, 7, 8, 9, 10)
	require.InDeltaSlice(t, line.Values, must.Get(dls.LOWESS(line, dls.LOWESSOptions{})).Values, 1e-9)
	require.InDeltaSlice(t, line.Values, must.Get(dls.SmoothingSpline(line, dls.SplineOptions{})).Values, 1e-9)
}

func TestSeveralSurveys(t *testing.T) {
	require.InDeltaSlice(t, []float64{-1, 0, 1}, must.Get(dls.Standardise(series(2, 4, 6), dls.StandardiseOptions{})).Values, 1e-12)
	require.InDeltaSlice(t, []float64{0.5, 1, 1.5}, must.Get(dls.Standardise(series(2, 4, 6), dls.StandardiseOptions{Scale: dls.RatioToMean})).Values, 1e-12)
	// Two indices with correlation 0.8 have components of (1 ± 0.8) / 2.
	p := must.Get(dls.PrincipalComponents([]fishref.Series{series(1, 2, 3, 4), series(10, 30, 20, 40)}))
	require.InDeltaSlice(t, []float64{0.9, 0.1, math.Sqrt2 / 2}, []float64{p[0].Share, p[1].Share, p[0].Loadings[1]}, 1e-12)
}

func TestScorecards(t *testing.T) {
	s := series(1, 2, 3, 4, 5)
	require.InDelta(t, 2, must.Get(dls.QuantilePoint(s, 0.25, fishref.Range{})), 0)
	indicators := []dls.Indicator{{Name: "abundance", Series: s, Weight: fishref.Defined(3)}, {Name: "mortality", Series: s, HighIsBad: true}}
	light := must.Get(dls.TrafficLight(indicators))
	require.Equal(t, []int{dls.Red, dls.Yellow, dls.Yellow, dls.Yellow, dls.Green}, light.Indicators[0].Grades)
	require.InDeltaSlice(t, []float64{0.25, 0.5, 0.5, 0.5, 0.75}, light.Score.Values, 1e-12)
	require.Equal(t, []int{5, 4, 3, 2, 1}, must.Get(dls.Quintiles(indicators)).Indicators[1].Grades)
}
