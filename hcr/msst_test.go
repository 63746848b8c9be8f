package hcr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func steadyRecruits(sigma float64) risk.Model {
	return risk.Model{
		Biology:     []perrecruit.Schedule{toy.Schedule()},
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: 100}, Sigma: sigma}},
	}
}

// ssbOnceEased returns the toy stock's SSB when it has long been fished at past, and then for
// some years at f. Each age has lived so many of its years under each.
func ssbOnceEased(past, f float64, years int) float64 {
	var ssb float64
	for age := 2; age < 400; age++ {
		lived := age - 1
		eased := min(lived, years)
		z := 0.2*float64(lived) + f*float64(eased) + past*float64(lived-eased)
		ssb += 100 * float64(min(age, 3)) * math.Exp(-z)
	}
	return ssb
}

func TestRebuildingMSSTAgainstTheCohortSums(t *testing.T) {
	for _, c := range []struct {
		name  string
		bmsy  float64
		f     float64
		years int
	}{
		{name: "ten years with no fishing", bmsy: 1200, years: 10},
		{name: "three years with some", bmsy: 700, f: 0.05, years: 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			past := solve.Root(func(past float64) float64 { return ssbOnceEased(past, c.f, c.years) - c.bmsy }, 0, 5)
			want := ssbOnceEased(past, 0, 0)
			require.Greater(t, want, c.bmsy/2)

			o := hcr.MSSTOptions{F: c.f, Years: c.years, Replicates: 1}
			got, err := hcr.RebuildingMSST(t.Context(), steadyRecruits(0), c.bmsy, o)
			require.NoError(t, err)
			require.InEpsilon(t, want, got.MSST.Or(0), 1e-5)
		})
	}
}

func TestRebuildingMSSTAtItsEnds(t *testing.T) {
	t.Run("a quick stock has half of Bmsy", func(t *testing.T) {
		got, err := hcr.RebuildingMSST(t.Context(), steadyRecruits(0), 600, hcr.MSSTOptions{Replicates: 1})
		require.NoError(t, err)
		require.Equal(t, fishref.Defined(300), got.MSST)
		require.True(t, got.Notes.Has(fishref.NoteCapped))
	})
	t.Run("hard fishing never rebuilds", func(t *testing.T) {
		got, err := hcr.RebuildingMSST(t.Context(), steadyRecruits(0), 600, hcr.MSSTOptions{F: 1, Replicates: 1})
		require.NoError(t, err)
		require.Contains(t, got.MSST.Reason(), "no SSB below Bmsy")
	})
	t.Run("a Bmsy above the unfished SSB is refused", func(t *testing.T) {
		_, err := hcr.RebuildingMSST(t.Context(), steadyRecruits(0), 2000, hcr.MSSTOptions{Replicates: 1})
		require.ErrorContains(t, err, "check Bmsy")
	})
}

func TestMoreCertaintyNeedsAHigherMSST(t *testing.T) {
	var last float64
	for _, chance := range []float64{0.5, 0.6, 0.7} {
		o := hcr.MSSTOptions{Years: 3, Probability: chance, Replicates: 200, Seed: 1}
		got, err := hcr.RebuildingMSST(t.Context(), steadyRecruits(0.4), 900, o)
		require.NoError(t, err)
		require.Greater(t, got.MSST.Or(0), last, "a chance of %g", chance)
		last = got.MSST.Or(0)
	}
}

func TestALaterRecruitmentRebuildsMoreSlowly(t *testing.T) {
	m := steadyRecruits(0)
	curve, err := srr.BevertonHoltFromSteepness(0.4, 100, ssbOnceEased(0, 0, 0)/100)
	require.NoError(t, err)
	m.Recruitment[0].Curve = curve
	o := hcr.MSSTOptions{Replicates: 1}
	prompt, err := hcr.RebuildingMSST(t.Context(), m, 1000, o)
	require.NoError(t, err)

	m.ExtraLag = 3
	late, err := hcr.RebuildingMSST(t.Context(), m, 1000, o)
	require.NoError(t, err)
	require.Greater(t, late.MSST.Or(0), prompt.MSST.Or(0))
}
