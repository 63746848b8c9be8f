package risk_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func memberAt(ssb, f, bRef, fRef float64) risk.Member {
	return risk.Member{
		SSB:  fishref.NewSeries(2024, []float64{ssb}),
		F:    fishref.NewSeries(2024, []float64{f}),
		BRef: fishref.Defined(bRef),
		FRef: fishref.Defined(fRef),
	}
}

func TestEachMemberIsJudgedByItsOwnPoints(t *testing.T) {
	lacking := memberAt(1, 1, 1, 1)
	lacking.Name = "the last"
	lacking.FRef = fishref.Undefined("yield has no peak")
	members := []risk.Member{
		memberAt(10, 0.3, 10, 0.3),
		memberAt(900, 0.1, 1000, 0.2),
		memberAt(20, 0.05, 10, 0.04),
		memberAt(500, 0.9, 600, 0.8),
		lacking,
	}
	o := risk.EnsembleOptions{Basis: risk.AgainstGiven, Weights: []float64{1, 2, 4, 8, 1}}
	r, err := risk.Ensemble(t.Context(), members, o)
	require.NoError(t, err)
	want := risk.Quadrants{Green: 1.0 / 16, Yellow: 2.0 / 16, Orange: 4.0 / 16, Red: 8.0 / 16, Unknown: 1.0 / 16}
	require.Equal(t, want, r.Status.Kobe)
	require.Equal(t, 1, r.Status.FRatio.Undefined)
	require.Zero(t, r.Status.SSBRatio.Undefined)
	require.Contains(t, conformance.NoteText(r.Notes),
		"6.25% of the weight (the last); in the first, yield has no peak")
}

func TestEnsembleMediansFollowTheWeights(t *testing.T) {
	members := []risk.Member{memberAt(1, 1, 1, 1), memberAt(2, 1, 1, 1), memberAt(10, 1, 1, 1)}
	cases := []struct {
		name        string
		weights     []float64
		median, p95 float64
	}{
		{name: "equal weights are R's type 7", median: 2, p95: 9.2},
		{name: "one member has most", weights: []float64{8, 1, 1}, median: 1, p95: 10},
		{name: "one has exactly half", weights: []float64{1, 2, 3}, median: 6, p95: 10},
		{name: "one has none", weights: []float64{3, 3, 0}, median: 1.5, p95: 1.95},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			o := risk.EnsembleOptions{Basis: risk.AgainstGiven, Weights: c.weights}
			r, err := risk.Ensemble(t.Context(), members, o)
			require.NoError(t, err)
			require.InDelta(t, c.median, r.Status.SSBRatio.Distribution.Median, 1e-12)
			require.InDelta(t, c.p95, r.Status.SSBRatio.Distribution.P95, 1e-12)
		})
	}
}

func TestEnsemblePointsOfTheToyStock(t *testing.T) {
	const spr0, fmax = 12.731236, 0.502558
	members := []risk.Member{
		{Schedule: toy.Schedule(), Curve: srr.Constant{Recruits: 10}},
		{Schedule: toy.Schedule(), Curve: srr.Constant{Recruits: 30}},
		{Schedule: toy.Schedule(), Recruits: 50},
		{},
	}
	r, err := risk.Ensemble(t.Context(), members, risk.EnsembleOptions{Basis: risk.AgainstSPR})
	require.NoError(t, err)
	require.InDelta(t, fmax, r.Fmsy.Distribution.Median, 1e-5)
	require.Equal(t, 2, r.Fmsy.Undefined)
	require.InEpsilon(t, 20*spr0, r.B0.Distribution.Median, 1e-6)
	require.InEpsilonSlice(t, []float64{4 * spr0, 12 * spr0, 20 * spr0}, r.BRef.Draws, 1e-6)
	require.Equal(t, 1, r.BRef.Undefined)
}

