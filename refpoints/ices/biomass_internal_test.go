package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func TestBlimCandidates(t *testing.T) {
	pairs := srr.Data{
		SSB:      []float64{10, 20, 30, 40, 50, 60, 70, 80},
		Recruits: []float64{1, 6, 2, 7, 3, 50, 4, 8},
	}
	// The last two years have no pair yet.
	ssb := fishref.NewSeries(2000, []float64{10, 20, 30, 40, 50, 60, 70, 80, 5, 90})

	c := blimCandidates(blimData{pairs: pairs, ssb: ssb}, 35, buffer{factor: 1.25})
	require.InDelta(t, 35, number(t, c.Breakpoint), 0)
	require.InDelta(t, 5, number(t, c.Bloss), 0)
	require.Contains(t, c.Bloss.Basis, "2008")
	require.InDelta(t, (20+40+60)/3, number(t, c.Empirical), 1e-12)
	require.InDelta(t, 60, number(t, c.Spasmodic), 0)
	require.InDelta(t, 80, number(t, c.HighestSSB), 0)
	require.InDelta(t, 4, number(t, c.BlossAsBpa), 1e-12)
}

func TestChooseBiomassPoints(t *testing.T) {
	const sigma = 0.3
	factor := math.Exp(1.645 * sigma)
	evidence := Evidence{Suggested: Impaired}
	candidates := Candidates{
		Bloss:      givenPoint(10),
		Spasmodic:  givenPoint(20),
		Breakpoint: givenPoint(30),
		HighestSSB: givenPoint(40),
	}
	assumed := []fishref.NoteCode{fishref.NoteAssumed}
	workedBack := []fishref.NoteCode{fishref.NoteExtrapolation}

	cases := []struct {
		name      string
		rule      biomassRule
		blim, bpa float64
		notes     []fishref.NoteCode
	}{
		{name: "suggested type", blim: 30, bpa: 30 * factor, notes: assumed},
		{name: "type 1", rule: biomassRule{stockType: Spasmodic}, blim: 20, bpa: 20 * factor},
		{name: "type 2", rule: biomassRule{stockType: Impaired}, blim: 30, bpa: 30 * factor},
		{name: "type 3", rule: biomassRule{stockType: NoPlateau}, blim: 40, bpa: 40 * factor},
		{name: "type 4", rule: biomassRule{stockType: Inverse}, blim: 10 / factor, bpa: 10, notes: workedBack},
		{name: "type 5", rule: biomassRule{stockType: Unimpaired}, blim: 10, bpa: 10 * factor},
		{name: "type 6", rule: biomassRule{stockType: NarrowRange}, blim: 10 / factor, bpa: 10, notes: workedBack},
		{name: "Blim given", rule: biomassRule{blim: givenPoint(50)}, blim: 50, bpa: 50 * factor},
		{name: "Bpa given", rule: biomassRule{bpa: givenPoint(70)}, blim: 70 / factor, bpa: 70},
		{
			name: "both given",
			rule: biomassRule{stockType: Inverse, blim: givenPoint(50), bpa: givenPoint(70)},
			blim: 50,
			bpa:  70,
		},
		{name: "a candidate by name", rule: biomassRule{candidate: SpasmodicBlim}, blim: 20, bpa: 20 * factor},
		{name: "Bloss as Bpa", rule: biomassRule{candidate: BlossAsBpa}, blim: 10 / factor, bpa: 10, notes: workedBack},
		{name: "a candidate with Bpa given", rule: biomassRule{candidate: Bloss, bpa: givenPoint(70)}, blim: 10, bpa: 70},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			c.rule.buffer = buffer{sigma: sigma}
			got, err := chooseBiomassPoints(evidence, candidates, c.rule)
			require.NoError(t, err)
			require.InEpsilon(t, c.blim, number(t, got.blim), 1e-12)
			require.InEpsilon(t, c.bpa, number(t, got.bpa), 1e-12)
			require.Equal(t, c.notes, codesOf(got.notes))
		})
	}
}

func TestABlimFromTheEndOfADeclineIsNoted(t *testing.T) {
	cases := []struct {
		name    string
		ssb     []float64
		lastF   int
		isNoted bool
	}{
		{name: "the last year", ssb: []float64{40, 30, 20, 10}, lastF: 2003, isNoted: true},
		{name: "the year of survivors", ssb: []float64{40, 30, 20, 10}, lastF: 2002, isNoted: true},
		{name: "the last year before the survivors", ssb: []float64{40, 30, 10, 11}, lastF: 2002, isNoted: true},
		{name: "the year before the last", ssb: []float64{40, 30, 10, 11}, lastF: 2003},
		{name: "long ago", ssb: []float64{10, 40, 30, 20}, lastF: 2003},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			history := stock.Summary{
				SSB:  fishref.NewSeries(2000, c.ssb),
				Fbar: fishref.NewSeries(c.lastF, []float64{0.3}),
			}
			notes := reviewDecline(biomassPoints{blim: givenPoint(10), bpa: givenPoint(14)}, history)
			require.Equal(t, c.isNoted, len(notes) > 0)
		})
	}
}

func TestCandidatesThatDisagreeOnStatusAreNoted(t *testing.T) {
	candidates := Candidates{Bloss: givenPoint(10), Breakpoint: givenPoint(30), HighestSSB: givenPoint(90)}
	cases := []struct {
		name    string
		ssb     float64
		chosen  Candidate
		isNoted bool
	}{
		{name: "below all", ssb: 5},
		{name: "on the lowest", ssb: 10, isNoted: true},
		{name: "on the highest", ssb: 30},
		{name: "below a highest SSB that was chosen", ssb: 50, chosen: HighestSSB, isNoted: true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			notes := reviewCandidates(candidates, candidates.rivals(c.chosen), fishref.NewSeries(2000, []float64{c.ssb}))
			require.Equal(t, c.isNoted, len(notes) > 0)
		})
	}
}
