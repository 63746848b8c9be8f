package hcr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func drawnStart() risk.Start {
	return risk.Start{
		Year:        2001,
		NumberDraws: [][]float64{{100, 50, 20}, {80, 10, 40}},
		FDraws:      [][]float64{{0.1, 0.2, 0.3}, {0.9, 0.3, 0}},
	}
}

func toyWith(d srr.Draw) risk.Model {
	return risk.Model{Biology: []perrecruit.Schedule{toy.Schedule()}, Recruitment: []srr.Draw{d}}
}

func TestTheLoopStartsAsAProjectionDoes(t *testing.T) {
	stanzas, err := srr.Empirical{Recruits: []float64{100, 300}, LowRecruits: []float64{10, 20}, Cutoff: 150}.Draw()
	require.NoError(t, err)
	correlated := srr.Draw{Curve: srr.Constant{Recruits: 100}, Sigma: 0.5, Rho: 0.6}
	cases := map[string]struct {
		recruitment srr.Draw
		selectivity bool
		residual    fishref.Value
	}{
		"numbers and F": {recruitment: correlated},
		"selectivity":   {recruitment: correlated, selectivity: true},
		"last residual": {recruitment: correlated, residual: fishref.Defined(-1)},
		"two stanzas":   {recruitment: stanzas},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			m := toyWith(c.recruitment)
			start := drawnStart()
			start.DrawnSelectivity = c.selectivity
			start.LastResidual = c.residual
			statusQuo := risk.Target{Quantity: risk.StatusQuo, Value: 1}
			advised := risk.Target{Quantity: risk.F, Value: 0.25}
			want, err := risk.Project(t.Context(), m, start, []risk.Target{statusQuo, statusQuo, advised, advised},
				risk.ProjectOptions{Replicates: 4, KeepTrajectories: true})
			require.NoError(t, err)

			got, err := hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: hcr.ConstantF{F: advised.Value}},
				hcr.Options{Years: 2, Replicates: 4, Effort: true, KeepRuns: true})
			require.NoError(t, err)
			require.True(t, got.Settings.RelativeHistory)
			for i, run := range want.Trajectories {
				expect.InDeltaSlice(t, run.F, got.Runs[i].F, 1e-12)
				expect.InDeltaSlice(t, run.SSB, got.Runs[i].SSB, 1e-9)
				expect.InDeltaSlice(t, run.Catch, got.Runs[i].Catch, 1e-9)
			}
		})
	}
}

func TestAStatedHistoryLeavesTheDrawnFUnused(t *testing.T) {
	m := toyWith(srr.Draw{Curve: srr.Constant{Recruits: 100}})
	o := hcr.Options{History: []float64{0.5, 0.5}, Years: 1, Replicates: 2}
	got, err := hcr.Evaluate(t.Context(), m, drawnStart(), hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}}, o)
	require.NoError(t, err)
	require.InDelta(t, 0.5, got.Years[0].F.P95, 1e-12)
	require.True(t, got.Notes.Has(fishref.NoteLeftOut))
}

// After a year at its own F, the weaker draw has 2 x 80 + 3 x 50 of SSB, less Z of 0.6.
// For it to reach the target a year later fixes the F.
func TestRebuildingWaitsForTheWeakerDraw(t *testing.T) {
	const f = 0.15
	target := (2*100 + 3*130*math.Exp(-0.6)) * math.Exp(-0.2-f)
	m := toyWith(srr.Draw{Curve: srr.Constant{Recruits: 100}})
	o := hcr.RebuildOptions{Probability: 0.9, Delay: 1, Year: 2003, Horizon: 5, Replicates: 2}
	got, err := hcr.Rebuild(t.Context(), m, drawnStart(), target, o)
	require.NoError(t, err)
	require.InDelta(t, f, got.F.Or(0), 1e-4)
}

func TestRebuildingMayBeginWithCatchByFleet(t *testing.T) {
	fleet := risk.Fleet{
		Selectivity: []float64{1, 1, 1},
		Weight:      []float64{1, 2, 3},
		Targets:     []risk.Target{{Quantity: risk.Catch, Value: 15}},
	}
	m := toyWith(srr.Draw{Curve: srr.Constant{Recruits: 100}})
	o := hcr.RebuildOptions{Intermediate: []risk.Target{{Quantity: risk.Catch, Value: 30}}, Horizon: 9, Replicates: 2}
	want, err := hcr.Rebuild(t.Context(), m, drawnStart(), 500, o)
	require.NoError(t, err)

	o.Intermediate = []risk.Target{{Quantity: risk.ByFleet}}
	o.Fleets = []risk.Fleet{fleet, fleet}
	got, err := hcr.Rebuild(t.Context(), m, drawnStart(), 500, o)
	require.NoError(t, err)
	require.InEpsilon(t, want.F.Or(0), got.F.Or(0), 1e-9)
}
