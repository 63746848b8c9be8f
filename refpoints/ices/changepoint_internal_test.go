package ices

import (
	"cmp"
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
		group              StockType
		isBpa              bool
	}{
		{name: "upper limit", p: 0.01, blimRisk: 0.1, upper: upper, blim: 70, breakpoint: estimate},
		{name: "even risk", p: 0.01, blimRisk: 0.5, upper: upper, blim: estimate, breakpoint: estimate},
		{name: "not significant", p: 0.06, blimRisk: 0.1, upper: upper, blim: bloss, breakpoint: bloss},
		{name: "inverse", group: Inverse, p: 0.5, blimRisk: 0.1, blim: bloss, breakpoint: bloss, isBpa: true},
		{name: "narrow", group: NarrowRange, p: 0.5, blimRisk: 0.1, blim: bloss, breakpoint: bloss, isBpa: true},
		{
			name: "narrow and impaired", group: NarrowRange, p: 0.01, blimRisk: 0.1,
			blim: bloss, breakpoint: bloss, notes: []fishref.NoteCode{fishref.NoteInconsistent},
		},
		{
			name: "called impaired, against the test", group: Impaired, p: 0.3, blimRisk: 0.1, upper: upper,
			blim: 70, breakpoint: estimate, notes: []fishref.NoteCode{fishref.NoteUninformative},
		},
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

			group := cmp.Or(c.group, groupOf(analysis, pairs))
			got, err := chooseBlim(analysis, pairs, ssb, group, c.given, c.blimRisk)
			require.NoError(t, err)
			require.InDelta(t, c.blim, number(t, got.blim), 0)
			require.InDelta(t, c.breakpoint, got.curve.Breakpoint, 1e-12)
			require.Equal(t, c.notes, codesOf(got.notes))
			require.Equal(t, c.isBpa, got.isBpa)
		})
	}
}

func TestDeterministicFlim(t *testing.T) {
	curve := srr.HockeyStick{Slope: testRecruits / 20, Breakpoint: 20}
	flim := deterministicFlim(spawnOnce(0).Biology[0], curve, 40)
	require.InDelta(t, spawnOnceF(40), number(t, flim), 1e-9)
}

func TestGroupOf(t *testing.T) {
	wide := []float64{10, 20, 40, 80, 160}
	for _, c := range []struct {
		name          string
		ssb, recruits []float64
		p             float64
		want          StockType
	}{
		{name: "narrow", ssb: []float64{10, 12, 14, 16, 20}, recruits: wide, p: 0.01, want: NarrowRange},
		{name: "impaired", ssb: wide, recruits: wide, p: 0.01, want: Impaired},
		{name: "inverse", ssb: wide, recruits: []float64{90, 70, 60, 40, 30}, p: 1, want: Inverse},
		{name: "unimpaired", ssb: wide, recruits: []float64{50, 70, 40, 70, 50}, p: 1, want: Unimpaired},
	} {
		t.Run(c.name, func(t *testing.T) {
			var analysis srr.ChangePoint
			analysis.ANOVA.PValue = c.p
			require.Equal(t, c.want, groupOf(analysis, srr.Data{SSB: c.ssb, Recruits: c.recruits}))
		})
	}
}

func TestFlimSaysWhichCurveItRestsOn(t *testing.T) {
	schedule := spawnOnce(0).Biology[0]
	fitted := srr.HockeyStick{Slope: 2, Breakpoint: 60}
	atBloss := srr.HockeyStick{Slope: 6, Breakpoint: 20}

	flim := deterministicFlim(schedule, atBloss, 20)
	require.Contains(t, flim.Basis, "no deterministic equilibrium, under a hockey stick broken at 20")
	require.True(t, reviewFlimCurve(schedule, flim, fitted, 20).Has(fishref.NoteInconsistent))
	require.Empty(t, reviewFlimCurve(schedule, flim, atBloss, 20))
}