func TestStatusIsOfTheLastYearThatMostMembersHave(t *testing.T) {
	longer := memberAt(1, 1, 1, 1)
	longer.SSB = fishref.NewSeries(2024, []float64{2, 2, 2})
	longer.F = fishref.NewSeries(2024, []float64{0, 0})
	r, err := risk.Ensemble(t.Context(), []risk.Member{longer, memberAt(1, 2, 2, 1)},
		risk.EnsembleOptions{Basis: risk.AgainstGiven})
	require.NoError(t, err)
	require.Equal(t, 2024, r.Status.Year)
	require.Equal(t, risk.Quadrants{Green: 0.5, Unknown: 0.5}, r.Years[1].Kobe)
}

func TestAPointAboveTheWholeHistoryIsNoted(t *testing.T) {
	m := memberAt(1, 1, 10, 1)
	m.SSB = fishref.NewSeries(2023, []float64{9, 1})
	r, err := risk.Ensemble(t.Context(), []risk.Member{m}, risk.EnsembleOptions{Basis: risk.AgainstGiven})
	require.NoError(t, err)
	require.True(t, r.Notes.Has(fishref.NoteExtrapolation))
}

func TestKobeAgreesWithStatusChances(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var members []risk.Member
	var states []refpoints.State
	var frameworks []refpoints.Framework
	for range 200 {
		m := memberAt(random.Float64(), random.Float64(), random.Float64(), random.Float64())
		members = append(members, m)
		states = append(states, refpoints.State{SSB: m.SSB.Values[0], F: m.F.Values[0]})
		frameworks = append(frameworks, refpoints.US{MSST: m.BRef, MFMT: m.FRef})
	}
	r, err := risk.Ensemble(t.Context(), members, risk.EnsembleOptions{Basis: risk.AgainstGiven})
	require.NoError(t, err)
	chances, err := refpoints.StatusChances(states, frameworks...)
	require.NoError(t, err)
	got := map[refpoints.Status]float64{
		{Stock: refpoints.NotOverfished, Fishing: refpoints.NoOverfishing}: r.Status.Kobe.Green,
		{Stock: refpoints.Overfished, Fishing: refpoints.NoOverfishing}:    r.Status.Kobe.Yellow,
		{Stock: refpoints.NotOverfished, Fishing: refpoints.Overfishing}:   r.Status.Kobe.Orange,
		{Stock: refpoints.Overfished, Fishing: refpoints.Overfishing}:      r.Status.Kobe.Red,
	}
	require.Len(t, chances, len(got))
	for _, c := range chances {
		require.InDelta(t, c.Probability, got[c.Status], 1e-12)
	}
}

func ExampleEnsemble() {
	// Three models of a grid, each with its own estimates and points.
	ssb := []float64{80, 150, 300}
	f := []float64{0.35, 0.22, 0.12}
	bmsy := []float64{120, 160, 210}
	fmsy := []float64{0.30, 0.25, 0.20}
	var members []risk.Member
	for i := range ssb {
		members = append(members, risk.Member{
			SSB:  fishref.NewSeries(2024, ssb[i:i+1]),
			F:    fishref.NewSeries(2024, f[i:i+1]),
			BRef: fishref.Defined(bmsy[i]),
			FRef: fishref.Defined(fmsy[i]),
		})
	}
	o := risk.EnsembleOptions{Basis: risk.AgainstGiven, Weights: []float64{1, 2, 1}}
	r, err := risk.Ensemble(context.Background(), members, o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("SSB / Bmsy %v\n%+v\n", r.Status.SSBRatio.Median(), r.Status.Kobe)
	// Output:
	// SSB / Bmsy 0.9375
	// {Green:0.25 Yellow:0.5 Orange:0 Red:0.25 Unknown:0}
}

func TestMembersWithOtherFbarAgesAreNoted(t *testing.T) {
	members := []risk.Member{{Schedule: toy.Schedule()}, {Schedule: toy.Schedule()}, {Schedule: toy.Schedule()}}
	r, err := risk.Ensemble(t.Context(), members, risk.EnsembleOptions{})
	require.NoError(t, err)
	require.NotContains(t, conformance.NoteText(r.Notes), "two measures")

	members[2].Schedule.Fbar = fishref.Range{First: 3, Last: 3}
	r, err = risk.Ensemble(t.Context(), members, risk.EnsembleOptions{})
	require.NoError(t, err)
	require.Contains(t, conformance.NoteText(r.Notes), "in member 3, so its intervals")
}
