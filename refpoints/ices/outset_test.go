package ices_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func hasNote(sheet ices.AdviceSheet, text string) bool {
	return slices.ContainsFunc(sheet.Notes, func(n fishref.Note) bool { return strings.Contains(n.Text, text) })
}

func TestTheIntermediateYear(t *testing.T) {
	ssb := steadySSB()
	tac := catchOf(catchFrom(ssb, 0.2))
	cases := []struct {
		name    string
		options ices.ScenarioOptions
		year    int
		ssb     float64
	}{
		{name: "at the status quo", year: 2018, ssb: ssb},
		{name: "at an F", options: ices.ScenarioOptions{Intermediate: atF(0.6)}, year: 2018, ssb: ssbAfter(ssb, 0.6)},
		{name: "at the TAC", options: ices.ScenarioOptions{TAC: tac}, year: 2018, ssb: ssbAfter(ssb, 0.2)},
		{
			name:    "at an F, with a TAC to compare",
			options: ices.ScenarioOptions{Intermediate: atF(0.6), TAC: tac},
			year:    2018,
			ssb:     ssbAfter(ssb, 0.6),
		},
		{
			name:    "two of them",
			options: ices.ScenarioOptions{Intermediate: slices.Concat(atF(0.6), atF(0.1))},
			year:    2019,
			ssb:     ssbAfter(ssbAfter(ssb, 0.6), 0.1),
		},
		{
			name:    "after a year that is not stated",
			options: ices.ScenarioOptions{TAC: tac, AdviceYear: 2019},
			year:    2019,
			ssb:     ssbAfter(ssb, 0.2),
		},
		{
			name:    "held by the assessment, whose catch stands",
			options: ices.ScenarioOptions{TAC: tac, AdviceYear: 2017},
			year:    2017,
			ssb:     ssb,
		},
		{
			name:    "held by the assessment, and restated",
			options: ices.ScenarioOptions{Intermediate: []risk.Target{tac}, AdviceYear: 2017},
			year:    2017,
			ssb:     ssbAfter(ssb, 0.2),
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			sheet := sheetOf(t, toy.Steady(1), publishedPoints(), c.options)
			require.Equal(t, c.year, sheet.Year)
			requireNear(t, c.ssb, sheet.Scenarios[0].SSB)
			require.InDelta(t, c.ssb, assumed(t, sheet, "ssb", c.year).Value, 1e-8)

			again := sheetOf(t, toy.Steady(1), publishedPoints(), sheet.Settings)
			require.Equal(t, sheet.Scenarios, again.Scenarios, "from its own settings")
		})
	}

	t.Run("a catch is stated once, and is the TAC too", func(t *testing.T) {
		sheet := sheetOf(t, toy.Steady(1), publishedPoints(), ices.ScenarioOptions{Intermediate: []risk.Target{tac}})
		requireNear(t, tac.Value, rowOf(t, sheet, ices.ScenarioTAC).Catch)
		require.Equal(t, "the TAC", assumed(t, sheet, "catch", 2017).Basis)
	})
	t.Run("a TAC that is more than the stock", func(t *testing.T) {
		_, err := ices.CatchScenarios(toy.Steady(1), publishedPoints(), ices.ScenarioOptions{TAC: catchOf(300e3)})
		require.ErrorIs(t, err, fishref.ErrUndefined)
	})
	t.Run("a TAC in larger units", func(t *testing.T) {
		sheet := sheetOf(t, toy.Steady(1), ices.Points{}, ices.ScenarioOptions{TAC: catchOf(0.3)})
		require.True(t, hasNote(sheet, "units"))
	})
}

