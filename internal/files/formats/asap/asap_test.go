package asap_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toyfit"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

const last = toyfit.Years - 1

func matrix(g toyfit.Grid) string { return toyfit.Labelled(toyfit.Years, g) }

func withDiscards(fleets int) toyfit.Run {
	r := toyfit.NewRun(fleets)
	r.Discarded = toyfit.YoungDiscards
	return r
}

func source(r toyfit.Run) toyfit.Source {
	totals := func(of func(fleet int) toyfit.Grid) string {
		return toyfit.Array([]int{r.Fleets, toyfit.Years}, func(i []int) float64 { return of(i[0]).Sum(i[1]) })
	}
	s := toyfit.Source{
		"parms$styr":             "2001",
		"parms$endyr":            "2006",
		"parms$nages":            "3",
		"parms$nfleets":          fmt.Sprint(r.Fleets),
		"options$isfecund":       "0",
		"options$frac.yr.spawn":  "2.500000e-001",
		"options$Freport.agemin": "2",
		"options$Freport.agemax": "3",
		"options$Freport.wtopt":  "1",
		"N.age":                  matrix(r.N),
		"F.age":                  matrix(r.F),
		"M.age":                  matrix(r.M),
		"maturity":               matrix(r.Maturity),
		"WAA.mats$WAA.ssb":       matrix(r.Weight),
		"WAA.mats$WAA.catch.all": matrix(r.LandedWeight(0)),
		"catch.obs":              totals(r.Landings),
		"discard.obs":            totals(r.Discards),
		"SSB":                    toyfit.Yearly(r.SSB),
		"tot.jan1.B":             toyfit.Yearly(r.Biomass),
		"F.report":               toyfit.Yearly(r.Fbar),
		"Fref$F30":               toyfit.Numbers(r.MultipleAtSPR(0.3) * r.Fbar(last)),
		"Fref$F40":               toyfit.Numbers(r.MultipleAtSPR(0.4) * r.Fbar(last)),
		"Fref$F01":               "0.31",
		"Fref$Fmax":              "0.92",
		"SR.parms$SR.R0":         "1100",
		"SR.parms$SR.S0":         "5200",
		"SR.parms$SR.steepness":  "0.8",

		"index.year$ind01":                      "c(2003, 2005)",
		"index.obs$ind01":                       "c(40, 60)",
		"index.comp.mats$ind01.ob":              matrix(func(_, a int) float64 { return []float64{0, 0.75, 0.25}[a] }),
		"control.parms$index.units.aggregate":   "2",
		"control.parms$index.units.proportions": "2",
		"control.parms$index.age.comp.flag":     "1",
		"control.parms$index.sel.start.age":     "2",
		"control.parms$index.sel.end.age":       "3",
		"control.parms$index.month":             "10",
	}
	for fleet := range r.Fleets {
		name := fmt.Sprint("fleet", fleet+1)
		s["fleet.FAA$FAA.directed."+name] = matrix(r.LandedF(fleet))
		s["fleet.FAA$FAA.discarded."+name] = matrix(r.DiscardedF(fleet))
		s["WAA.mats$WAA.catch."+name] = matrix(r.LandedWeight(fleet))
		s["WAA.mats$WAA.discard."+name] = matrix(r.DiscardedWeight())
		s["catch.comp.mats$catch."+name+".ob"] = matrix(r.Taken(r.LandedF(fleet)).Shares)
		s["catch.comp.mats$discard."+name+".ob"] = matrix(toyfit.Flat(0))
	}
	return s
}

func lastSchedule(t *testing.T, s stock.Stock) perrecruit.Schedule {
	t.Helper()
	schedule, _, err := s.Schedule(stock.ScheduleOptions{Years: s.Reported.Points.Years})
	require.NoError(t, err)
	return schedule
}

func TestRunsComeBack(t *testing.T) {
	for name, r := range map[string]toyfit.Run{
		"one fleet":               toyfit.NewRun(1),
		"one fleet that discards": withDiscards(1),
		"two fleets":              toyfit.NewRun(2),
		"two fleets that discard": withDiscards(2),
	} {
		t.Run(name, func(t *testing.T) {
			s := source(r).Stock(t)
			toyfit.RequireRun(t, r, s)
			toyfit.RequireSeries(t, r.Fbar, s.Summary.Fbar, "Fbar")
			toyfit.RequireSeries(t, r.Biomass, s.Summary.Biomass, "biomass")
			toyfit.RequireTable(t, r.Taken(r.F), s.Catch.Numbers, "catch numbers")

			schedule := lastSchedule(t, s)
			f40, err := perrecruit.FPercentSPR(schedule, 40)
			require.NoError(t, err)
			assert.InEpsilon(t, s.Reported.Points.AtSPR[1].F.Or(0), f40, toyfit.Printing)
			got, err := schedule.At(2 * r.Fbar(last))
			require.NoError(t, err)
			_, yield := r.PerRecruit(2)
			assert.InEpsilon(t, yield, got.Landings, toyfit.Printing)
		})
	}
}

