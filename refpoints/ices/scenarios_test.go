package ices_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// In [toy.Steady], all fish weigh 1 and die alike, and all but the recruits spawn. So a
// year is known from its SSB and its F.

func ssbAfter(ssb, f float64) float64 { return (toy.SteadyRecruits + ssb) * math.Exp(-f-toy.SteadyM) }

func catchFrom(ssb, f float64) float64 {
	deaths := toy.SteadyRecruits + ssb - ssbAfter(ssb, f)
	return deaths * f / (f + toy.SteadyM)
}

func fLeaving(ssb, next float64) float64 { return math.Log(ssbAfter(ssb, 0) / next) }

// steadySSB is about 546.
func steadySSB() float64 { return toy.SteadyRecruits / math.Expm1(toy.SteadyF+toy.SteadyM) }

func publishedPoints() ices.Points {
	return ices.Points{
		Blim:        ices.Given(300),
		Bpa:         ices.Given(420),
		MSYBtrigger: ices.Given(500),
		Fmsy:        ices.Given(0.3),
		FmsyLower:   ices.Given(0.2),
		FmsyUpper:   ices.Given(0.45),
		Fpa:         ices.Given(0.5),
		Flim:        ices.Given(0.7),
	}
}

func sheetOf(t *testing.T, s stock.Stock, p ices.Points, o ices.ScenarioOptions) ices.AdviceSheet {
	t.Helper()
	sheet, err := ices.CatchScenarios(s, p, o)
	require.NoError(t, err)
	return sheet
}

func rowOf(t *testing.T, sheet ices.AdviceSheet, key ices.ScenarioKey) ices.Scenario {
	t.Helper()
	i := slices.IndexFunc(sheet.Scenarios, func(s ices.Scenario) bool { return s.Key == key })
	require.GreaterOrEqual(t, i, 0, "there is no row %s", key)
	return sheet.Scenarios[i]
}

func assumed(t *testing.T, sheet ices.AdviceSheet, key string, year int) ices.Assumption {
	t.Helper()
	i := slices.IndexFunc(sheet.Assumptions, func(a ices.Assumption) bool { return a.Key == key && a.Year == year })
	require.GreaterOrEqual(t, i, 0, "nothing is assumed of %s in %d", key, year)
	return sheet.Assumptions[i]
}

func requireNear(t *testing.T, want float64, got fishref.Value) {
	t.Helper()
	require.True(t, got.IsDefined(), got.Reason())
	require.InDelta(t, want, got.Or(0), 1e-8)
}

func requireBlank(t *testing.T, row ices.Scenario, reason string) {
	t.Helper()
	require.Contains(t, row.Basis, reason)
	for _, v := range []fishref.Value{
		row.Catch, row.Landings, row.Discards, row.F, row.SSB, row.NextSSB,
		row.SSBChange, row.TACChange, row.AdviceChange,
	} {
		require.False(t, v.IsDefined())
	}
}

func catchOf(x float64) risk.Target { return risk.Target{Quantity: risk.Catch, Value: x} }

func atF(f float64) []risk.Target { return []risk.Target{{Quantity: risk.F, Value: f}} }

// fill sets all ages of a table in some years.
func fill(table stock.Table, first, last int, x float64) {
	for year := first; year <= last; year++ {
		row := table.Values[year-table.Years.First]
		for a := range row {
			row[a] = x
		}
	}
}