func TestALastYearWithFButNoCatch(t *testing.T) {
	// Its F is only the model's guess, and its recruits are from a survey.
	withoutCatchFrom := func(year int, padding float64) stock.Stock {
		s := toy.Steady(1)
		fill(s.Catch.Numbers, year, 2016, padding)
		fill(s.F, 2016, 2016, 0.9)
		s.F.Values[15][0] = 0.1
		s.N.Values[15][0] = 700
		return s
	}
	for name, padding := range map[string]float64{"missing": math.NaN(), "zero": 0} {
		t.Run(name, func(t *testing.T) {
			sheet := sheetOf(t, withoutCatchFrom(2016, padding), publishedPoints(), ices.ScenarioOptions{})
			require.Equal(t, 2017, sheet.Year)
			require.Equal(t, fishref.Range{First: 2013, Last: 2015}, sheet.Settings.SelectivityYears)
			require.InDelta(t, toy.SteadyF, assumed(t, sheet, "f", 2016).Value, 1e-12)
			require.Equal(t, "the assessment", assumed(t, sheet, "recruits", 2016).Basis)
			requireNear(t, ssbAfter(steadySSB()+200, toy.SteadyF), sheet.Scenarios[0].SSB)
			require.True(t, hasNote(sheet, "no catch data in 2016"))
		})
	}
	t.Run("with a total that is only predicted", func(t *testing.T) {
		s := withoutCatchFrom(2016, math.NaN())
		s.Summary.Catch = fishref.NewSeries(2001, slices.Repeat([]float64{300}, 16))
		require.Equal(t, 2017, sheetOf(t, s, publishedPoints(), ices.ScenarioOptions{}).Year)
	})
	t.Run("a later advice year lets its F stand", func(t *testing.T) {
		sheet := sheetOf(t, withoutCatchFrom(2016, math.NaN()), ices.Points{}, ices.ScenarioOptions{AdviceYear: 2018})
		require.Equal(t, 2017, sheet.Start.Year)
		require.InDelta(t, 0.9, assumed(t, sheet, "f", 2017).Value, 1e-12)
	})
	t.Run("with no M either", func(t *testing.T) {
		s := withoutCatchFrom(2016, math.NaN())
		fill(s.M, 2016, 2016, math.NaN())
		sheet := sheetOf(t, s, publishedPoints(), ices.ScenarioOptions{})
		requireNear(t, ssbAfter(steadySSB()+200, toy.SteadyF), sheet.Scenarios[0].SSB)
	})
	t.Run("with only a published Fbar", func(t *testing.T) {
		s := withoutCatchFrom(2016, math.NaN())
		fill(s.F, 2016, 2016, math.NaN())
		s.Summary.Fbar = fishref.NewSeries(2015, []float64{toy.SteadyF, 0.9})
		sheet := sheetOf(t, s, publishedPoints(), ices.ScenarioOptions{})
		requireNear(t, ssbAfter(steadySSB()+200, toy.SteadyF), sheet.Scenarios[0].SSB)
	})
	t.Run("several such years are only noted", func(t *testing.T) {
		sheet := sheetOf(t, withoutCatchFrom(2014, math.NaN()), publishedPoints(), ices.ScenarioOptions{})
		require.Equal(t, 2018, sheet.Year)
		require.True(t, hasNote(sheet, "catch only up to 2013"))
	})
	t.Run("an assessment with no catch at all", func(t *testing.T) {
		s := toy.Steady(1)
		s.Catch.Numbers = stock.Table{}
		require.Equal(t, 2018, sheetOf(t, s, publishedPoints(), ices.ScenarioOptions{}).Year)
	})
}

func TestAYearOfSurvivors(t *testing.T) {
	withRecruits := func(recruits float64) ices.AdviceSheet {
		s := toy.Steady(1)
		survivors := slices.Clone(s.N.Values[15])
		survivors[0] = recruits
		s.N.Values = append(s.N.Values, survivors)
		s.N.Years.Last++
		o := ices.ScenarioOptions{RecruitmentYears: fishref.Range{First: 2001, Last: 2016}}
		return sheetOf(t, s, publishedPoints(), o)
	}
	t.Run("its recruits are used", func(t *testing.T) {
		requireNear(t, ssbAfter(steadySSB()+200, toy.SteadyF), withRecruits(700).Scenarios[0].SSB)
	})
	t.Run("unless it has none", func(t *testing.T) {
		requireNear(t, steadySSB(), withRecruits(0).Scenarios[0].SSB)
	})
	t.Run("recruits in other units are noted", func(t *testing.T) {
		require.True(t, hasNote(withRecruits(500e3), "units"))
	})
}

