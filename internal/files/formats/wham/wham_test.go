package wham_test

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toyfit"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

func run() toyfit.Run { return toyfit.NewRun(2) }

func TestBothLayoutsComeBack(t *testing.T) {
	r := run()
	for name, c := range map[string]struct {
		file       toyfit.Source
		surveyTime float64
	}{
		"version 1": {file: firstLayout(r), surveyTime: 0.5},
		"version 2": {file: secondLayout(r, 1), surveyTime: 0.6},
	} {
		t.Run(name, func(t *testing.T) {
			s := c.file.Stock(t)
			toyfit.RequireRun(t, r, s)
			toyfit.RequireSeries(t, r.Fbar, s.Summary.Fbar, "Fbar")
			toyfit.RequireTable(t, r.Taken(r.F), s.Catch.Numbers, "catch numbers")
			for i, fleet := range s.Sexes[0].Fleets {
				toyfit.RequireTable(t, r.FleetF(i), fleet.Landings.F, "F")
				toyfit.RequireTable(t, r.LandedWeight(i), fleet.Landings.Weight, "weight")
			}
			u := s.Reported.Uncertainty
			toyfit.RequireSeries(t, always(0.09), u.SSB, "sd of log SSB")
			toyfit.RequireSeries(t, always(0.2), u.Recruits, "sd of log R")
			toyfit.RequireSeries(t, always(0.12), u.F, "sd of log Fbar")

			require.Len(t, s.Surveys, 1)
			assert.Equal(t, fishref.Range{First: 2003, Last: 2006}, s.Surveys[0].Index.Years)
			assert.Equal(t, []float64{25, 15, 10}, s.Surveys[0].Index.Values[0])
			assert.InDelta(t, c.surveyTime, s.Surveys[0].Start.Or(0), 1e-12)

			p := s.Reported.Points
			assert.Equal(t, fishref.Range{First: 2006, Last: 2006}, p.Years)
			assert.InEpsilon(t, r.MultipleAtSPR(0.4)*r.Fbar(last), p.AtSPR[0].F.Or(0), toyfit.Printing)
		})
	}
}

func TestStaticPointsBecomeAnFbar(t *testing.T) {
	r := run()
	meanF := func(a int) float64 { return r.F(last-1, a) + r.F(last, a) }
	for name, c := range map[string]struct {
		parts toyfit.Source
		want  float64
	}{
		"by the mean F of its years": {
			parts: toyfit.Source{data + "avg_years_ind": "4:5"},
			want:  0.3 * (meanF(1) + meanF(2)) / 2 / meanF(2),
		},
		"by its own selectivity": {
			parts: toyfit.Source{
				data + "avg_years_ind_static_sel": "c(2, 4, 5, 0, 0, 0, 0)",
				"rep$sel_static":                  "structure(c(0.1, 0.3, 0.4, 0.2, 0.9, 0.1), .Dim = 2:3)",
			},
			want: 0.3 * 0.8,
		},
	} {
		t.Run(name, func(t *testing.T) {
			file := secondLayout(r, 1)
			maps.Copy(file, c.parts)
			file[data+"which_F_age_static"] = "3"
			file["rep$log_FXSPR_static"] = toyfit.Numbers(math.Log(0.3))
			file["rep$log_FMSY_static"] = toyfit.Numbers(math.Log(0.6))
			file["rep$log_Y_FXSPR_static"] = toyfit.Numbers(1, 2, math.Log(700))
			p := file.Stock(t).Reported.Points
			assert.Equal(t, fishref.Range{First: 2005, Last: 2006}, p.Years)
			assert.InEpsilon(t, c.want, p.AtSPR[0].F.Or(0), toyfit.Printing)
			assert.InEpsilon(t, 2*c.want, p.Fmsy.Or(0), toyfit.Printing)
			assert.InEpsilon(t, 700, p.AtSPR[0].Catch.Or(0), toyfit.Printing)
			assert.Equal(t, "full F40%", p.Others[0].Name)
		})
	}
}