func TestEveryRowByHand(t *testing.T) {
	// The TAC is the catch at an F of 0.35.
	const lastAdvice = 250
	tac := catchFrom(steadySSB(), 0.35)
	ssb := ssbAfter(steadySSB(), 0.35)
	o := ices.ScenarioOptions{TAC: catchOf(tac), LastAdvice: fishref.Defined(lastAdvice)}
	cases := []struct {
		key ices.ScenarioKey
		// A row is known by its F, or else by its catch.
		f, catch float64
	}{
		{key: "advice", f: 0.3},
		{key: "f_zero"},
		{key: "fmsy", f: 0.3},
		{key: "fmsy_lower", f: 0.2},
		{key: "fmsy_upper", f: 0.45},
		{key: "fpa", f: 0.5},
		{key: "flim", f: 0.7},
		{key: "status_quo", f: toy.SteadyF},
		{key: "intermediate_f", f: 0.35},
		{key: "blim", f: fLeaving(ssb, 300)},
		{key: "bpa", f: fLeaving(ssb, 420)},
		{key: "msy_btrigger", f: fLeaving(ssb, 500)},
		{key: "tac", catch: tac},
		{key: "tac-15", catch: 0.85 * tac},
		{key: "tac+15", catch: 1.15 * tac},
	}
	for name, firstAge := range map[string]int{"age 0": 0, "age 1": 1, "age 3": 3} {
		sheet := sheetOf(t, toy.Steady(firstAge), publishedPoints(), o)
		require.Equal(t, 2018, sheet.Year)
		require.Len(t, sheet.Scenarios, len(cases))
		for i, c := range cases {
			t.Run(name+" "+string(c.key), func(t *testing.T) {
				row := sheet.Scenarios[i]
				require.Equal(t, c.key, row.Key)
				require.NotEmpty(t, row.Name)
				f := c.f
				if c.catch > 0 {
					f = row.F.Or(0)
					requireNear(t, c.catch, row.Catch)
				}
				catch := catchFrom(ssb, f)
				requireNear(t, f, row.F)
				requireNear(t, catch, row.Catch)
				requireNear(t, catch, row.Landings)
				requireNear(t, 0, row.Discards)
				requireNear(t, ssb, row.SSB)
				requireNear(t, ssbAfter(ssb, f), row.NextSSB)
				requireNear(t, 100*(ssbAfter(ssb, f)-ssb)/ssb, row.SSBChange)
				requireNear(t, 100*(catch-tac)/tac, row.TACChange)
				requireNear(t, 100*(catch-lastAdvice)/lastAdvice, row.AdviceChange)
			})
		}
	}
}

func TestTheAdviceRule(t *testing.T) {
	ssb := steadySSB()
	cases := []struct {
		name, basis             string
		fmsy, btrigger, blim, f float64
	}{
		{name: "above the trigger", fmsy: 0.3, btrigger: 500, blim: 300, f: 0.3, basis: "F = Fmsy"},
		{name: "below it", fmsy: 0.3, btrigger: 800, blim: 300, f: 0.3 * ssb / 800, basis: "/ MSY Btrigger"},
		{name: "on Blim", fmsy: 0.9, btrigger: 800, blim: ssb, f: 0.9 * ssb / 800, basis: "/ MSY Btrigger"},
		{name: "a hair below", fmsy: 0.9, btrigger: 800, blim: ssb + 1e-6, f: fLeaving(ssb, ssb+1e-6), basis: "brings"},
		{name: "below Blim", fmsy: 0.3, btrigger: 800, blim: 750, f: fLeaving(ssb, 750), basis: "the F that brings"},
		{name: "rising above it", fmsy: 0.3, btrigger: 800, blim: 600, f: 0.3 * ssb / 800, basis: "in 2019 it is not"},
		{name: "too far below", fmsy: 0.3, btrigger: 1200, blim: 900, f: 0, basis: "no catch"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			p := ices.Points{Fmsy: ices.Given(c.fmsy), MSYBtrigger: ices.Given(c.btrigger), Blim: ices.Given(c.blim)}
			advice := sheetOf(t, toy.Steady(1), p, ices.ScenarioOptions{}).Scenarios[0]
			requireNear(t, c.f, advice.F)
			requireNear(t, catchFrom(ssb, c.f), advice.Catch)
			require.Contains(t, advice.Basis, c.basis)
		})
	}

	t.Run("advice that leads below Blim is noted", func(t *testing.T) {
		p := ices.Points{Fmsy: ices.Given(0.9), MSYBtrigger: ices.Given(500), Blim: ices.Given(400)}
		require.True(t, sheetOf(t, toy.Steady(1), p, ices.ScenarioOptions{}).Notes.Has(fishref.NoteShortfall))
	})
}

func TestTheRuleSeesTheSSBThatItsOwnFLeaves(t *testing.T) {
	const early, btrigger = 0.67, 520
	s := toy.Steady(0)
	s.FBeforeSpawning = s.M.Within(s.M.Years)
	fill(s.FBeforeSpawning, 2001, 2016, early)
	p := publishedPoints()
	p.MSYBtrigger = ices.Given(btrigger) // SSB is above it on 1 January, and below it by spawning time

	f := 0.3
	for range 100 {
		f = 0.3 * steadySSB() * math.Exp(-early*f) / btrigger
	}
	sheet := sheetOf(t, s, p, ices.ScenarioOptions{})
	advice := sheet.Scenarios[0]
	requireNear(t, f, advice.F)
	requireNear(t, steadySSB()*math.Exp(-early*f), advice.SSB)
	requireNear(t, ssbAfter(steadySSB(), f)*math.Exp(-early*f), advice.NextSSB)

	isAdviceYearSSB := func(a ices.Assumption) bool { return a.Key == "ssb" && a.Year == sheet.Year }
	require.False(t, slices.ContainsFunc(sheet.Assumptions, isAdviceYearSSB), "it differs between the rows")
}

