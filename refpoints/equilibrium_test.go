package refpoints_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// The spawners per recruit of toy.Schedule, with no fishing and at F = 0.3.
const (
	toyUnfishedSPR = 12.731236
	toyFishedSPR   = 4.017952
)

func TestEquilibriumUnderConstantRecruitment(t *testing.T) {
	const recruits, f, z = 10, 0.3, 0.5
	s := toy.Schedule()
	s.Discards = s.Landings // half of the catch

	// Weight equals age, and age 1 is immature.
	survival := math.Exp(-z)
	ssb := recruits * (2*survival + 3*survival*survival/(1-survival))
	biomass := recruits + ssb
	catch := biomass * f / z * (1 - survival)

	e, err := refpoints.EquilibriumAt(s, srr.Constant{Recruits: recruits}, f)
	require.NoError(t, err)
	require.InEpsilon(t, recruits, e.Recruits, 1e-12)
	require.InEpsilon(t, ssb, e.SSB, 1e-12)
	require.InEpsilon(t, biomass, e.Biomass, 1e-12)
	require.InEpsilon(t, catch, e.Catch, 1e-12)
	require.InEpsilon(t, catch/2, e.Landings, 1e-12)
	require.InEpsilon(t, catch/2, e.Yield, 1e-12)
}

func TestSteepnessOneGivesFmax(t *testing.T) {
	curve, err := srr.BevertonHoltFromSteepness(1, 100, toyUnfishedSPR)
	require.NoError(t, err)
	msy, err := refpoints.MSY(toy.Schedule(), curve)
	require.NoError(t, err)
	require.InDelta(t, 0.502558, msy.F, 1e-6)

	_, err = refpoints.Fcrash(toy.Schedule(), curve)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

func TestHockeyStickMSYAtTheCliff(t *testing.T) {
	msy, err := refpoints.MSY(toy.Schedule(), srr.HockeyStick{Slope: 1 / toyFishedSPR, Breakpoint: 50})
	require.NoError(t, err)
	require.InDelta(t, 0.3, msy.F, 1e-6)
	require.InDelta(t, 50, msy.SSB, 1e-6)
}

func TestMSYProxy(t *testing.T) {
	proxy, err := refpoints.MSYProxy(toy.Schedule(), 100*toyFishedSPR/toyUnfishedSPR, 10)
	require.NoError(t, err)
	require.InDelta(t, 0.3, proxy.F, 1e-5)
	require.InDelta(t, 11.84646, proxy.Yield, 1e-5)
}

func TestPointsScaleWithUnits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := toy.Grown(1, 10, rapid.Float64Range(0.1, 0.4).Draw(t, "m"))
		steepness := rapid.Float64Range(0.3, 0.95).Draw(t, "h")
		unit := math.Pow10(rapid.IntRange(-6, 6).Draw(t, "unit"))
		unfished, err := s.At(0)
		require.NoError(t, err)
		curve, err := srr.BevertonHoltFromSteepness(steepness, 1, unfished.SPR)
		require.NoError(t, err)
		scaledCurve, err := srr.BevertonHoltFromSteepness(steepness, unit, unfished.SPR)
		require.NoError(t, err)

		// The scaled curve goes in as a user's own type, which has no closed form.
		msy, err := refpoints.MSY(s, curve)
		require.NoError(t, err)
		scaledMSY, err := refpoints.MSY(s, toy.Func(scaledCurve.Recruitment))
		require.NoError(t, err)
		require.InEpsilon(t, msy.F, scaledMSY.F, 1e-5)
		require.InEpsilon(t, unit*msy.SSB, scaledMSY.SSB, 1e-5)

		// Steepness is the share of unfished recruitment at a fifth of B0.
		fifth, err := refpoints.FractionOfB0(s, curve, 0.2)
		require.NoError(t, err)
		require.InEpsilon(t, steepness, fifth.Recruits, 1e-8)
		reached, err := refpoints.EquilibriumAt(s, curve, fifth.F)
		require.NoError(t, err)
		require.InEpsilon(t, 0.2*unfished.SPR, reached.SSB, 1e-8)

		limit, err := refpoints.FractionOfBmsy(s, curve, 0.4)
		require.NoError(t, err)
		require.InEpsilon(t, 0.4*msy.SSB, limit.SSB, 1e-9)
	})
}
