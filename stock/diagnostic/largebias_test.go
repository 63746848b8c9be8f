package diagnostic_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/diagnostic"
	"github.com/fishref/fishref/stock/reported"
	"github.com/fishref/fishref/stock/xsa"
)

// peelOf has 101 draws of the toy stock. Their N is evenly spread from lowest to lowest + 1
// times the truth, and their F is the truth's divided by that.
func peelOf(year int, lowest float64) stock.Stock {
	s := toy.Assessed().Until(year)
	u := reported.Uncertainty{Year: year, Ages: s.N.Ages}
	last := len(s.N.Values) - 1
	for i := range 101 {
		factor := lowest + float64(i)/100
		draw := reported.Draw{N: slices.Clone(s.N.Values[last]), F: slices.Clone(s.F.Values[last])}
		floats.Scale(factor, draw.N)
		floats.Scale(1/factor, draw.F)
		u.Draws = append(u.Draws, draw)
	}
	s.Reported.Uncertainty = u
	return s
}

func largeBias(t *testing.T, o diagnostic.LargeBiasOptions, peels ...stock.Stock) diagnostic.LargeBiasResult {
	t.Helper()
	r, err := diagnostic.LargeBias(toy.Assessed(), peels, o)
	require.NoError(t, err)
	return r
}

func TestVerdictsOfKnownDraws(t *testing.T) {
	cases := []struct {
		name                string
		lowest, level, tail float64
		ssb, f              diagnostic.Verdict
	}{
		{name: "centred", lowest: 0.5, tail: 0.05, ssb: diagnostic.Within, f: diagnostic.Within},
		{name: "on the limit", lowest: 0.95, tail: 0.05, ssb: diagnostic.Within, f: diagnostic.Within},
		{name: "just beyond", lowest: 0.96, tail: 0.05, ssb: diagnostic.TooHigh, f: diagnostic.TooLow},
		{name: "too few fish", lowest: 0.04, tail: 0.05, ssb: diagnostic.TooLow, f: diagnostic.TooHigh},
		{name: "80%", lowest: 0.95, level: 0.8, tail: 0.1, ssb: diagnostic.TooHigh, f: diagnostic.TooLow},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			r := largeBias(t, diagnostic.LargeBiasOptions{Level: c.level}, peelOf(2005, c.lowest))
			ssb, f := r.SSB.Peels[0], r.F.Peels[0]
			require.InEpsilon(t, c.lowest+c.tail, ssb.Lower/ssb.Reference, 1e-9)
			require.InEpsilon(t, c.lowest+1-c.tail, ssb.Upper/ssb.Reference, 1e-9)
			require.InEpsilon(t, 1/(c.lowest+c.tail), f.Upper/f.Reference, 1e-9)
			require.Equal(t, c.ssb, ssb.Verdict)
			require.Equal(t, c.f, f.Verdict)
			require.Empty(t, r.Notes)
		})
	}
}

func TestPeelsAreSortedAndCounted(t *testing.T) {
	r := largeBias(t, diagnostic.LargeBiasOptions{}, peelOf(2003, 2), peelOf(2010, 2), peelOf(2005, 0.5), peelOf(2004, 2))
	require.Len(t, r.SSB.Peels, 3)
	require.Equal(t, 2005, r.SSB.Peels[0].Year)
	require.Equal(t, 2, r.SSB.TooHigh)
	require.Equal(t, 2, r.F.TooLow)
	require.True(t, r.Notes.Has(fishref.NoteLeftOut), "the reference is no peel")

	encoded, err := json.Marshal(r)
	require.NoError(t, err)
	var decoded diagnostic.LargeBiasResult
	require.NoError(t, json.Unmarshal(encoded, &decoded))
	require.Equal(t, r, decoded)
}

// With one error of sd 0.2 shared by N at all ages, SSB is lognormal with that sd.
func TestIntervalOfACovariance(t *testing.T) {
	peel := toy.Assessed().Until(2005)
	ages := peel.N.Ages.Len()
	covariance := make([][]float64, 2*ages)
	for i := range covariance {
		covariance[i] = make([]float64, 2*ages)
		if i < ages {
			floats.AddConst(0.04, covariance[i][:ages])
		}
	}
	peel.Reported.Uncertainty = reported.Uncertainty{Year: 2005, Ages: peel.N.Ages, Covariance: covariance}

	got := largeBias(t, diagnostic.LargeBiasOptions{FromCovariance: stock.DrawOptions{Replicates: 4000}}, peel).SSB.Peels[0]
	require.InEpsilon(t, math.Exp(1.645*0.2), got.Upper/got.Estimate, 0.02)
}