func TestCurve(t *testing.T) {
	file := firstLayout(run())
	file[data+"recruit_model"] = "3"
	file["rep$log_SR_a"] = toyfit.Yearly(always(math.Log(4)))
	file["rep$log_SR_b"] = toyfit.Yearly(always(math.Log(0.001)))
	file["rep$log_SPR0"] = toyfit.Yearly(always(math.Log(4)))
	curve := file.Stock(t).Reported.Curve
	// 4 S / (1 + 0.001 S) is S / 4 at 15000, where it is 3750. At 3000 it is 3000.
	assert.Equal(t, reported.BevertonHolt, curve.Form)
	assert.InEpsilon(t, 15000, curve.B0, toyfit.Printing)
	assert.InEpsilon(t, 0.8, curve.Steepness.Or(0), toyfit.Printing)
}

func TestCovarianceIsThatOfTheLastYear(t *testing.T) {
	const rows = 2*years*ages + 2*years
	file := secondLayout(run(), 1)
	file["sdrep$cov"] = toyfit.Array([]int{rows, rows}, func(i []int) float64 { return float64(i[0]*i[1]) / 1e4 })
	// F has the rows 0 to 17, and N has 24 to 41.
	s := file.Stock(t)
	require.NotEmpty(t, s.Reported.Uncertainty.Covariance, conformance.NoteText(s.Notes))
	want := []float64{29 * 29e-4, 29 * 35e-4, 29 * 41e-4, 29 * 5e-4, 29 * 11e-4, 29 * 17e-4}
	assert.InEpsilonSlice(t, want, s.Reported.Uncertainty.Covariance[0], 1e-12)
}

func TestSeveralStocks(t *testing.T) {
	r := run()
	file := secondLayout(r, 2)
	file["input$stock_names"] = `c("North", "South")`
	_, err := file.Read(stock.ReadOptions{})
	var several *stock.SeveralError
	require.ErrorAs(t, err, &several)
	require.Len(t, several.Names, 3)

	for i, multiple := range []float64{1, 2, 3} {
		t.Run(several.Names[i], func(t *testing.T) {
			s, err := file.Read(stock.ReadOptions{Assessment: several.Names[i]})
			require.NoError(t, err)
			toyfit.RequireTable(t, toyfit.Flat(multiple).Times(r.N), s.N, "N")
			toyfit.RequireTable(t, r.F, s.F, "F")
			toyfit.RequireSeries(t, func(y int) float64 { return multiple * r.Catch(y) }, s.Summary.Catch, "catch")
			toyfit.RequireOwnSSB(t, s, toyfit.Printing)
			assert.Equal(t, multiple == 3, len(s.Reported.Points.AtSPR) > 0, "the points are of all stocks together")
		})
	}
	_, err = file.Read(stock.ReadOptions{Assessment: "East"})
	assert.ErrorContains(t, err, `"North", "South", "all stocks"`)
}

func TestRegionsKeepSurvivorsSSBAndCatch(t *testing.T) {
	r := twoRegions{Run: run()}
	s := r.source().Stock(t)
	toyfit.RequireTable(t, r.N, s.N, "N")
	toyfit.RequireOwnSSB(t, s, toyfit.Printing)
	toyfit.RequireNote(t, s, "regions and seasons are joined")
	assert.Zero(t, s.Summary.Fbar.Len())
	for _, at := range s.Reported.Points.AtSPR {
		assert.False(t, at.F.IsDefined(), "a full F of all regions is on no scale of the joined stock's")
	}

	for y := range years {
		var catch float64
		for a := range ages {
			f := s.F.Values[y][a]
			z := f + s.M.Values[y][a]
			survivors := r.n(0)(y, a)*math.Exp(-r.z(0, y, a)) + r.n(1)(y, a)*math.Exp(-r.z(1, y, a))
			assert.InEpsilon(t, survivors, r.N(y, a)*math.Exp(-z), toyfit.Printing)
			catch += r.N(y, a) * f / z * (1 - math.Exp(-z)) * s.Catch.Weight.Values[y][a]
		}
		assert.InEpsilon(t, r.landings(0).Sum(y)+r.landings(1).Sum(y), catch, toyfit.Printing)
	}
}

func TestFurtherMortalityIsPartOfM(t *testing.T) {
	r := run()
	file := secondLayout(r, 1)
	file["rep$MAA"] = byPlace(1, 1, func(int, int) toyfit.Grid {
		return func(y, a int) float64 { return r.M(y, a) - 0.1 }
	})
	file["rep$L"] = columns(always(0.1))
	toyfit.RequireRun(t, r, file.Stock(t))
}

