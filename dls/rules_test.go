package dls_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func series(values ...float64) fishref.Series { return fishref.NewSeries(2011, values) }

// history has a last catch of 110, a mean of 100 in the last three years, and a
// last mean length of 36.
func history(index ...float64) dls.History {
	return dls.History{Catch: series(80, 80, 90, 100, 110), Index: series(index...), MeanLength: series(41, 42, 38, 37, 36)}
}

func TestRulesByHand(t *testing.T) {
	rising, falling, level := history(1, 2, 3, 2, 2.4), history(4, 4, 4, 1.5, 1), history(2, 2, 2, 2, 2)
	for name, c := range map[string]struct {
		rule    dls.Rule
		history dls.History
		want    float64
	}{
		"two over three":    {dls.IndexRule{}, rising, 110},
		"limit then buffer": {dls.IndexRule{Buffer: true}, falling, 64},
		"buffer waived":     {dls.IndexRule{Buffer: true, BufferWaived: 1.05}, rising, 110},
		"no limit":          {dls.IndexRule{NoLimit: true}, falling, 31.25},
		"HCR1":              {dls.TrendRule{}, rising, 121},
		"HCR2":              {dls.TrendRule{Lref: 40}, rising, 121 * 0.9},
		"HCR3, inside":      {dls.TrendRule{Interval: true}, rising, 110},
		"HCR4, below":       {dls.TrendRule{Interval: true, Lref: 40}, falling, 110 * 0.85 * 0.9},
		"Fproxy":            {dls.FproxyRule{TargetYears: fishref.Range{First: 2011, Last: 2012}, Trigger: 2}, falling, 0.5 * 20},
		"rfb":               {dls.RFB{Lref: 40, K: 0.25}, rising, 100 * 1.1 * 0.9 * 0.9},
		"rb, held":          {dls.RB{}, rising, 70},
		"rb, below trigger": {dls.RB{}, level, 100 * 0.5 / 1.4},
		"chr, held":         {dls.CHR{Lref: 40, Multiplier: 1}, rising, 120},
		"chr":               {dls.CHR{Lref: 40}, falling, 20 * 0.5 / 1.4},
	} {
		require.InDelta(t, c.want, must.Get(c.rule.Apply(c.history)).Catch, 1e-9, name)
	}
}

