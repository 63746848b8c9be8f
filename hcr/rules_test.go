package hcr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// situation has an SSB of 2 x 40 + 3 x 40 = 200 in the advice year, and a biomass of 300.
func situation() hcr.Situation {
	return hcr.Situation{Year: 2020, FirstYear: 2020, Advice: fishref.NewSeries(2019, []float64{100}), Estimate: hcr.Estimate{
		Start: risk.Start{Year: 2020, Numbers: []float64{100, 40, 40}, F: 0.3}, Schedule: toy.Schedule(), Recruitment: srr.Constant{Recruits: 100},
	}}
}

func catchAt(f float64) float64 { return 300 * f / (f + 0.2) * (1 - math.Exp(-f-0.2)) }

// nextSSB is 2 x 100 + 3 x 80 after a year's mortality.
func nextSSB(f float64) float64 { return 440 * math.Exp(-f-0.2) }

func advised(rule hcr.Rule) risk.Outcome { return must.Get(hcr.Apply(rule, situation())) }

func TestRulesOnF(t *testing.T) {
	onF := hcr.FortyTen(0.4, 800)
	onF.OnCatch = false
	for name, c := range map[string]struct {
		rule hcr.Rule
		f    float64
	}{
		"constant":           {hcr.ConstantF{F: 0.3}, 0.3},
		"below the trigger":  {hcr.ICESRule{Fmsy: 0.4, Btrigger: 400, Blim: 100}, 0.2},
		"on Blim":            {hcr.ICESRule{Fmsy: 1, Btrigger: 250, Blim: 200}, 0.8},
		"just under Blim":    {hcr.ICESRule{Fmsy: 1, Btrigger: 250, Blim: 200.001}, math.Log(440/200.001) - 0.2},
		"Blim out of reach":  {hcr.ICESRule{Fmsy: 1, Btrigger: 500, Blim: 400}, 0},
		"NAFO":               {hcr.NAFORule(0.4, 150, 250), 0.2},
		"Canada":             {hcr.CanadianRule(0.4, 400), 0.1},
		"40-10 on F":         {onF, 0.2},
		"floor":              {hcr.Ramp{F: 0.4, MinF: 0.05, Lower: 300, Upper: 400}, 0.05},
		"escapement, capped": {hcr.Escapement{Blim: 10, MaxF: 0.5}, 0.5},
	} {
		require.InDelta(t, c.f, advised(c.rule).F, 1e-8, name)
	}
	require.Equal(t, fishref.Defined(0.4), fishref.Defined(advised(hcr.Ramp{F: 0.4, Lower: 100, Upper: math.Nextafter(200, 0)}).F), "the factor is exactly 1")
	// Escapement leaves just Blim if the stock is at its 5th percentile.
	poor := math.Exp(-1.6448536 * 0.2)
	require.InDelta(t, poor*catchAt(math.Log(440*poor/200)-0.2), advised(hcr.Escapement{Blim: 200, SD: 0.2}).Catch, 1e-4)
}

func TestRulesOnCatch(t *testing.T) {
	limit := func(catch, free, full float64) hcr.Rule {
		return hcr.ChangeLimit{Rule: hcr.ConstantCatch{Catch: catch}, Down: fishref.Defined(0.2), Up: fishref.Defined(0.1), FreeBelow: free, FullAbove: full}
	}
	for name, c := range map[string]struct {
		rule  hcr.Rule
		catch float64
	}{
		"harvest rate":       {hcr.HarvestRate{Rate: 0.2}, 60},
		"from an age":        {hcr.HarvestRate{Rate: 0.2, FromAge: 2, Btrigger: 400}, 20},
		"40-10 on catch":     {hcr.FortyTen(0.4, 800), catchAt(0.4) * 0.5 * 320 / 200},
		"held up":            {limit(40, 0, 0), 80},
		"held down":          {limit(150, 0, 0), 110},
		"released":           {limit(40, 250, 250), 40},
		"released by a half": {limit(40, 100, 300), 60},
	} {
		require.InDelta(t, c.catch, advised(c.rule).Catch, 1e-7, name)
	}
	for sigma, factor := range map[float64]float64{0.5: 0.939, 1: 0.882, 2: 0.778} {
		require.InDelta(t, factor, advised(hcr.PStar{Flimit: 0.3, P: 0.45, Sigma: sigma}).Catch/catchAt(0.3), 5e-4)
	}
}

func TestBasisSaysWhichSSB(t *testing.T) {
	s := situation()
	s.Year, s.StatusQuo, s.Estimate.Start.PastSSB = 2021, true, []float64{77}
	for basis, want := range map[hcr.Basis]float64{hcr.LastDataYear: 77, hcr.AssessmentYear: 200, hcr.AdviceYear: nextSSB(0.3)} {
		require.InDelta(t, want, must.Get(s.SSB(basis)), 1e-9)
	}
}

func TestChangedSituationIsForecastAfresh(t *testing.T) {
	s := situation()
	require.InDelta(t, 200, must.Get(s.SSB("")), 1e-9)
	s.Estimate.Start.Numbers = []float64{100, 20, 20}
	require.InDelta(t, 100, must.Get(s.SSB("")), 1e-9)
}

func TestThreeRisks(t *testing.T) {
	r := must.Get(hcr.RisksOf([][]float64{{1, 9}, {9, 1}, {9, 1}, {9, 9}}, 5))
	require.Equal(t, []float64{0.375, 0.75, 0.5}, []float64{r.Risk1.Value, r.Risk2.Value, r.Risk3.Value})
	require.InDelta(t, 0.25, r.Risk2.SE.Or(0), 1e-12)
}