func TestTheRecruitsToCome(t *testing.T) {
	s := toy.Steady(1)
	s.N.Values[0][0] = 100
	s.N.Values[1][0] = 900
	early := fishref.Range{First: 2001, Last: 2002}

	t.Run("by default those of the last ten years", func(t *testing.T) {
		sheet := sheetOf(t, s, ices.Points{}, ices.ScenarioOptions{})
		require.Equal(t, "the geometric mean of 2007-2016", assumed(t, sheet, "recruits", 2018).Basis)
	})
	t.Run("those of chosen years, in the first year too", func(t *testing.T) {
		sheet := sheetOf(t, s, publishedPoints(), ices.ScenarioOptions{RecruitmentYears: early})
		require.InDelta(t, 300, assumed(t, sheet, "recruits", 2017).Value, 1e-9)
		requireNear(t, ssbAfter(steadySSB()-200, toy.SteadyF), sheet.Scenarios[0].SSB)
		require.False(t, hasNote(sheet, "500"), "no note may give another number")
	})
	t.Run("given by year", func(t *testing.T) {
		o := ices.ScenarioOptions{Recruits: fishref.NewSeries(2017, []float64{600, 800})}
		row := rowOf(t, sheetOf(t, s, ices.Points{}, o), ices.ScenarioNoFishing)
		ssb := ssbAfter(steadySSB()+100, toy.SteadyF)
		requireNear(t, ssb, row.SSB)
		requireNear(t, ssbAfter(ssb+300, 0), row.NextSSB)
	})
}

func TestTheYearsThatAreAveraged(t *testing.T) {
	s := toy.Steady(1)
	fill(s.StockWeight, 2016, 2016, 4)
	ssbUnder := func(o ices.ScenarioOptions) fishref.Value {
		return rowOf(t, sheetOf(t, s, ices.Points{}, o), ices.ScenarioNoFishing).SSB
	}
	requireNear(t, 2*steadySSB(), ssbUnder(ices.ScenarioOptions{}))
	requireNear(t, 2.5*steadySSB(), ssbUnder(ices.ScenarioOptions{Years: fishref.Range{First: 2015, Last: 2016}}))

	own := sheetOf(t, toy.Steady(1), ices.Points{}, ices.ScenarioOptions{}).Schedule
	byYear := []risk.YearSchedule{{Year: 2018, Schedule: own}}
	requireNear(t, steadySSB(), ssbUnder(ices.ScenarioOptions{Schedules: byYear}))
}

func TestAClosedFishery(t *testing.T) {
	for name, first := range map[string]int{"for a year": 2016, "for longer than is averaged": 2012} {
		t.Run(name, func(t *testing.T) {
			s := toy.Steady(1)
			fill(s.F, first, 2016, 0)
			fill(s.Catch.Numbers, first, 2016, 0)
			fill(s.StockWeight, 2016, 2016, 4)
			sheet := sheetOf(t, s, publishedPoints(), ices.ScenarioOptions{})

			// The fish are twice as heavy on average, but not in the catch.
			spawners := ssbAfter(ssbAfter(steadySSB(), 0), 0)
			require.Equal(t, 2018, sheet.Year)
			require.Equal(t, fishref.Range{First: first - 3, Last: 2016}, sheet.Settings.SelectivityYears)
			requireNear(t, 2*spawners, sheet.Scenarios[0].SSB)
			requireNear(t, catchFrom(spawners, 0.3), sheet.Scenarios[0].Catch)
			requireNear(t, 0, rowOf(t, sheet, ices.ScenarioStatusQuo).Catch)
		})
	}
}

func TestAYearThatWasAllButClosedIsNoted(t *testing.T) {
	s := toy.Steady(1)
	s.F.Values[15] = []float64{0.001, 0.001, 0.001, 0.001, 0.4}
	require.True(t, hasNote(sheetOf(t, s, ices.Points{}, ices.ScenarioOptions{}), "times Fbar"))
}

