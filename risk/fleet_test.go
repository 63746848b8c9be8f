package risk_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func twoFleets(first, second []risk.Target) []risk.Fleet {
	return []risk.Fleet{
		{Name: "trawl", Selectivity: []float64{1, 0.5, 0}, Weight: []float64{1, 2, 3}, Targets: first},
		{Name: "line", Selectivity: []float64{0, 1, 2}, Weight: []float64{2, 3, 4}, Targets: second},
	}
}

func taking(catch float64) []risk.Target { return []risk.Target{{Quantity: risk.Catch, Value: catch}} }

func TestQuotasAreSolvedTogether(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trawl := rapid.Float64Range(0.001, 2).Draw(t, "trawl")
		line := rapid.Float64Range(0.001, 2).Draw(t, "line")
		ofTrawl := []float64{trawl, trawl / 2, 0}
		ofLine := []float64{0, line / 2, line}
		total := floats.AddTo(make([]float64, 3), ofTrawl, ofLine)
		start := exactStart()
		trawled := baranov(start.Numbers, ofTrawl, total, []float64{1, 2, 3})
		lined := baranov(start.Numbers, ofLine, total, []float64{2, 3, 4})

		o := risk.ProjectOptions{Replicates: 1, Fleets: twoFleets(taking(trawled), taking(lined))}
		p := project(t, steady(), start, byFleet, o)
		require.Zero(t, p.Years[0].Unmet)
		require.InEpsilon(t, trawl, p.Fleets[0].Years[0].F.Mean, 1e-7)
		require.InEpsilon(t, line, p.Fleets[1].Years[0].F.Mean, 1e-7)
		require.InEpsilon(t, lined, p.Fleets[1].Years[0].Catch.Mean, 1e-9)
		require.InEpsilon(t, trawled+lined, p.Years[0].Catch.Mean, 1e-9)
		require.InEpsilon(t, floats.Sum(total)/3, p.Years[0].F.Mean, 1e-7)
	})
}

func TestAQuotaOutOfReachLeavesTheOthersMet(t *testing.T) {
	o := risk.ProjectOptions{Replicates: 1, MaxF: 2, Fleets: twoFleets(taking(1e4), taking(10))}
	p := project(t, steady(), exactStart(), byFleet, o)
	require.True(t, p.Notes.Has(fishref.NoteShortfall))
	require.InDelta(t, 2, p.Fleets[0].Years[0].F.Mean, 1e-12)
	require.InDelta(t, 10, p.Fleets[1].Years[0].Catch.Mean, 1e-8)
}

func TestAFleetMayDiscard(t *testing.T) {
	fleets := twoFleets([]risk.Target{{Quantity: risk.Landings, Value: 20}}, fishing(0.1, 1))
	fleets[0].DiscardShare = []float64{0.5, 0.5, 0.5}
	fleets[0].DiscardWeight = []float64{0.2, 0.4, 0.6}
	p := project(t, steady(), exactStart(), byFleet, risk.ProjectOptions{Replicates: 1, Fleets: fleets})
	require.InDelta(t, 20, p.Fleets[0].Years[0].Landings.Mean, 1e-8)
	require.InDelta(t, 24, p.Fleets[0].Years[0].Catch.Mean, 1e-8)
}

func TestOneFleetSplitInTwoChangesNothing(t *testing.T) {
	for name, firstAge := range map[string]int{"recruits of age 0": 0, "recruits of age 2": 2} {
		t.Run(name, func(t *testing.T) {
			s := toy.Grown(firstAge, 8, 0.2)
			s.FBeforeSpawning = slices.Repeat([]float64{0.4}, 8)
			m := model(s, srr.Draw{Curve: ricker, Sigma: 0.4})
			start := equilibriumStart(t, m, 0.3)
			targets := slices.Concat(taking(50), fishing(0.3, 2), taking(60), fishing(0.2, 1))
			want := project(t, m, start, targets, risk.ProjectOptions{Replicates: 20})

			half := risk.Fleet{Selectivity: s.Landings.Selectivity, Weight: s.Landings.Weight}
			half.Targets = slices.Concat(taking(25), taking(30))
			targets[0], targets[3] = byFleet[0], byFleet[0]
			got := project(t, m, start, targets, risk.ProjectOptions{Replicates: 20, Fleets: []risk.Fleet{half, half}})
			for i, year := range want.Years {
				require.InEpsilon(t, year.SSB.Mean, got.Years[i].SSB.Mean, 1e-10)
				require.InEpsilon(t, year.F.Mean, got.Years[i].F.Mean, 1e-10)
				require.InEpsilon(t, year.Catch.Mean/2, got.Fleets[1].Years[i].Catch.Mean, 1e-10)
			}
		})
	}
}

func TestAWholeTargetIsSplitOnTheSharedScale(t *testing.T) {
	// The fleets' selectivities add up to 1, 1.5 and 2.
	cases := map[string]struct {
		apical bool
		f      float64
	}{"Fbar": {f: 0.15}, "apical": {apical: true, f: 0.2}}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			o := risk.ProjectOptions{Replicates: 1, Apical: c.apical, Fleets: twoFleets(nil, nil)}
			p := project(t, steady(), exactStart(), fishing(c.f, 1), o)
			require.InDelta(t, c.f, p.Years[0].F.Mean, 1e-12)
			require.InDelta(t, 0.1, p.Fleets[0].Years[0].F.Mean, 1e-12)
			require.InDelta(t, 0.2, p.Fleets[1].Years[0].F.Mean, 1e-12)
		})
	}
}

func TestBadFleetsAreRefused(t *testing.T) {
	cases := map[string]func(*risk.ProjectOptions){
		"there are no Fleets":    func(o *risk.ProjectOptions) { o.Fleets = nil },
		"0 Targets for 1 years":  func(o *risk.ProjectOptions) { o.Fleets[1].Targets = nil },
		"a fleet's must be":      func(o *risk.ProjectOptions) { o.Fleets[1].Targets[0].Quantity = risk.SSB },
		"Weight has 0 ages":      func(o *risk.ProjectOptions) { o.Fleets[0].Weight = nil },
		"zero at every age":      func(o *risk.ProjectOptions) { clear(o.Fleets[0].Selectivity) },
		"age 2 is caught":        func(o *risk.ProjectOptions) { o.Fleets[0].Weight[1] = 0 },
		"must be given together": func(o *risk.ProjectOptions) { o.Fleets[0].DiscardShare = []float64{0, 0, 1} },
		"each fleet its own":     func(o *risk.ProjectOptions) { o.Variation.CV.Landings.Weight = []float64{1, 1, 1} },
	}
	for want, spoil := range cases {
		t.Run(want, func(t *testing.T) {
			o := risk.ProjectOptions{Fleets: twoFleets(taking(1), taking(1))}
			spoil(&o)
			_, err := risk.Project(t.Context(), steady(), exactStart(), byFleet, o)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}