func TestWhatIsLeftOutIsNoted(t *testing.T) {
	for want, change := range map[string]func(toyfit.Source){
		"after 2005 are a projection": func(s toyfit.Source) { s["years"] = "2001:2005" },
		"no record of being fitted":   func(s toyfit.Source) { s.Remove("opt") },
		"did not report convergence":  func(s toyfit.Source) { s["opt$convergence"] = "1" },
		"saved without its inputs":    func(s toyfit.Source) { s.Remove("input") },
		"not over a run of its ages":  func(s toyfit.Source) { s[data+"Fbar_ages"] = "c(1, 3)" },
	} {
		t.Run(want, func(t *testing.T) {
			r := run()
			file := firstLayout(r)
			change(file)
			s := file.Stock(t)
			toyfit.RequireNote(t, s, want)
			assert.InEpsilon(t, r.F(1, 2), s.F.Values[1][2], toyfit.Printing)
		})
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ path, text, want string }{
		{path: "years", text: "2001:2007", want: "rep$NAA has 6 years"},
		{path: "rep$NAA", text: toyfit.Matrix(years, toyfit.Flat(math.NaN())), want: "the fit has failed"},
		{path: data + "waa_pointer_ssb", text: "4", want: "waa is 3 x 6 x 3, and has no index 4"},
		{path: data + "waa_pointer_fleets", text: "1", want: "no whole number in place 2"},
	} {
		t.Run(c.want, func(t *testing.T) {
			file := firstLayout(run())
			file[c.path] = c.text
			_, err := file.Read(stock.ReadOptions{})
			assert.ErrorContains(t, err, c.want)
		})
	}
	_, err := toyfit.Source{"data$n_ages": "3", "data$agg_catch": "1", "par": "1", "map": "1"}.Read(stock.ReadOptions{})
	assert.ErrorContains(t, err, "WHAM's input")
}

func TestSample(t *testing.T) {
	s := toyfit.Sample(t, "wham/fit.rds")
	assert.Equal(t, stock.FormatWHAM, s.Format)
	toyfit.RequireRun(t, run(), s)
}

// export is the summary of the run's report, as CSV.
func export(r toyfit.Run) string {
	text := "\"\",\"Estimate\",\"Std. Error\"\n\"mean_rec_pars\",6.9,0.1\n"
	for _, q := range append(report(r), toyfit.Logs("log_pred_catch", 0.05, r.Catch)) {
		for _, x := range q.Logs {
			text += fmt.Sprintf("%q,%.7g,%v\n", q.Name, x, q.SD)
		}
	}
	return text
}

func TestExportTakesItsYearsFromATableBesideIt(t *testing.T) {
	for _, name := range []string{"wham/export", "wham/export/sdreport.csv"} {
		t.Run(name, func(t *testing.T) {
			r := run()
			s := toyfit.Sample(t, name)
			toyfit.RequireTable(t, r.N, s.N, "N")
			toyfit.RequireTable(t, r.F, s.F, "F")
			toyfit.RequireSeries(t, r.SSB, s.Summary.SSB, "SSB")
			toyfit.RequireSeries(t, r.Catch, s.Summary.Catch, "catch")
			toyfit.RequireSeries(t, always(0.2), s.Reported.Uncertainty.Recruits, "sd of log R")
			assert.Equal(t, fishref.Range{First: 2, Last: 3}, s.Fbar)
		})
	}
}

func TestExportIsNotDatedByAnotherRun(t *testing.T) {
	files := fstest.MapFS{
		"m1.csv":    {Data: []byte(export(run()))},
		"other.csv": {Data: []byte("Year,SSB\n2001,1\n2002,2\n2003,3\n2004,4\n2005,5\n2006,6\n")},
	}
	s, err := stock.ReadFS(files, "m1.csv", stock.ReadOptions{})
	require.NoError(t, err)
	assert.Equal(t, fishref.Range{First: 1, Last: years}, s.N.Years)
	toyfit.RequireNote(t, s, "numbered from 1")
}

