package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/risk"
)

// escapementRisk integrates the chance of SSB below Blim for [recruitFishery]. If its
// recruits are unseen, the assessment takes them as the median.
func escapementRisk(sigmaR, sigmaSSB, blim, bescapement, fcap float64, areUnseen bool) float64 {
	const points = 400
	caught := func(f float64) float64 { return f / (f + testM) * (1 - math.Exp(-f-testM)) }
	normal := func(i int) float64 { return distuv.UnitNormal.Quantile((float64(i) + 0.5) / points) }

	var below float64
	for i := range points {
		recruits := testRecruits * math.Exp(sigmaR*normal(i))
		// The F that would leave just Blim. Any more catch than it takes is too much.
		limit := math.Log(recruits/blim) - testM
		for j := range points {
			seen := recruits * math.Exp(sigmaSSB*normal(j))
			if areUnseen {
				seen = testRecruits
			}
			f := min(max(math.Log(seen/bescapement)-testM, 0), fcap)
			if limit < 0 || seen*caught(f) > recruits*caught(limit) {
				below++
			}
		}
	}
	return below / points / points
}

// recruitFishery is [spawnOnce] with a catch that is all recruits, as the rest weigh nothing in it.
func recruitFishery(firstAge int, sigma float64) risk.Model {
	m := spawnOnce(sigma)
	s := &m.Biology[0]
	s.FirstAge = firstAge
	s.Fbar = fishref.Range{First: firstAge, Last: firstAge + 1}
	s.Landings.Weight = []float64{1, 1e-9}
	return m
}

func TestFcapHasAFivePercentRiskByIntegration(t *testing.T) {
	const sigmaR, sigmaSSB, blim, bpa = 0.4, 0.3, 25, 30
	for name, firstAge := range map[string]int{"recruits that are assessed": 1, "recruits yet to be born": 0} {
		t.Run(name, func(t *testing.T) {
			o := EscapementOptions{SigmaSSB: fishref.Defined(sigmaSSB), Replicates: 600, Seed: 1}
			got, err := DeriveEscapement(t.Context(), recruitFishery(firstAge, sigmaR), blim, bpa, o)
			require.NoError(t, err)
			require.InDelta(t, bpa, number(t, got.Bescapement), 0)
			require.LessOrEqual(t, got.Risk, 0.05+1e-12)

			// That is three standard errors of 12,000 years, and the search's tolerance.
			exact := escapementRisk(sigmaR, sigmaSSB, blim, bpa, number(t, got.Fcap), firstAge == 0)
			require.InDelta(t, 0.05, exact, 0.007)
		})
	}
}

func TestFcapIsUndefined(t *testing.T) {
	t.Run("where the assessment is exact, no cap is needed", func(t *testing.T) {
		o := EscapementOptions{SigmaSSB: fishref.Defined(0), Replicates: 100}
		got, err := DeriveEscapement(t.Context(), recruitFishery(1, 0.3), 25, 30, o)
		require.NoError(t, err)
		require.Contains(t, got.Fcap.Value.Reason(), "no cap is needed")
		require.Zero(t, got.Risk)
		require.True(t, got.Safe)
	})
	t.Run("where Blim is the unfished median, none is safe", func(t *testing.T) {
		blim := spawnOnceSSB(0)
		o := EscapementOptions{Replicates: 200}
		got, err := DeriveEscapement(t.Context(), recruitFishery(1, 0.3), blim, 1.4*blim, o)
		require.NoError(t, err)
		require.Contains(t, got.Fcap.Value.Reason(), "no cap is safe")
		require.False(t, got.Safe)
		require.InDelta(t, 0.5, got.Risk, 0.025)
		require.True(t, got.Bescapement.Value.IsDefined())
	})
}

func TestARiskOnTheLimitIsNoted(t *testing.T) {
	const sigma = 0.3
	blim := spawnOnceSSB(0) * math.Exp(-z95*sigma)
	o := EscapementOptions{Replicates: 100, Seed: 1}
	got, err := DeriveEscapement(t.Context(), recruitFishery(1, sigma), blim, 1.4*blim, o)
	require.NoError(t, err)
	require.Contains(t, codesOf(got.Notes), fishref.NoteUninformative)
}

func TestEscapementSettings(t *testing.T) {
	m := recruitFishery(1, 0.4)
	t.Run("sigma is that which parts Bpa from Blim", func(t *testing.T) {
		got, err := DeriveEscapement(t.Context(), m, 25, 25*math.Exp(z95*0.3), EscapementOptions{Replicates: 4})
		require.NoError(t, err)
		require.InDelta(t, 0.3, got.Settings.SigmaSSB.Or(0), 1e-6)
	})
	t.Run("a Bescapement of the user's", func(t *testing.T) {
		got, err := DeriveEscapement(t.Context(), m, 25, 30, EscapementOptions{Bescapement: 44, Replicates: 4})
		require.NoError(t, err)
		require.Equal(t, givenPoint(44), got.Bescapement)
	})
	t.Run("Bpa below Blim", func(t *testing.T) {
		_, err := DeriveEscapement(t.Context(), m, 30, 25, EscapementOptions{})
		require.ErrorIs(t, err, fishref.ErrInvalid)
	})
	t.Run("the same year's spawning, which no fishing precedes", func(t *testing.T) {
		_, err := DeriveEscapement(t.Context(), m, 25, 30, EscapementOptions{SameYear: true})
		require.ErrorContains(t, err, "SameYear")
	})
}

func TestCapSearch(t *testing.T) {
	cases := []struct {
		name   string
		riskAt func(f float64) float64
		want   float64
	}{
		{name: "a curve", riskAt: func(f float64) float64 { return min(0.4, f*f*f*f) }, want: math.Pow(0.05, 0.25)},
		{name: "a far cap", riskAt: func(f float64) float64 { return min(0.4, f/60) }, want: 3},
		{name: "a step", riskAt: func(f float64) float64 { return min(1, math.Floor(f/0.07)) }, want: 0.07},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			try := func(f float64) (triedCap, error) { return triedCap{f: f, risk: c.riskAt(f)}, nil }
			search := capSearch{uncapped: triedCap{f: math.Inf(1), risk: c.riskAt(math.Inf(1))}}
			got, err := search.highestSafe(firstCap, try)
			require.NoError(t, err)
			require.True(t, got.isSafe())
			require.InEpsilon(t, c.want, got.f, 0.02)
		})
	}
}

func BenchmarkDeriveEscapement(b *testing.B) {
	m := recruitFishery(0, 0.4)
	for b.Loop() {
		_, err := DeriveEscapement(b.Context(), m, 25, 35, EscapementOptions{})
		require.NoError(b, err)
	}
}