func TestAStockWithoutNumbersHasNoSheet(t *testing.T) {
	_, err := ices.CatchScenarios(sample.Herring(), publishedPoints(), ices.ScenarioOptions{})
	require.ErrorContains(t, err, "numbers at age")
}

func TestRebuildTakesTheSheetsIntermediateYear(t *testing.T) {
	tac := catchOf(catchFrom(steadySSB(), 0.7))
	sheet := sheetOf(t, toy.Steady(1), publishedPoints(), ices.ScenarioOptions{TAC: tac})
	m := risk.Model{
		Biology:     []perrecruit.Schedule{sheet.Schedule},
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: toy.SteadyRecruits}}},
	}
	o := hcr.RebuildOptions{Intermediate: sheet.Settings.Intermediate, Year: sheet.Year + 1, Replicates: 1}
	plan, err := hcr.Rebuild(t.Context(), m, sheet.Start, 500, o)
	require.NoError(t, err)
	require.Equal(t, sheet.Year, plan.Begins)
	require.InDelta(t, fLeaving(ssbAfter(steadySSB(), 0.7), 500), plan.F.Or(0), 1e-3)
}

// The closed loop has its own forecast and its own form of the rule. They must agree
// where no fishing precedes spawning.
func TestTheAdviceForRealStocksIsThatOfTheClosedLoop(t *testing.T) {
	for _, name := range conformance.Stocks {
		t.Run(name, func(t *testing.T) {
			s := conformance.Stock(t, name)
			s.Fbar = fishref.Range{First: s.Ages().First + 2, Last: s.Ages().First + 3}
			s.FBeforeSpawning = stock.Table{}
			s.Summary = stock.Summary{}
			o := ices.ScenarioOptions{Fill: true}
			ssb := rowOf(t, sheetOf(t, s, ices.Points{}, o), ices.ScenarioNoFishing).SSB.Or(0)

			for _, blim := range []float64{0.5 * ssb, 0.9 * ssb, 1.3 * ssb} {
				rule := hcr.ICESRule{Fmsy: 0.3, Btrigger: 1.4 * blim, Blim: blim}
				p := ices.Points{Fmsy: ices.Given(0.3), MSYBtrigger: ices.Given(1.4 * blim), Blim: ices.Given(blim)}
				sheet := sheetOf(t, s, p, o)
				recruits := srr.Constant{Recruits: assumed(t, sheet, "recruits", sheet.Year).Value}
				estimate := hcr.Estimate{Start: sheet.Start, Schedule: sheet.Schedule, Recruitment: recruits}
				want, err := hcr.Apply(rule, hcr.Situation{Year: sheet.Year, Estimate: estimate})
				require.NoError(t, err)
				require.InDelta(t, want.Catch, sheet.Scenarios[0].Catch.Or(-1), 1e-9*ssb)
			}
		})
	}
}

func TestAForecastAtOddsWithTheAssessmentIsNoted(t *testing.T) {
	t.Run("a steady stock has no such note", func(t *testing.T) {
		sheet := sheetOf(t, toy.Steady(1), ices.Points{}, ices.ScenarioOptions{})
		require.False(t, sheet.Notes.Has(fishref.NoteInconsistent))
	})
	t.Run("most of the removals are not reported", func(t *testing.T) {
		s := toy.Steady(1)
		s.Summary.Catch = fishref.NewSeries(2001, slices.Repeat([]float64{30}, 16))
		require.True(t, hasNote(sheetOf(t, s, ices.Points{}, ices.ScenarioOptions{}), "not reported"))
	})
	t.Run("the first year's own weights are not the mean", func(t *testing.T) {
		s := toy.Steady(1)
		fill(s.Catch.Numbers, 2016, 2016, math.NaN())
		fill(s.StockWeight, 2016, 2016, 1.1)
		require.True(t, hasNote(sheetOf(t, s, ices.Points{}, ices.ScenarioOptions{}), "in the assessment"))
	})
}
