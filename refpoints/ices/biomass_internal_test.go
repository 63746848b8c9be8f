package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/srr"
)

func TestBlimCandidates(t *testing.T) {
	pairs := srr.Data{
		SSB:      []float64{10, 20, 30, 40, 50, 60, 70, 80},
		Recruits: []float64{1, 6, 2, 7, 3, 50, 4, 8},
	}
	// The last two years have no pair yet.
	ssb := fishref.NewSeries(2000, []float64{10, 20, 30, 40, 50, 60, 70, 80, 5, 90})

	c := blimCandidates(pairs, ssb, 35)
	require.InDelta(t, 35, number(t, c.Breakpoint), 0)
	require.InDelta(t, 5, number(t, c.Bloss), 0)
	require.Contains(t, c.Bloss.Basis, "2008")
	require.InDelta(t, (20+40+60)/3, number(t, c.Empirical), 1e-12)
	require.InDelta(t, 60, number(t, c.Spasmodic), 0)
	require.InDelta(t, 80, number(t, c.HighestSSB), 0)
}

func TestChooseBiomassPoints(t *testing.T) {
	const sigma = 0.3
	buffer := math.Exp(1.645 * sigma)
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
		{name: "suggested type", blim: 30, bpa: 30 * buffer, notes: assumed},
		{name: "type 1", rule: biomassRule{stockType: Spasmodic}, blim: 20, bpa: 20 * buffer},
		{name: "type 2", rule: biomassRule{stockType: Impaired}, blim: 30, bpa: 30 * buffer},
		{name: "type 3", rule: biomassRule{stockType: NoPlateau}, blim: 40, bpa: 40 * buffer},
		{name: "type 4", rule: biomassRule{stockType: Inverse}, blim: 10 / buffer, bpa: 10, notes: workedBack},
		{name: "type 5", rule: biomassRule{stockType: Unimpaired}, blim: 10, bpa: 10 * buffer},
		{name: "type 6", rule: biomassRule{stockType: NarrowRange}, blim: 10 / buffer, bpa: 10, notes: workedBack},
		{name: "Blim given", rule: biomassRule{blim: 50}, blim: 50, bpa: 50 * buffer},
		{name: "Bpa given", rule: biomassRule{bpa: 70}, blim: 70 / buffer, bpa: 70},
		{name: "both given", rule: biomassRule{stockType: Inverse, blim: 50, bpa: 70}, blim: 50, bpa: 70},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			c.rule.sigmaSSB = sigma
			got := chooseBiomassPoints(evidence, candidates, c.rule)
			require.InEpsilon(t, c.blim, number(t, got.blim), 1e-12)
			require.InEpsilon(t, c.bpa, number(t, got.bpa), 1e-12)
			require.Equal(t, c.notes, codesOf(got.notes))
		})
	}
}
