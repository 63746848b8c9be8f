package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

// steadyCatch is the catch that an F takes from toy.Steady, whose fish all weigh 1.
func steadyCatch(f float64) float64 {
	numbers := toy.SteadyRecruits / (1 - math.Exp(-toy.SteadyF-toy.SteadyM))
	z := f + toy.SteadyM
	return numbers * f / z * (1 - math.Exp(-z))
}

func TestHindcastOfASteadyStock(t *testing.T) {
	reference := toy.Steady(1)
	peels := []stock.Stock{reference.Until(2012), reference.Until(2010)}
	past, err := hindcastPeels(t.Context(), reference, 2016, peels, []float64{0.1})
	require.NoError(t, err)

	// An assessment is made the year after its data end, and advises for the next.
	require.Len(t, past.advice, 2)
	require.Equal(t, 2014, past.advice[0].Year)
	require.Equal(t, 2012, past.advice[1].Year)
	require.InEpsilon(t, steadyCatch(0.1), past.advice[0].Catch, 1e-9)

	// All but the recruits are mature.
	survival := math.Exp(-toy.SteadyF - toy.SteadyM)
	require.Equal(t, []int{2011, 2013}, past.assessedSSB.Years)
	require.InEpsilon(t, toy.SteadyRecruits*survival/(1-survival), past.assessedSSB.Values[0], 1e-9)
	require.Equal(t, []int{2012}, past.terminalSSB[0].Years)
	require.Equal(t, []int{2012}, past.terminalF[0].Years)
}

func TestHindcastAveragesTheLastThreeYears(t *testing.T) {
	peel := toy.Steady(1)
	weights := peel.Catch.Weight.Values
	floats.Scale(4, weights[len(weights)-1])

	table, err := hindcast(peel, []float64{0.1})
	require.NoError(t, err)
	const meanWeight = (1 + 1 + 4) / 3.0
	require.InEpsilon(t, meanWeight*steadyCatch(0.1), table.Options[0].Catch, 1e-9)
}

func TestMeasureErrorsUpToTheLastSettledYear(t *testing.T) {
	const settled = 2014
	past := pastAssessments{
		advice: []PastAdvice{
			{Year: 2012, IntendedF: 0.1, Catch: 0},
			{Year: 2013, IntendedF: 0.1, Catch: steadyCatch(0.15)},
			{Year: 2014, IntendedF: 0.2, Catch: steadyCatch(0.3)},
			{Year: 2014, IntendedF: 0.4, Catch: steadyCatch(0.6)},
			{Year: 2015, IntendedF: 0.2, Catch: steadyCatch(0.3)},
		},
		assessedSSB: fishref.NewSeries(2013, []float64{1, 2, 3, 4}),
	}
	got, err := measureErrors(t.Context(), toy.Steady(1), past, settled)
	require.NoError(t, err)

	require.Equal(t, fishref.NewSeries(2013, []float64{1, 2}), got.assessedSSB)
	require.Len(t, got.realisations, 3)
	for _, r := range got.realisations {
		require.InDelta(t, 1.5*r.Intended, r.Realised, 1e-9)
	}
	require.Len(t, got.notes, 3)
	require.Contains(t, got.notes[0].Text, "the assessed SSB for 2015-2016")
	require.Contains(t, got.notes[1].Text, "the advice for 2015")
	require.Contains(t, got.notes[2].Text, "the advice of no catch for 2012")
}