func TestFleetsAreKept(t *testing.T) {
	r := withDiscards(2)
	s := source(r).Stock(t)
	require.Len(t, s.Sexes, 1)
	require.Len(t, s.Sexes[0].Fleets, 2)
	for i, fleet := range s.Sexes[0].Fleets {
		toyfit.RequireTable(t, r.LandedF(i), fleet.Landings.F, "landed F")
		toyfit.RequireTable(t, r.DiscardedF(i), fleet.Discards.F, "discarded F")
		toyfit.RequireTable(t, r.LandedWeight(i), fleet.Landings.Weight, "landed weight")
	}
	discards := func(y int) float64 { return r.Discards(0).Sum(y) + r.Discards(1).Sum(y) }
	toyfit.RequireSeries(t, discards, s.Summary.Discards, "discards")
	toyfit.RequireNote(t, s, "WAA.catch.all, which differs")
}

func TestCatchAtAgeIsAsRecorded(t *testing.T) {
	r := toyfit.NewRun(1)
	file := source(r)
	// A fleet that selects only some ages has a narrower matrix.
	file["fleet.sel.start.age"] = "2"
	file["catch.comp.mats$catch.fleet1.ob"] = toyfit.Array([]int{toyfit.Years, 2}, func([]int) float64 { return 0.5 })
	weight := r.LandedWeight(0)
	toyfit.RequireTable(t, func(y, a int) float64 {
		return float64(min(a, 1)) * r.Catch(y) / (weight(y, 1) + weight(y, 2))
	}, file.Stock(t).Catch.Numbers, "catch numbers")
}

func TestWeightedFIsNoFbar(t *testing.T) {
	bases := map[string]reported.FBasis{"2": reported.NumbersWeighted, "3": reported.BiomassWeighted}
	for option, basis := range bases {
		t.Run(string(basis), func(t *testing.T) {
			r := toyfit.NewRun(1)
			weighted := func(y int) float64 { return 0.9 * r.Fbar(y) }
			file := source(r)
			file["options$Freport.wtopt"] = option
			file["F.report"] = toyfit.Yearly(weighted)
			s := file.Stock(t)
			assert.Equal(t, basis, s.Reported.FBasis)
			assert.Zero(t, s.Summary.Fbar.Len())
			toyfit.RequireSeries(t, weighted, s.Reported.F, "F")
			toyfit.RequireNote(t, s, "plain mean over the ages 2-3")
		})
	}
}

func TestFecundity(t *testing.T) {
	r := toyfit.NewRun(1)
	eggs := r.Maturity.Times(r.Weight).Times(toyfit.Flat(5000))
	file := source(r)
	file["options$isfecund"] = "1"
	file["maturity"] = matrix(eggs)
	file["SSB"] = toyfit.Yearly(eggs.Times(r.Spawners).Sum)
	s := file.Stock(t)
	assert.Equal(t, reported.Fecundity, s.Reported.SSBBasis)
	toyfit.RequireOwnSSB(t, s, toyfit.Printing)
	f40, err := perrecruit.FPercentSPR(lastSchedule(t, s), 40)
	require.NoError(t, err)
	assert.InEpsilon(t, r.MultipleAtSPR(0.4)*r.Fbar(last), f40, toyfit.Printing)
}

func TestOwnPoints(t *testing.T) {
	file := source(toyfit.NewRun(1))
	s := file.Stock(t)
	assert.Empty(t, s.Notes)
	assert.Equal(t, fishref.Defined(0.31), s.Reported.Points.F01)
	curve := reported.Curve{Form: reported.BevertonHolt, R0: 1100, B0: 5200, Steepness: fishref.Defined(0.8)}
	assert.Equal(t, curve, s.Reported.Curve)

	file["Fref$Fmax"] = "8.49999" // ten times the mean selectivity, 0.85
	toyfit.RequireNote(t, file.Stock(t), "Fmax is only the end of its search")

	file = source(toyfit.NewRun(2))
	file["control.parms$directed.fleet"] = "c(1, 0)"
	toyfit.RequireNote(t, file.Stock(t), "holds the F of fleet2 fixed")
}

