package dls_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/stock"
)

func measuredLengths() []stock.LengthFrequency {
	return []stock.LengthFrequency{{
		Year:    2020,
		Lengths: []float64{10, 20, 30, 40},
		Numbers: []float64{4, 5, 10, 5},
	}}
}

func TestLcIsTheFirstClassWithHalfTheMode(t *testing.T) {
	lc, err := dls.Lc(measuredLengths(), fishref.Range{})
	require.NoError(t, err)
	require.InDelta(t, 20, lc, 0)
}

func TestMeanLengthIncludesLc(t *testing.T) {
	mean, err := dls.MeanLength(measuredLengths(), 20)
	require.NoError(t, err)
	require.Equal(t, []float64{30}, mean.Values)
}

func TestLref(t *testing.T) {
	lref, err := dls.Lref(20, 60)
	require.NoError(t, err)
	require.InDelta(t, 30, lref, 0)
}

func TestLcAndMeanLengthReadTheClasses(t *testing.T) {
	lower := measuredLengths()
	lower[0].LowerEdges = true
	cases := []struct {
		name        string
		frequencies []stock.LengthFrequency
		lc, mean    float64
	}{
		{name: "lower edges", frequencies: lower, lc: 25, mean: 35},
		{name: "a year given twice", frequencies: append(measuredLengths(), measuredLengths()...), lc: 20, mean: 30},
		{
			name:        "one length",
			frequencies: []stock.LengthFrequency{{Year: 2020, Lengths: []float64{30}, Numbers: []float64{7}}},
			lc:          30,
			mean:        30,
		},
		{
			name: "a wide class is no mode",
			frequencies: []stock.LengthFrequency{
				{Year: 2020, Lengths: []float64{21, 23, 25, 31, 41}, Numbers: []float64{6, 10, 8, 30, 6}},
			},
			lc:   21,
			mean: 1732.0 / 60,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			lc, err := dls.Lc(c.frequencies, fishref.Range{})
			require.NoError(t, err)
			require.InDelta(t, c.lc, lc, 1e-9)
			mean, err := dls.MeanLength(c.frequencies, lc)
			require.NoError(t, err)
			require.InDelta(t, c.mean, mean.Values[0], 1e-9)
		})
	}
}

func TestLcOfUnroundedLengths(t *testing.T) {
	normal := distuv.Normal{Mu: 40, Sigma: 8}
	const count = 4000
	lengths := make([]float64, count)
	for i := range lengths {
		lengths[i] = normal.Quantile((float64(i) + 0.5) / count)
	}
	fish, err := length.Tally(2020, lengths)
	require.NoError(t, err)
	lc, err := dls.Lc([]stock.LengthFrequency{fish}, fishref.Range{})
	require.NoError(t, err)
	halfHeight := normal.Mu - normal.Sigma*math.Sqrt(2*math.Ln2)
	require.InDelta(t, halfHeight, lc, 1, "the bins are 1 wide")
}

func TestEvenClassesKeepTheirListedLengths(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		f := stock.LengthFrequency{Year: 2020}
		width := []float64{0.1, 0.5, 1, 2, 10}[random.IntN(5)]
		for i := range 30 {
			if isListed := random.Float64() < 0.8; isListed {
				f.Lengths = append(f.Lengths, float64(i+7)*width)
				f.Numbers = append(f.Numbers, 100*random.Float64())
			}
		}
		first := slices.IndexFunc(f.Numbers, func(n float64) bool { return n >= slices.Max(f.Numbers)/2 })
		lc, err := dls.Lc([]stock.LengthFrequency{f}, fishref.Range{})
		require.NoError(t, err)
		require.InDelta(t, f.Lengths[first], lc, 1e-9, "%v", f)
		mean, err := dls.MeanLength([]stock.LengthFrequency{f}, lc)
		require.NoError(t, err)
		require.InDelta(t, stat.Mean(f.Lengths[first:], f.Numbers[first:]), mean.Values[0], 1e-9)
	}
}
