package xsa_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/stock/xsa"
)

func TestPlusGroupYieldsItsCatch(t *testing.T) {
	const lastYear, oldest, plus = 24, 8, 9
	s := simulation{years: 25, surveySD: 0.2}.stock()
	s.PlusGroup = true
	assessed := fit(t, s, xsa.Options{}).Stock

	f := assessed.F.Values[lastYear]
	require.InDelta(t, f[oldest], f[plus], 0)

	n := assessed.N.Values[lastYear]
	z := f[plus] + simulatedM
	catch := n[plus] * f[plus] / z * (1 - math.Exp(-z))
	require.InEpsilon(t, s.Catch.Numbers.Values[lastYear][plus], catch, 1e-12)

	survivors := (n[oldest] + n[plus]) * math.Exp(-z)
	require.InEpsilon(t, survivors, assessed.N.Values[lastYear+1][plus], 1e-12)
}

func TestPlusGroupIsCarriedIntoAClosedYear(t *testing.T) {
	const closed, oldest, plus = 12, 8, 9
	s := simulation{years: 25}.stock()
	s.PlusGroup = true
	clear(s.Catch.Numbers.Values[closed])
	assessed := fit(t, s, xsa.Options{ShrinkSE: 0.5}).Stock

	n := assessed.N.Values[closed-1]
	z := assessed.F.Values[closed-1][oldest] + simulatedM
	survivors := (n[oldest] + n[plus]) * math.Exp(-z)
	require.InEpsilon(t, survivors, assessed.N.Values[closed][plus], 1e-12)
	require.Zero(t, assessed.F.Values[closed][plus])
}
