package dls_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
)

// replacing simulates an index that holds its level at a relative F of 2.
func replacing(slope float64) (catch, index fishref.Series) {
	rng := rand.New(rand.NewPCG(1, 1))
	indices := []float64{10, 10, 10, 10, 10}
	catches := []float64{20, 20, 20, 20, 20}
	for year := range 60 {
		f := 2 * math.Exp(0.6*math.Sin(float64(year)/4))
		lastFive := stat.Mean(indices[year:], nil)
		next := lastFive * math.Pow(f/2, slope) * math.Exp(0.05*rng.NormFloat64())
		indices = append(indices, next)
		catches = append(catches, f*next)
	}
	return series(catches...), series(indices...)
}

func TestReplacementRatioRecoversTheThreshold(t *testing.T) {
	catch, index := replacing(-0.5)
	r, err := dls.ReplacementRatio(t.Context(), catch, index, dls.ReplacementOptions{})
	require.NoError(t, err)
	require.InDelta(t, 2, r.Threshold.Or(0), 0.06)
	require.InDelta(t, -0.5, r.Slope, 0.05)
	require.Less(t, r.Interval.Lower.Or(math.Inf(1)), 2.0)
	require.Greater(t, r.Interval.Upper.Or(0), 2.0)
	require.Less(t, r.PValue, 0.05)
}

func TestAStockThatGrowsWithFishingHasNoThreshold(t *testing.T) {
	catch, index := replacing(0.5)
	r, err := dls.ReplacementRatio(t.Context(), catch, index, dls.ReplacementOptions{})
	require.NoError(t, err)
	require.False(t, r.Threshold.IsDefined())
	require.True(t, r.Notes.Has(fishref.NoteUninformative))
}

func TestThePValueCountsTheRealSeries(t *testing.T) {
	// The correlation is so strong that the real series is the lowest of the 20.
	catch, index := replacing(-0.5)
	r, err := dls.ReplacementRatio(t.Context(), catch, index, dls.ReplacementOptions{Replicates: 19})
	require.NoError(t, err)
	require.InDelta(t, 1.0/20, r.PValue, 1e-12)
}
