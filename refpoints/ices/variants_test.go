package ices_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func ssbOf(t *testing.T, s stock.Stock) fishref.Series {
	t.Helper()
	history, err := s.History()
	require.NoError(t, err)
	return history.SSB
}

func TestBlimHasItsOwnYears(t *testing.T) {
	s := toy.Assessed()
	ssb := ssbOf(t, s)
	ascending := slices.Sorted(slices.Values(ssb.Values))
	lowestYear := ssb.Years[slices.Index(ssb.Values, ascending[0])]
	early := fishref.Range{First: ssb.Span().First, Last: ssb.Span().First + 9}
	fitted := ices.DataOptions{Pairs: stock.PairOptions{Years: early}}

	cases := []struct {
		name string
		o    ices.Options
		want float64
	}{
		{name: "those of the fit by default", o: ices.Options{}, want: slices.Min(ssb.Values[:10])},
		{name: "all years", o: ices.Options{BlimYears: ssb.Span()}, want: ascending[0]},
		{name: "all but the lowest", o: ices.Options{BlimLeaveOut: []int{lowestYear}}, want: ascending[1]},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			c.o.Data = fitted
			c.o.BlimFrom = ices.Bloss
			r := derive(t, s, c.o)
			require.InDelta(t, c.want, value(t, r.Blim), 0)
			require.Equal(t, 10, r.Inputs.Pairs.Len())
		})
	}
}

func TestSigmaFromTheAssessmentHasAFloor(t *testing.T) {
	cases := []struct {
		name      string
		own, want float64
		floor     fishref.Value
	}{
		{name: "above the floor", own: 0.3, want: 0.3},
		{name: "below the floor", own: 0.1, want: 0.2},
		{name: "no floor", own: 0.1, floor: fishref.Defined(0), want: 0.1},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s := toy.Assessed()
			s.Reported.Uncertainty.SSB = fishref.NewSeries(ssbOf(t, s).Span().Last-1, []float64{0.9, c.own})
			r := derive(t, s, ices.Options{Blim: 100, SigmaFromAssessment: true, SigmaSSB: c.floor})
			require.InEpsilon(t, 100*math.Exp(1.645*c.want), value(t, r.Bpa), 1e-12)
			require.Contains(t, r.Bpa.Basis, "the assessment's own")
		})
	}
}

func TestFmsyIsCappedAtTheFpaOfFlim(t *testing.T) {
	const factor = 10
	r := derive(t, toy.Assessed(), ices.Options{FpaFrom: ices.FpaFromFlim, FpaFactor: factor})
	require.InEpsilon(t, value(t, r.Flim)/factor, value(t, r.Fpa), 1e-12)
	require.Equal(t, r.Fpa.Value, r.Fmsy.Value)
	require.Contains(t, r.Fmsy.Basis, "capped at Fpa")
}

func TestHockeyStickAtBlimIsOneBrokenThere(t *testing.T) {
	const blim = 120
	named := derive(t, toy.Assessed(), ices.Options{
		Blim:   blim,
		Models: []srr.Model{ices.HockeyStickAtBlim{}, srr.HockeyStickModel{}},
	})
	numbered := derive(t, toy.Assessed(), ices.Options{
		Blim:   blim,
		Models: []srr.Model{srr.HockeyStickModel{Breakpoint: blim}, srr.HockeyStickModel{}},
	})
	require.Equal(t, numbered.Fmsy.Value, named.Fmsy.Value)
	require.Equal(t, "hockey_at_blim", named.Shares[0].Model)

	text, err := json.Marshal(named.Settings)
	require.NoError(t, err)
	var stored ices.Options
	require.NoError(t, json.Unmarshal(text, &stored))
	require.Equal(t, named.Points, derive(t, toy.Assessed(), stored).Points)
}

func TestSettingsThatCannotBeMetAreRefused(t *testing.T) {
	cases := []struct {
		name string
		o    ices.Options
		want string
	}{
		{name: "two Blims", o: ices.Options{Blim: 1, BlimFrom: ices.Bloss}, want: "more than one"},
		{name: "two Bpas", o: ices.Options{Bpa: 1, BlimFrom: ices.BlossAsBpa}, want: "more than one"},
		{name: "a year with no SSB", o: ices.Options{BpaSSBOf: 1900}, want: "BpaSSBOf is 1900"},
		{name: "no such year to leave out", o: ices.Options{BlimLeaveOut: []int{1900}}, want: "BlimLeaveOut has 1900"},
		{name: "Bpa below a candidate", o: ices.Options{BlimFrom: ices.Bloss, Bpa: 1}, want: "is below Blim"},
		{name: "no sigma in the file", o: ices.Options{SigmaFromAssessment: true}, want: "no uncertainty"},
		{name: "a factor below 1", o: ices.Options{BpaFactor: 0.7}, want: "BpaFactor"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := ices.Derive(t.Context(), toy.Assessed(), c.o)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}

func TestEqSimsConventionsAreNotedWhereTheyMatter(t *testing.T) {
	const note = "would move"
	s := toy.Assessed()
	require.NotContains(t, fmt.Sprint(derive(t, s, ices.Options{}).Notes), note)

	var err error
	s.FBeforeSpawning, err = stock.NewTable(s.F.Ages, s.F.Years, 0.9)
	require.NoError(t, err)
	s.Summary = stock.Summary{}
	ours := derive(t, s, ices.Options{})
	theirs := derive(t, s, ices.Options{LikeEqSim: true})
	change := 100 * (value(t, theirs.Fp05)/value(t, ours.Fp05) - 1)
	require.Less(t, change, -2.0)
	require.Contains(t, fmt.Sprint(ours.Notes), fmt.Sprintf("Fp.05 by %+.0f%%", change))
	require.NotContains(t, fmt.Sprint(theirs.Notes), note)
}

func TestAShortLivedStockGetsItsEscapement(t *testing.T) {
	require.Nil(t, derive(t, toy.Assessed(), ices.Options{}).Escapement)
	r := derive(t, toy.Assessed(), ices.Options{ShortLived: new(true)})
	require.Equal(t, r.Bpa.Value, r.Escapement.Bescapement.Value)
}

func TestTheAdviceIsZeroFarBelowBlimWhateverFmsyIs(t *testing.T) {
	sheet, err := ices.CatchScenarios(toy.Assessed(), ices.Points{Blim: ices.Given(1e6)}, ices.ScenarioOptions{})
	require.NoError(t, err)
	require.Equal(t, fishref.Defined(0), sheet.Scenarios[0].Catch)
}

func TestPointsTheWrongWayRoundAreNoted(t *testing.T) {
	r := derive(t, toy.Assessed(), ices.Options{Blim: 100, Btrigger: 50})
	require.Contains(t, fmt.Sprint(r.Notes), "is above MSY Btrigger")

	points := ices.Points{Fmsy: ices.Given(0.5), Fpa: ices.Given(0.3)}
	sheet, err := ices.CatchScenarios(toy.Assessed(), points, ices.ScenarioOptions{})
	require.NoError(t, err)
	require.Contains(t, fmt.Sprint(sheet.Notes), "is above Fpa")
}
