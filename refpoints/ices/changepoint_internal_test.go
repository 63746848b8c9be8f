package ices

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/srr"
)

func TestChooseBlim(t *testing.T) {
	const estimate, bloss = 50, 10
	pairs := srr.Data{SSB: []float64{20, 40, 60, 80}, Recruits: []float64{50, 200, 50, 200}}
	ssb := fishref.NewSeries(2000, []float64{20, 40, 60, 80, bloss})
	upper := fishref.Defined(70)

	cases := []struct {
		name               string
		p, blimRisk, given float64
		upper              fishref.Value
		blim, breakpoint   float64
		notes              []fishref.NoteCode
	}{
		{name: "upper limit", p: 0.01, blimRisk: 0.1, upper: upper, blim: 70, breakpoint: estimate},
		{name: "even risk", p: 0.01, blimRisk: 0.5, upper: upper, blim: estimate, breakpoint: estimate},
		{name: "not significant", p: 0.06, blimRisk: 0.1, upper: upper, blim: bloss, breakpoint: bloss},
		{
			name: "no upper limit", p: 0.01, blimRisk: 0.1,
			blim: estimate, breakpoint: estimate, notes: []fishref.NoteCode{fishref.NoteUninformative},
		},
		{
			name: "given", p: 0.01, blimRisk: 0.2, upper: upper, given: 33,
			blim: 33, breakpoint: estimate, notes: []fishref.NoteCode{fishref.NoteLeftOut},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			var analysis srr.ChangePoint
			analysis.Fit.Curve = srr.HockeyStick{Slope: 2, Breakpoint: estimate}
			analysis.ANOVA.PValue = c.p
			analysis.Breakpoint.Interval.Upper = c.upper

			got, err := chooseBlim(analysis, pairs, ssb, c.given, c.blimRisk)
			require.NoError(t, err)
			require.InDelta(t, c.blim, number(t, got.blim), 0)
			require.InDelta(t, c.breakpoint, got.curve.Breakpoint, 1e-12)
			require.Equal(t, c.notes, codesOf(got.notes))
		})
	}
}

func TestDeterministicFlim(t *testing.T) {
	curve := srr.HockeyStick{Slope: testRecruits / 20, Breakpoint: 20}
	flim := deterministicFlim(spawnOnce(0).Biology[0], curve, 40)
	require.InDelta(t, spawnOnceF(40), number(t, flim), 1e-9)
}