func TestRowsThatCannotBe(t *testing.T) {
	p := publishedPoints()
	p.Flim = ices.Point{Value: fishref.Undefined("the stock never falls to Blim")}
	p.Fpa = ices.Point{}
	p.Bpa = ices.Given(5000)
	p.Blim = ices.Given(1e-9)
	sheet := sheetOf(t, toy.Steady(1), p, ices.ScenarioOptions{Extra: []risk.Target{
		catchOf(1e6),
		{Quantity: risk.F, Value: 50},
		{Quantity: risk.SSB, Value: 100},
	}})
	for key, reason := range map[ices.ScenarioKey]string{
		ices.ScenarioFlim: "there is no Flim, as the stock never falls to Blim",
		ices.ScenarioFpa:  "there is no Fpa",
		ices.ScenarioBpa:  "even no fishing gives SSB in 2019 = 814.7",
		ices.ScenarioBlim: "even an F of 10",
		"extra_1":         "even an F of 10",
		"extra_2":         "F is limited",
		"extra_3":         "any F gives SSB in 2018",
	} {
		t.Run(string(key), func(t *testing.T) { requireBlank(t, rowOf(t, sheet, key), reason) })
	}

	t.Run("the advice rule", func(t *testing.T) {
		adviceUnder := func(p ices.Points) ices.Scenario {
			return sheetOf(t, toy.Steady(1), p, ices.ScenarioOptions{}).Scenarios[0]
		}
		requireBlank(t, adviceUnder(ices.Points{}), "no Fmsy")
		requireBlank(t, adviceUnder(ices.Points{Fmsy: p.Fmsy}), "no MSY Btrigger")
		requireBlank(t, adviceUnder(ices.Points{Fmsy: p.Fmsy, MSYBtrigger: ices.Given(800)}), "no Blim")
		requireNear(t, 0.3, adviceUnder(ices.Points{Fmsy: p.Fmsy, MSYBtrigger: ices.Given(500)}).F)
	})
}

func TestRowsOfTheUsersOwn(t *testing.T) {
	sheet := sheetOf(t, toy.Steady(1), ices.Points{}, ices.ScenarioOptions{
		TAC:        catchOf(300),
		TACChanges: []float64{-2.5},
		Extra:      []risk.Target{{Quantity: risk.F, Value: 0.1, Name: "The plan"}, catchOf(77)},
	})
	requireNear(t, 292.5, rowOf(t, sheet, "tac-2.5").Catch)
	require.Equal(t, "The plan", rowOf(t, sheet, "extra_1").Name)
	require.Equal(t, "catch = 77", rowOf(t, sheet, "extra_2").Name)
}

func TestTheEscapementRow(t *testing.T) {
	cases := []struct {
		name                 string
		bescapement, fcap, f float64
	}{
		{name: "no cap", bescapement: 400, f: fLeaving(steadySSB(), 400)},
		{name: "under the cap", bescapement: 400, fcap: 0.9, f: fLeaving(steadySSB(), 400)},
		{name: "at the cap", bescapement: 400, fcap: 0.5, f: 0.5},
		{name: "at the cap, with no F enough", bescapement: 1e-9, fcap: 0.5, f: 0.5},
		{name: "too few fish", bescapement: 900, fcap: 0.5, f: 0},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			o := ices.ScenarioOptions{Bescapement: c.bescapement, Fcap: c.fcap}
			requireNear(t, c.f, rowOf(t, sheetOf(t, toy.Steady(0), ices.Points{}, o), ices.ScenarioEscapement).F)
		})
	}
}

