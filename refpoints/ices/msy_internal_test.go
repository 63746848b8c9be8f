package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// toyYield is the yield per recruit of toy.Schedule.
func toyYield(f float64) float64 {
	survival := math.Exp(-f - testM)
	biomass := 1 + 2*survival + 3*survival*survival/(1-survival)
	return f / (f + testM) * (1 - survival) * biomass
}

// toyFmax is the peak of toyYield.
const toyFmax = 0.502558

// toyMSY scans toy.Schedule with constant recruitment and no error of any kind.
func toyMSY(t *testing.T, blim float64) msyPoints {
	t.Helper()
	m := modelOf(toy.Schedule(), 0)
	msy, err := findMSY(t.Context(), m, perrecruit.Landings, blim, adviceError{}, simulation{replicates: 1})
	require.NoError(t, err)
	return msy
}

func TestMSYWithNoNoiseIsThePeakOfYieldPerRecruit(t *testing.T) {
	const blim = 200
	msy := toyMSY(t, blim)
	require.InDelta(t, toyFmax, number(t, msy.uncapped.fmsy), 1e-4)

	// The bounds are interpolated between the rows of the scan.
	lower := number(t, msy.uncapped.lower)
	require.Less(t, lower, toyFmax)
	require.InDelta(t, 0.95, toyYield(lower)/toyYield(toyFmax), 1e-3)
	upper := number(t, msy.uncapped.upper)
	require.Greater(t, upper, toyFmax)
	require.InDelta(t, 0.95, toyYield(upper)/toyYield(toyFmax), 1e-3)

	survival := math.Exp(-testM)
	b0 := testRecruits * (2*survival + 3*survival*survival/(1-survival))
	found, share, err := findB0(t.Context(), modelOf(toy.Schedule(), 0), blim, simulation{replicates: 1})
	require.NoError(t, err)
	require.InEpsilon(t, b0, number(t, found), 1e-6)
	require.InEpsilon(t, blim/b0, number(t, share), 1e-6)
}

func TestMSYOfAStockWithNoLongTermState(t *testing.T) {
	m := spawnOnce(0)
	m.Recruitment = []srr.Draw{{Curve: srr.HockeyStick{Slope: 0.01, Breakpoint: 50}}}
	msy, err := findMSY(t.Context(), m, perrecruit.Landings, 50, adviceError{}, simulation{replicates: 1})
	require.NoError(t, err)
	require.Contains(t, msy.uncapped.fmsy.Value.Reason(), "cannot replace itself")
	require.Nil(t, scanOrNil(msy.scan))

	b0, share, err := findB0(t.Context(), m, 50, simulation{replicates: 1})
	require.NoError(t, err)
	require.Contains(t, b0.Value.Reason(), "cannot replace itself")
	require.False(t, share.Value.IsDefined())
}