func TestExportIsReadByItsHeaders(t *testing.T) {
	usual := export(run())
	row := regexp.MustCompile(`(?m)^(.*),(.*),(.*)$`)
	for name, text := range map[string]string{
		"columns reversed":  row.ReplaceAllString(usual, "$3,$2,$1"),
		"errors first":      row.ReplaceAllString(usual, "$1,$3,$2"),
		"from write.table":  strings.ReplaceAll(strings.TrimPrefix(usual, `"",`), ",", " "),
		"with rows counted": strings.ReplaceAll(usual, `"log_SSB"`, `"log_SSB.1"`),
	} {
		t.Run(name, func(t *testing.T) {
			s, err := stock.Read(strings.NewReader(text), "m1.csv", stock.ReadOptions{})
			require.NoError(t, err)
			assert.InEpsilonSlice(t, toyfit.Each(years, run().SSB), s.Summary.SSB.Values, toyfit.Printing)
		})
	}
}

func TestExportThatIsCutShort(t *testing.T) {
	whole := export(run())
	for _, end := range []int{strings.Index(whole, `"log_SSB"`), strings.LastIndex(whole, `"log_SSB"`)} {
		_, err := stock.Read(strings.NewReader(whole[:end]), "m1.csv", stock.ReadOptions{})
		assert.ErrorContains(t, err, "cut short")
	}
}

func TestWrongParts(t *testing.T) {
	firstLayout(run()).RequireRobust(t)
	twoRegions{Run: run()}.source().RequireRobust(t)
}

func FuzzRead(f *testing.F) {
	r := run()
	conformance.FuzzText(f, "fit.txt", stock.ReadOptions{Assessment: "all stocks"},
		firstLayout(r).String(), secondLayout(r, 2).String(), twoRegions{Run: r}.source().String())
}

func FuzzExport(f *testing.F) { conformance.FuzzText(f, "m1.csv", stock.ReadOptions{}, export(run())) }

type expected struct {
	Years               toyfit.Span
	FbarAges            toyfit.Span `json:"fbar_ages"`
	SSB, Recruits, Fbar toyfit.Ends
	F                   toyfit.Ends `json:"F_age4"`
	Points              struct {
		Yearly toyfit.Ends `json:"F_SPR_by_year"`
		Static float64     `json:"F_SPR_static"`
	} `json:"own_reference_points"`
}

func (want expected) requireSeries(t *testing.T, s stock.Stock, yearlyF40 string) {
	assert.Equal(t, want.Years.Range(), s.N.Years)
	want.SSB.Require(t, s.Summary.SSB, "SSB")
	want.Recruits.Require(t, s.Summary.Recruits, "recruits")
	want.Fbar.Require(t, s.Summary.Fbar, "Fbar")
	f40, err := s.Column(yearlyF40)
	require.NoError(t, err)
	want.Points.Yearly.Require(t, f40, "F40%")
}

func TestRealFits(t *testing.T) {
	toyfit.EachRealSet(t, "wham", func(t *testing.T, want expected, s stock.Stock) {
		want.requireSeries(t, s, "full F40%")
		assert.Equal(t, want.FbarAges.Range(), s.Fbar)
		toyfit.RequireOwnSSB(t, s, 1e-12)

		p := s.Reported.Points
		assert.InEpsilon(t, want.Points.Static, p.Others[0].Value, 1e-8)
		schedule, _, err := s.Schedule(stock.ScheduleOptions{Years: p.Years, Fill: true})
		require.NoError(t, err)
		f40, err := perrecruit.FPercentSPR(schedule, 40)
		require.NoError(t, err)
		assert.InEpsilon(t, p.AtSPR[0].F.Or(0), f40, 0.01) // a weight of zero is filled here, and not by WHAM
	})
}

func realSet(t *testing.T, name string) (expected, stock.Stock) {
	s, err := stock.Open(conformance.Path(t, "assessments", "wham", name), stock.ReadOptions{})
	require.NoError(t, err)
	return toyfit.Expected[expected](t, "wham", name), s
}

func TestRealExport(t *testing.T) {
	want, s := realSet(t, "mgwg-ccgomyt")
	want.requireSeries(t, s, "full F at the SPR target")
}

func TestRealTables(t *testing.T) {
	want, s := realSet(t, "wham-taf-tables")
	atAge := func(table stock.Table, a int) fishref.Series {
		values := toyfit.Each(table.Years.Len(), func(y int) float64 { return table.Values[y][a] })
		return fishref.NewSeries(table.Years.First, values)
	}
	want.Recruits.Require(t, atAge(s.N, 0), "recruits")
	want.F.Require(t, atAge(s.F, 3), "F at age 4")
}