func TestRisingCatchabilityIsLargeBias(t *testing.T) {
	cases := []struct {
		name         string
		rate         float64
		fewest, most int
	}{
		{name: "steady", most: 1},
		{name: "rising", rate: 0.15, fewest: 3, most: 4},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			o := xsa.RetrospectiveOptions{XSA: quick, Peels: 4, Replicates: 40}
			retro, err := xsa.Retrospective(t.Context(), drifting(c.rate), o)
			require.NoError(t, err)
			// Against the truth, as the full assessment shares the peels' bias.
			r := largeBias(t, diagnostic.LargeBiasOptions{}, retro.Peels...)
			require.GreaterOrEqual(t, r.SSB.TooHigh, c.fewest)
			require.LessOrEqual(t, r.SSB.TooHigh, c.most)
			require.True(t, r.Notes.Has(fishref.NoteImprecise), "40 draws are few")
		})
	}
}

func TestOneQuantityIsTestedWithoutTheOther(t *testing.T) {
	noFbar := func(s *stock.Stock) { s.Fbar = fishref.Range{} }
	noSSB := func(s *stock.Stock) { s.Maturity = stock.Table{} }
	whole := func(*stock.Stock) {}
	both := largeBias(t, diagnostic.LargeBiasOptions{}, peelOf(2005, 0.96))
	cases := []struct {
		name            string
		reference, peel func(*stock.Stock)
		ssb, f          []diagnostic.Peel
	}{
		{name: "no Fbar ages", reference: noFbar, peel: noFbar, ssb: both.SSB.Peels},
		{name: "none in the reference", reference: noFbar, peel: whole, ssb: both.SSB.Peels},
		{name: "none in the peel", reference: whole, peel: noFbar, ssb: both.SSB.Peels},
		{name: "no maturity", reference: noSSB, peel: noSSB, f: both.F.Peels},
		{name: "no maturity in the peel", reference: whole, peel: noSSB, f: both.F.Peels},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			reference := toy.Assessed()
			c.reference(&reference)
			peel := peelOf(2005, 0.96)
			c.peel(&peel)
			r, err := diagnostic.LargeBias(reference, []stock.Stock{peel}, diagnostic.LargeBiasOptions{})
			require.NoError(t, err)
			require.Equal(t, c.ssb, r.SSB.Peels)
			require.Equal(t, c.f, r.F.Peels)
			require.True(t, r.Notes.Has(fishref.NoteLeftOut))
		})
	}
}

func TestLargeBiasNamesUnsurveyedCohorts(t *testing.T) {
	s := surveyed(0.2)
	for _, row := range s.Surveys[0].Index.Values {
		row[0] = math.NaN()
	}
	retro, err := xsa.Retrospective(t.Context(), s, xsa.RetrospectiveOptions{XSA: quick, Peels: 1, Replicates: 3})
	require.NoError(t, err)
	r := largeBias(t, diagnostic.LargeBiasOptions{}, retro.Peels...)
	require.Contains(t, fmt.Sprint(r.Notes), "in 1994: the year classes 1993")
}

func TestLargeBiasRefusals(t *testing.T) {
	otherAges := peelOf(2005, 0.5)
	otherAges.Fbar.Last++
	earlierDraws := toy.Assessed().Until(2006)
	earlierDraws.Reported = peelOf(2005, 0.5).Reported
	cases := []struct {
		name  string
		peels []stock.Stock
		level float64
		want  string
	}{
		{name: "no peels", want: "no peels"},
		{name: "no draws", peels: []stock.Stock{toy.Assessed().Until(2005)}, want: "peel 1 of 1: it has no draws"},
		{name: "other ages", peels: []stock.Stock{otherAges}, want: "Fbar ages"},
		{name: "draws of another year", peels: []stock.Stock{earlierDraws}, want: "ends in 2006"},
		{name: "a percentage", peels: []stock.Stock{peelOf(2005, 0.5)}, level: 90, want: "Level"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := diagnostic.LargeBias(toy.Assessed(), c.peels, diagnostic.LargeBiasOptions{Level: c.level})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