func TestIndices(t *testing.T) {
	file := source(toyfit.NewRun(1))
	s := file.Stock(t)
	require.Len(t, s.Surveys, 1)
	survey := s.Surveys[0]
	assert.Equal(t, fishref.Range{First: 2003, Last: 2005}, survey.Index.Years)
	assert.Equal(t, []float64{45, 15}, survey.Index.Values[2])
	assert.Equal(t, fishref.Defined(0.75), survey.Start)

	file["control.parms$index.month"] = "-1"
	assert.Equal(t, fishref.Defined(1), file.Stock(t).Surveys[0].End)

	file["control.parms$index.units.aggregate"] = "1"
	s = file.Stock(t)
	assert.Empty(t, s.Surveys)
	total, err := s.Column("ind01")
	require.NoError(t, err)
	assert.Equal(t, []float64{40, 60}, total.Values)
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ path, text, want string }{
		{path: "M.age", text: "NULL", want: "M.age is missing"},
		{path: "N.age", text: toyfit.Matrix(5, toyfit.Flat(1)), want: "N.age is 5 x 3"},
		{path: "N.age", text: toyfit.Labelled(7, toyfit.Flat(1)), want: "N.age is not labelled with the years"},
		{path: "F.age", text: matrix(toyfit.Flat(0.3)), want: "does not add up to F.age in 2001"},
		{path: "F.age", text: strings.Replace(matrix(toyfit.Flat(9)), "9", "-1.#IND", 1), want: "the fit has failed"},
		{path: "parms$nfleets", text: "2", want: "FAA.directed.fleet2 is missing"},
		{path: "parms$nfleets", text: "1e6", want: "too many to hold"},
		{path: "options$Freport.agemax", text: "4", want: "the ages 2 to 4"},
		{path: "options$Freport.wtopt", text: "4", want: "not 1, 2 or 3"},
	} {
		t.Run(c.want, func(t *testing.T) {
			file := source(toyfit.NewRun(1))
			file[c.path] = c.text
			_, err := file.Read(stock.ReadOptions{})
			assert.ErrorContains(t, err, c.want)
		})
	}
}

func TestOtherFilesOfARunAreRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		"# ASAP VERSION 3.0\n# Number of Years\n6\n":               "ASAP input file",
		"Age Structured Assessment Program (ASAP) Version 3.0\n":   "ASAP's printed report",
		"list(genparms = 1, catchnumbers = 1, stocknumbers = 1)\n": "VPA/ADAPT",
	} {
		_, err := stock.Read(strings.NewReader(text), "run", stock.ReadOptions{})
		assert.ErrorContains(t, err, want)
	}
}

func TestSample(t *testing.T) {
	s := toyfit.Sample(t, "asap/mini.rdat")
	assert.Equal(t, stock.FormatASAP, s.Format)
	toyfit.RequireRun(t, withDiscards(1), s)
}

func TestWrongParts(t *testing.T) { source(withDiscards(1)).RequireRobust(t) }

func FuzzRead(f *testing.F) {
	conformance.FuzzText(f, "fit.rdat", stock.ReadOptions{}, source(withDiscards(2)).String())
}

type expected struct {
	Years, Ages         toyfit.Span
	FbarAges            toyfit.Span `json:"fbar_ages"`
	SSB, Recruits, Fbar toyfit.Ends
	Points              map[string]float64 `json:"own_reference_points"`
}

func TestRealRuns(t *testing.T) {
	toyfit.EachRealSet(t, "asap", func(t *testing.T, want expected, s stock.Stock) {
		assert.Equal(t, want.Years.Range(), s.N.Years)
		assert.Equal(t, want.Ages.Range(), s.N.Ages)
		assert.Equal(t, want.FbarAges.Range(), s.Fbar)
		want.SSB.Require(t, s.Summary.SSB, "SSB")
		want.Recruits.Require(t, s.Summary.Recruits, "recruits")
		want.Fbar.Require(t, s.Summary.Fbar, "Fbar")
		toyfit.RequireOwnSSB(t, s, toyfit.Printing)
		toyfit.RequireOwnCatch(t, s, toyfit.Printing)

		p := s.Reported.Points
		for name, got := range map[string]fishref.Value{
			"F01": p.F01, "Fmax": p.Fmax, "F30": p.AtSPR[0].F, "F40": p.AtSPR[1].F,
			"SR.S0": p.B0, "SR.steepness": s.Reported.Curve.Steepness,
		} {
			assert.Equal(t, fishref.Defined(want.Points[name]), got, name)
		}

		const bisection = 1e-4 // ASAP halves its interval 20 times, and takes slopes by differences
		f40, err := perrecruit.FPercentSPR(lastSchedule(t, s), 40)
		require.NoError(t, err)
		assert.InEpsilon(t, want.Points["F40"], f40, bisection)
		f01, err := perrecruit.F01(lastSchedule(t, s))
		require.NoError(t, err)
		assert.InEpsilon(t, want.Points["F01"], f01, bisection)
	})
}
