package hcr_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/risk"
)

// advised applies a rule to the situation.
func advised(t *testing.T, rule hcr.Rule) risk.Outcome {
	t.Helper()
	outcome, err := hcr.Apply(rule, situation())
	require.NoError(t, err)
	return outcome
}

func TestRulesOnF(t *testing.T) {
	fortyTenOnF := hcr.FortyTen(0.4, 800)
	fortyTenOnF.OnCatch = false
	for _, c := range []struct {
		name string
		rule hcr.Rule
		f    float64
	}{
		{name: "constant", rule: hcr.ConstantF{F: 0.3}, f: 0.3},
		{name: "below the trigger", rule: hcr.ICESRule{Fmsy: 0.4, Btrigger: 400, Blim: 100}, f: 0.2},
		{name: "on Blim", rule: hcr.ICESRule{Fmsy: 1, Btrigger: 250, Blim: 200}, f: 0.8},
		{
			name: "just under Blim",
			rule: hcr.ICESRule{Fmsy: 1, Btrigger: 250, Blim: 200.001},
			f:    math.Log(440/200.001) - 0.2,
		},
		{name: "Blim out of reach", rule: hcr.ICESRule{Fmsy: 1, Btrigger: 500, Blim: 400}, f: 0},
		{name: "NAFO", rule: hcr.NAFORule(0.4, 150, 250), f: 0.2},
		{name: "Canada", rule: hcr.CanadianRule(0.4, 400), f: 0.1},
		{name: "40-10 on F", rule: fortyTenOnF, f: 0.2},
		{name: "floor", rule: hcr.Ramp{F: 0.4, MinF: 0.05, Lower: 300, Upper: 400}, f: 0.05},
		{name: "escapement, capped", rule: hcr.Escapement{Blim: 10, MaxF: 0.5}, f: 0.5},
	} {
		t.Run(c.name, func(t *testing.T) {
			require.InDelta(t, c.f, advised(t, c.rule).F, 1e-8)
		})
	}
}

func TestTheTopOfARampIsExactlyF(t *testing.T) {
	rule := hcr.Ramp{F: 0.4, Lower: 100, Upper: math.Nextafter(200, 0)}
	require.Equal(t, 0.4, advised(t, rule).F)
}

func TestEscapementLeavesBlimAtTheFifthPercentile(t *testing.T) {
	const z05 = -1.6448536
	poor := math.Exp(z05 * 0.2)
	f := math.Log(440*poor/200) - 0.2
	got := advised(t, hcr.Escapement{Blim: 200, SD: 0.2})
	require.InDelta(t, poor*catchAt(f), got.Catch, 1e-4)
}

func TestRulesOnCatch(t *testing.T) {
	// The last advice is 100.
	limited := func(catch, freeBelow, fullAbove float64) hcr.Rule {
		return hcr.ChangeLimit{
			Rule:      hcr.ConstantCatch{Catch: catch},
			Down:      fishref.Defined(0.2),
			Up:        fishref.Defined(0.1),
			FreeBelow: freeBelow,
			FullAbove: fullAbove,
		}
	}
	for _, c := range []struct {
		name  string
		rule  hcr.Rule
		catch float64
	}{
		{name: "harvest rate", rule: hcr.HarvestRate{Rate: 0.2}, catch: 60},
		{name: "from an age", rule: hcr.HarvestRate{Rate: 0.2, FromAge: 2, Btrigger: 400}, catch: 20},
		{name: "40-10 on catch", rule: hcr.FortyTen(0.4, 800), catch: catchAt(0.4) * 0.5 * 320 / 200},
		{name: "held up", rule: limited(40, 0, 0), catch: 80},
		{name: "held down", rule: limited(150, 0, 0), catch: 110},
		{name: "released", rule: limited(40, 250, 250), catch: 40},
		{name: "released by a half", rule: limited(40, 100, 300), catch: 60},
	} {
		t.Run(c.name, func(t *testing.T) {
			require.InDelta(t, c.catch, advised(t, c.rule).Catch, 1e-7)
		})
	}
}

func TestPStarBuffers(t *testing.T) {
	for _, c := range []struct {
		sigma, buffer float64
	}{
		{sigma: 0.5, buffer: 0.939},
		{sigma: 1, buffer: 0.882},
		{sigma: 2, buffer: 0.778},
	} {
		t.Run(fmt.Sprint("sigma ", c.sigma), func(t *testing.T) {
			got := advised(t, hcr.PStar{Flimit: 0.3, P: 0.45, Sigma: c.sigma})
			require.InDelta(t, c.buffer, got.Catch/catchAt(0.3), 5e-4)
		})
	}
}
