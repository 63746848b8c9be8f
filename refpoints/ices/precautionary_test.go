package ices_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func TestRealisedFInvertsTheCatchEquation(t *testing.T) {
	s := toy.Assessed()
	catch, _ := must.Get(s.History()).Catch.At(1990)
	f, _ := must.Get(s.History()).Fbar.At(1990)
	require.InDelta(t, f, must.Get(ices.RealisedF(s, 1990, catch)), 1e-8)
	_, err := ices.RealisedF(s, 1990, 1000*catch)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

// Every past assessment saw a quarter more fish than there were.
func TestMarginsMeasureAKnownBias(t *testing.T) {
	truth := toy.Assessed()
	var peels []stock.Stock
	for year := truth.F.Years.Last - 1; len(peels) < 14; year-- {
		peel := truth.Until(year)
		for _, row := range peel.N.Values {
			floats.Scale(1.25, row)
		}
		peels = append(peels, peel)
	}
	r := must.Get(ices.Precautionary(t.Context(), truth, peels, ices.PrecautionaryOptions{Replicates: 100}))
	require.InDelta(t, 0.25, r.RhoSSB.Mean, 1e-9)
	require.InDelta(t, 14*0.25, r.RhoSSB.Sum, 1e-9)
	require.InEpsilon(t, 1.25*value(r.Blim), value(r.Bpa), 0.02)
	require.Less(t, value(r.Fpa), value(r.Flim)/1.25)
	require.Greater(t, value(r.Blim), r.ChangePoint.Fit.Curve.Breakpoint, "Blim is risk-averse")
	require.Less(t, value(r.FpaAverseToBpa), value(r.FpaAverseToBlim)*1.01)
	for _, year := range r.Reality.BelowBlim {
		ssb, _ := r.Inputs.History.SSB.At(year)
		require.Less(t, ssb, value(r.Blim))
	}
}

func TestPastAdviceServesForPeels(t *testing.T) {
	truth := toy.Assessed()
	h := must.Get(truth.History())
	o := ices.PrecautionaryOptions{BlimRisk: 0.5, Replicates: 50, AssessedSSB: fishref.Series{Years: h.SSB.Years, Values: slices.Clone(h.SSB.Values)}}
	floats.Scale(1.5, o.AssessedSSB.Values)
	for i, year := range h.Fbar.Years {
		o.Advice = append(o.Advice, ices.PastAdvice{Year: year, IntendedF: h.Fbar.Values[i] / 2, Catch: h.Catch.Values[i]})
	}
	r := must.Get(ices.Precautionary(t.Context(), truth, nil, o))
	curve := must.Get(srr.FitHockeyStick(r.Inputs.Pairs)).Curve
	flim := must.Get(refpoints.Flim(r.Inputs.Schedule, curve, curve.Breakpoint))
	require.InEpsilonSlice(t, []float64{curve.Breakpoint, 1.5 * curve.Breakpoint, flim, flim / 2}, []float64{value(r.Blim), value(r.Bpa), value(r.Flim), value(r.Fpa)}, 1e-6)

	bare := must.Get(ices.Precautionary(t.Context(), truth, nil, ices.PrecautionaryOptions{Replicates: 50}))
	require.True(t, math.IsNaN(value(bare.Fpa)))
	require.Less(t, value(bare.LongTermFpa), value(bare.Flim))
}
