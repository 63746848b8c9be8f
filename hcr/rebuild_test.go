package hcr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// rebuild plans for the toy stock, which in 2000 is nothing but the first of its 100
// recruits a year.
func rebuild(t *testing.T, target float64) hcr.Rebuilding {
	t.Helper()
	m := risk.Model{
		Biology:     []perrecruit.Schedule{toy.Schedule()},
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: 100}}},
	}
	start := risk.Start{Year: 2000, Numbers: []float64{100, 0, 1e-9}}
	r, err := hcr.Rebuild(t.Context(), m, start, target, hcr.RebuildOptions{Replicates: 3})
	require.NoError(t, err)
	return r
}

// ssbAfter returns that stock's SSB after some years at f, which is a geometric sum.
func ssbAfter(years int, f float64) float64 {
	var ssb float64
	for age := 2; age <= years+1; age++ {
		weight := float64(min(age, 3))
		ssb += 100 * weight * math.Exp(-(f+0.2)*float64(age-1))
	}
	return ssb
}

func TestRebuild(t *testing.T) {
	t.Run("in under ten years", func(t *testing.T) {
		r := rebuild(t, ssbAfter(4, 0)-1)
		require.Equal(t, fishref.Defined(4), r.Tmin)
		require.Equal(t, fishref.Defined(10), r.Tmax)
		require.InEpsilon(t, r.Target, ssbAfter(10, r.F.Or(0)), 1e-3)
	})
	t.Run("in just ten years", func(t *testing.T) {
		r := rebuild(t, ssbAfter(10, 0)-1)
		require.Equal(t, fishref.Defined(10), r.Tmin)
		require.InDelta(t, 10+r.GenerationTime, r.Tmax.Or(0), 1e-9)
	})
	t.Run("in over ten years", func(t *testing.T) {
		r := rebuild(t, ssbAfter(12, 0)-1)
		require.InDelta(t, 12+r.GenerationTime, r.Tmax.Or(0), 1e-9)
	})
	t.Run("never", func(t *testing.T) {
		r := rebuild(t, 2000)
		require.False(t, r.Tmin.IsDefined())
	})
}

func TestRebuildAfterAnIntermediateYear(t *testing.T) {
	m := risk.Model{
		Biology:     []perrecruit.Schedule{toy.Schedule()},
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: 100}}},
	}
	start := risk.Start{Year: 2000, Numbers: []float64{100, 0, 1e-9}, F: 0.1}
	// It is the catch of the 100 recruits at an F of 0.6.
	tac := risk.Target{Quantity: risk.Catch, Value: 100 * 0.6 / 0.8 * (1 - math.Exp(-0.8))}
	plan := func(o hcr.RebuildOptions) (hcr.Rebuilding, error) {
		o.Replicates = 3
		return hcr.Rebuild(t.Context(), m, start, 500, o)
	}

	t.Run("the plan begins in the year after", func(t *testing.T) {
		r, err := plan(hcr.RebuildOptions{Intermediate: []risk.Target{tac}})
		require.NoError(t, err)
		require.Equal(t, 2001, r.Begins)
		require.InDelta(t, 0.6, r.Projection.Years[0].F.Median, 1e-6)
		require.InDelta(t, 2*100*math.Exp(-0.8), r.Projection.Years[1].SSB.Median, 1e-5)
		require.InDelta(t, r.F.Or(0), r.Projection.Years[1].F.Median, 1e-12)
	})
	t.Run("a TAC that cannot be taken is refused", func(t *testing.T) {
		_, err := plan(hcr.RebuildOptions{Intermediate: []risk.Target{{Quantity: risk.Catch, Value: 1e9}}})
		require.ErrorContains(t, err, "cannot be met in 2000")
	})
	t.Run("the rest of a delay is at the status quo", func(t *testing.T) {
		r, err := plan(hcr.RebuildOptions{Intermediate: []risk.Target{tac}, Delay: 2})
		require.NoError(t, err)
		require.Equal(t, 2002, r.Begins)
		require.InDelta(t, 0.1, r.Projection.Years[1].F.Median, 1e-12)
	})
	t.Run("a delay that is too short", func(t *testing.T) {
		_, err := plan(hcr.RebuildOptions{Intermediate: []risk.Target{tac, tac}, Delay: 1})
		require.ErrorIs(t, err, fishref.ErrInvalid)
	})
	t.Run("a target with no quantity", func(t *testing.T) {
		_, err := plan(hcr.RebuildOptions{Intermediate: []risk.Target{{Value: 1}}})
		require.ErrorContains(t, err, "Intermediate")
	})
}
