package ices_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func TestRealisedFInvertsTheCatchEquation(t *testing.T) {
	const year = 1990
	s := toy.Assessed()
	history, err := s.History()
	require.NoError(t, err)
	catch, ok := history.Catch.At(year)
	require.True(t, ok)
	want, ok := history.Fbar.At(year)
	require.True(t, ok)

	f, err := ices.RealisedF(s, year, catch)
	require.NoError(t, err)
	require.InDelta(t, want, f, 1e-8)

	_, err = ices.RealisedF(s, year, 1000*catch)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

// Every past assessment saw a quarter more fish than there were.
func TestMarginsMeasureAKnownBias(t *testing.T) {
	const bias, years = 0.25, 14
	truth := toy.Assessed()
	var peels []stock.Stock
	for back := 1; back <= years; back++ {
		peel := truth.Until(truth.F.Years.Last - back)
		for _, row := range peel.N.Values {
			floats.Scale(1+bias, row)
		}
		peels = append(peels, peel)
	}

	r, err := ices.Precautionary(t.Context(), truth, peels, ices.PrecautionaryOptions{Replicates: 100})
	require.NoError(t, err)
	require.InDelta(t, bias, r.RhoSSB.Mean, 1e-9)
	require.InDelta(t, years*bias, r.RhoSSB.Sum, 1e-9)
	require.InEpsilon(t, (1+bias)*value(t, r.Blim), value(t, r.Bpa), 0.02)
	require.Less(t, value(t, r.Fpa), value(t, r.Flim)/(1+bias))
	require.Greater(t, value(t, r.Blim), r.ChangePoint.Fit.Curve.Breakpoint, "Blim is risk-averse")
	require.Less(t, value(t, r.FpaAverseToBpa), value(t, r.FpaAverseToBlim)*1.01)
	for _, year := range r.Reality.BelowBlim {
		ssb, ok := r.Inputs.History.SSB.At(year)
		require.True(t, ok)
		require.Less(t, ssb, value(t, r.Blim))
	}
}

// Past reports saw half as much SSB again, and intended half of the F that came about.
func TestPastAdviceServesForPeels(t *testing.T) {
	truth := toy.Assessed()
	history, err := truth.History()
	require.NoError(t, err)
	o := ices.PrecautionaryOptions{BlimRisk: 0.5, Replicates: 50, AssessedSSB: history.SSB.Clone()}
	floats.Scale(1.5, o.AssessedSSB.Values)
	for i, year := range history.Fbar.Years {
		o.Advice = append(o.Advice, ices.PastAdvice{
			Year:      year,
			IntendedF: history.Fbar.Values[i] / 2,
			Catch:     history.Catch.Values[i],
		})
	}

	r, err := ices.Precautionary(t.Context(), truth, nil, o)
	require.NoError(t, err)
	fit, err := srr.FitHockeyStick(r.Inputs.Pairs)
	require.NoError(t, err)
	blim := fit.Curve.Breakpoint
	flim, err := refpoints.Flim(r.Inputs.Schedule, fit.Curve, blim)
	require.NoError(t, err)
	require.InEpsilon(t, blim, value(t, r.Blim), 1e-6)
	require.InEpsilon(t, 1.5*blim, value(t, r.Bpa), 1e-6)
	require.InEpsilon(t, flim, value(t, r.Flim), 1e-6)
	require.InEpsilon(t, flim/2, value(t, r.Fpa), 1e-6)
}

func TestNoPastAssessmentsLeaveTheLongTermPoints(t *testing.T) {
	r, err := ices.Precautionary(t.Context(), toy.Assessed(), nil, ices.PrecautionaryOptions{Replicates: 50})
	require.NoError(t, err)
	require.False(t, r.Fpa.Value.IsDefined())
	require.Less(t, value(t, r.LongTermFpa), value(t, r.Flim))
}

func TestUnconvergedYearsAreLeftOut(t *testing.T) {
	truth := toy.Assessed() // ends in 2010
	history, err := truth.History()
	require.NoError(t, err)

	cases := []struct {
		name        string
		unconverged *int
		lastUsed    int
	}{
		{name: "two by default", lastUsed: 2008},
		{name: "none", unconverged: new(0), lastUsed: 2010},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			o := ices.PrecautionaryOptions{Unconverged: c.unconverged, AssessedSSB: history.SSB, Replicates: 10}
			r, err := ices.Precautionary(t.Context(), truth, nil, o)
			require.NoError(t, err)
			require.Equal(t, c.lastUsed, r.AssessedSSB.Span().Last)
		})
	}
}

func TestBlossIsTheBpaOfAnInverseStock(t *testing.T) {
	truth := toy.Assessed()
	history, err := truth.History()
	require.NoError(t, err)
	bloss := slices.Min(history.SSB.Values)
	for _, c := range []struct {
		name string
		// Past reports saw this multiple of the true SSB.
		seen, wantFactor float64
	}{
		{name: "with a measured margin", seen: 1.5, wantFactor: 1.5},
		{name: "with reports that saw too little", seen: 0.8, wantFactor: math.Exp(1.645 * 0.2)},
		{name: "with no reports", wantFactor: math.Exp(1.645 * 0.2)},
	} {
		t.Run(c.name, func(t *testing.T) {
			o := ices.PrecautionaryOptions{Type: ices.Inverse, Replicates: 10}
			if c.seen > 0 {
				o.AssessedSSB = history.SSB.Clone()
				floats.Scale(c.seen, o.AssessedSSB.Values)
			}
			r, err := ices.Precautionary(t.Context(), truth, nil, o)
			require.NoError(t, err)
			require.InEpsilon(t, bloss, value(t, r.Bpa), 1e-12)
			require.InEpsilon(t, bloss/c.wantFactor, value(t, r.Blim), 1e-9)
			require.True(t, r.Notes.Has(fishref.NoteExtrapolation))

			// At Flim, spawners per recruit are Bloss over the mean recruitment.
			atFlim, err := r.Inputs.Schedule.At(value(t, r.Flim))
			require.NoError(t, err)
			require.InEpsilon(t, bloss/stat.GeometricMean(r.Inputs.Pairs.Recruits, nil), atFlim.SPR, 1e-6)
		})
	}
}

func TestThe2002FrameworkHasFourTypes(t *testing.T) {
	_, err := ices.Precautionary(t.Context(), toy.Assessed(), nil, ices.PrecautionaryOptions{Type: ices.Spasmodic})
	require.ErrorContains(t, err, "types 2, 4, 5 and 6")
}