func TestGapsAreByCalendar(t *testing.T) {
	a := must.Get(dls.IndexRule{}.Apply(history(9, 1, math.NaN(), 3, 2, 2.4)))
	require.InDelta(t, 110, a.Catch, 1e-9)
	require.NotEmpty(t, a.Notes)
	_, err := dls.IndexRule{}.Apply(history(1, 2))
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestLengths(t *testing.T) {
	f := []stock.LengthFrequency{{Year: 2020, Lengths: []float64{10, 20, 30, 40}, Numbers: []float64{4, 5, 10, 5}}}
	require.InDelta(t, 20, must.Get(dls.Lc(f, fishref.Range{})), 0)
	require.Equal(t, []float64{30}, must.Get(dls.MeanLength(f, 20)).Values)
	require.InDelta(t, 30, must.Get(dls.Lref(20, 60)), 0)
}

func TestCategory2(t *testing.T) {
	f := must.Get(perrecruit.F01(toy.Schedule())) / 2
	want := 300 * f / (f + 0.2) * (1 - math.Exp(-f-0.2))
	for past, want := range map[float64]float64{want: want, 100: 80} {
		s := hcr.Situation{Year: 2014, Data: hcr.Observations{Catch: series(past, past, past)}, Estimate: hcr.Estimate{
			Start: risk.Start{Year: 2014, Numbers: []float64{100, 40, 40}}, Schedule: toy.Schedule(), Recruitment: srr.Constant{Recruits: 100},
		}}
		require.InDelta(t, want, must.Get(dls.Category2{Btrigger: 400}.Explain(&s)).Catch, 1e-9)
	}
}

// The finding of ICES (2013), table 3.2.1.
func TestOnlyLengthRulesRebuildAnOverfishedStock(t *testing.T) {
	life := must.Get(lifehistory.Build(lifehistory.Traits{Linf: 50}))
	m, msy := must.Get(life.Model(0, 0)), must.Get(refpoints.MSY(life.Schedule, life.Curve))
	lref := must.Get(dls.Lref(life.LengthAtAge[0], 50))
	after := func(rule dls.Rule) float64 {
		e := must.Get(hcr.Evaluate(t.Context(), m, must.Get(risk.EquilibriumStart(m, 2*msy.F)), hcr.Procedure{Rule: dls.InLoop(rule)}, hcr.Options{
			History: slices.Repeat([]float64{2 * msy.F}, 12), Years: 25, Sampling: hcr.Sampling{SurveyAtAgeSD: 0.2, LengthAtAge: life.LengthAtAge}, Replicates: 50,
		}))
		return e.Years[len(e.Years)-1].SSB.Median / msy.SSB
	}
	require.Less(t, after(dls.TrendRule{}), 0.6)
	require.Greater(t, after(dls.TrendRule{Lref: lref}), 1.0)
	require.Greater(t, after(dls.TrendRule{Interval: true, Window: 10, Lref: lref}), 1.0)
}

func TestPlaiceAgainstCat3advice(t *testing.T) {
	type rule struct{ Lc, Linf, K, Lref, Uncapped, Advice float64 }
	want := conformance.JSON[struct {
		Previous     float64         `json:"previous_advice"`
		Lc           float64         `json:"lc_pooled_2017_2021"`
		Means        map[int]float64 `json:"lmean_by_year"`
		RFB, RB, CHR rule
	}](t, "dls", "plaice-7e.json")
	read := func(name string) stock.Stock {
		return must.Get(stock.Open(conformance.Path(t, "reference", "dls", "plaice-7e-"+name+".csv"), stock.ReadOptions{}))
	}
	lengths := read("length").Lengths
	require.InDelta(t, want.Lc, must.Get(dls.Lc(lengths, fishref.Range{First: 2017, Last: 2021})), 0)
	h := dls.History{Catch: read("catch").Summary.Catch, Index: read("idx").Summary.Index, MeanLength: must.Get(dls.MeanLength(lengths, want.Lc)), LastAdvice: fishref.Defined(want.Previous)}
	for i, year := range h.MeanLength.Years {
		require.InEpsilon(t, want.Means[year], h.MeanLength.Values[i], 1e-6)
	}
	for r, want := range map[dls.Rule]rule{
		dls.RFB{Lref: must.Get(dls.Lref(want.RFB.Lc, want.RFB.Linf)), K: want.RFB.K}: want.RFB, dls.RB{}: want.RB, dls.CHR{Lref: want.CHR.Lref}: want.CHR,
	} {
		got := must.Get(r.Apply(h))
		require.InEpsilonSlice(t, []float64{want.Uncapped, want.Advice}, []float64{got.Uncapped, got.Catch}, 1e-6)
	}
}

func TestPublishedAdviceForSpottedRay(t *testing.T) {
	s := must.Get(stock.Open(conformance.Path(t, "corpus", "catch-index", "taf-rjm-347d", "data", "summary.csv"), stock.ReadOptions{}))
	a := must.Get(dls.IndexRule{Earlier: 5}.Apply(dls.History{Catch: s.Summary.Catch, Index: s.Summary.Index}))
	require.InDelta(t, 291.06, a.Catch, 0.005)
	require.InDelta(t, 1.428757*242.55, a.Uncapped, 0.001)
}

func TestFrozenValuesOutliveNewData(t *testing.T) {
	first, later := history(2, 2, 2, 2, 2), history(2, 2, 2, 1, 1)
	for rule, want := range map[dls.Freezer]float64{
		dls.RB{}: 100 * 0.5 * 0.5 / 2.8, dls.RFB{Lref: 36, K: 0.1}: 100 * 0.5 * 0.95 / 2.8, dls.CHR{Lref: 30}: 46 * 0.5 / 2.8,
		dls.FproxyRule{TargetYears: fishref.Range{First: 2015, Last: 2015}}: 55,
	} {
		advice := must.Get(must.Get(rule.Freeze(first)).Apply(later))
		require.InDelta(t, want, advice.Catch, 1e-9)
		require.InDelta(t, 0.75*want, must.Get(advice.Landings(0.25)), 1e-9)
	}
}

func TestACatchThatEndsBeforeTheIndexIsNoted(t *testing.T) {
	advice, err := dls.TrendRule{}.Apply(dls.History{Catch: series(90, 80), Index: series(1, 1, 1, 1, 1, 1, 1)})
	require.NoError(t, err)
	require.NotEmpty(t, advice.Notes)
}

func TestZerosAnywhereInASeriesAreNoted(t *testing.T) {
	advice, err := dls.TrendRule{}.Apply(history(0, 0, 1, 1, 1, 1))
	require.NoError(t, err)
	require.True(t, advice.Notes.Has(fishref.NoteAssumed))
}