func TestATACOfLandings(t *testing.T) {
	// A quarter of the catch is discarded, at all ages.
	s := toy.Steady(1)
	s.Discards.F = s.F.Within(s.F.Years)
	fill(s.Discards.F, 2001, 2016, toy.SteadyF/4)
	s.Discards.Weight = s.Catch.Weight
	s.Landings.Weight = s.Catch.Weight

	landings := 0.75 * catchFrom(steadySSB(), toy.SteadyF)
	o := ices.ScenarioOptions{
		TAC:        risk.Target{Quantity: risk.Landings, Value: landings},
		LastAdvice: fishref.Defined(landings),
	}
	sheet := sheetOf(t, s, publishedPoints(), o)
	require.InDelta(t, toy.SteadyF, assumed(t, sheet, "f", 2017).Value, 1e-9)
	require.InDelta(t, landings/3, assumed(t, sheet, "discards", 2017).Value, 1e-9)
	row := rowOf(t, sheet, "tac+15")
	requireNear(t, 1.15*landings, row.Landings)
	requireNear(t, 1.15*landings/3, row.Discards)
	requireNear(t, 15, row.TACChange)
	requireNear(t, 100*(1.15/0.75-1), row.AdviceChange)
}

func TestAZeroTAC(t *testing.T) {
	o := ices.ScenarioOptions{TAC: catchOf(0), LastAdvice: fishref.Defined(0)}
	sheet := sheetOf(t, toy.Steady(1), publishedPoints(), o)
	advice := sheet.Scenarios[0]
	require.Zero(t, assumed(t, sheet, "f", 2017).Value)
	requireNear(t, ssbAfter(steadySSB(), 0), advice.SSB)
	require.Equal(t, "the TAC is zero", advice.TACChange.Reason())
	require.Equal(t, "the last advice is zero", advice.AdviceChange.Reason())
	requireNear(t, 0, rowOf(t, sheet, ices.ScenarioTAC).Catch)
}

// Whatever the stock and the points, the rule holds, and more catch leaves less SSB.
func TestScenariosOfRandomPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	s := toy.Varied()
	for range 20 {
		fmsy := 0.1 + 0.5*rng.Float64()
		blim := 50 + 400*rng.Float64()
		btrigger := blim * (1 + rng.Float64())
		p := ices.Points{Fmsy: ices.Given(fmsy), Blim: ices.Given(blim), MSYBtrigger: ices.Given(btrigger)}
		sheet := sheetOf(t, s, p, ices.ScenarioOptions{Intermediate: atF(rng.Float64())})

		advice := sheet.Scenarios[0]
		sloped := fmsy * min(1, advice.SSB.Or(0)/btrigger)
		if advice.SSB.Or(0) >= blim && advice.NextSSB.Or(0) > blim*(1+1e-9) {
			requireNear(t, sloped, advice.F)
		}
		require.LessOrEqual(t, advice.F.Or(0), sloped+1e-12)

		for _, row := range sheet.Scenarios {
			if more := row.Catch.Or(0) - advice.Catch.Or(0); row.Catch.IsDefined() && math.Abs(more) > 1e-6 {
				require.Negative(t, more*(row.NextSSB.Or(0)-advice.NextSSB.Or(0)), row.Name)
			}
		}
	}
}

func TestScenarioSettingsThatAreRefused(t *testing.T) {
	cases := []struct {
		name, want string
		options    ices.ScenarioOptions
	}{
		{name: "a TAC of F", want: "TAC", options: ices.ScenarioOptions{TAC: atF(0.3)[0]}},
		{name: "a TAC of nothing", want: "TAC", options: ices.ScenarioOptions{TAC: risk.Target{Value: 9}}},
		{name: "a negative TAC", want: "TAC", options: ices.ScenarioOptions{TAC: catchOf(-1)}},
		{name: "changes of no TAC", want: "no TAC", options: ices.ScenarioOptions{TACChanges: []float64{5}}},
		{name: "a cap alone", want: "Bescapement", options: ices.ScenarioOptions{Fcap: 0.5}},
		{name: "an empty row", want: "Extra[0]", options: ices.ScenarioOptions{Extra: []risk.Target{{}}}},
		{name: "a year before the data", want: "AdviceYear", options: ices.ScenarioOptions{AdviceYear: 2001}},
		{
			name:    "recruits before the data",
			want:    "2001-2016",
			options: ices.ScenarioOptions{RecruitmentYears: fishref.Range{First: 1990, Last: 2010}},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := ices.CatchScenarios(toy.Steady(1), publishedPoints(), c.options)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
	t.Run("a negative point", func(t *testing.T) {
		_, err := ices.CatchScenarios(toy.Steady(1), ices.Points{Fpa: ices.Given(-1)}, ices.ScenarioOptions{})
		require.ErrorContains(t, err, "Fpa")
	})
}
