package samfit_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toyfit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

const (
	ages  = toyfit.Ages
	years = toyfit.Years
	last  = years - 1
)

func matrix(g toyfit.Grid) string { return toyfit.Matrix(years, g) }

func withDiscards(fleets int) toyfit.Run {
	r := toyfit.NewRun(fleets)
	r.Discarded = toyfit.YoungDiscards
	return r
}

func catchWeight(r toyfit.Run, fleet int) toyfit.Grid {
	return func(y, a int) float64 {
		return (1-r.Discarded(y, a))*r.LandedWeight(fleet)(y, a) + r.Discarded(y, a)*r.DiscardedWeight()(y, a)
	}
}

// setObservations writes each catch fleet's catch in some years, a survey at age and an index.
func setObservations(s toyfit.Source, r toyfit.Run, catchYears int, change func(y, a int, n float64) float64) {
	var rows [][4]float64
	add := func(y, fleet, age int, x float64) {
		rows = append(rows, [4]float64{float64(toyfit.FirstYear + y), float64(fleet + 1), float64(age), math.Log(x)})
	}
	for y := range years {
		for a := range ages {
			for fleet := range r.Fleets {
				if y < catchYears {
					add(y, fleet, a+1, change(y, a, r.Taken(r.FleetF(fleet))(y, a)))
				}
			}
			if y > 1 && a < 2 {
				add(y, r.Fleets, a+1, r.N(y, a)/100)
			}
		}
		add(y, r.Fleets+1, -1, r.SSB(y)/1000)
	}
	s["data$aux"] = toyfit.Array([]int{len(rows), 3}, func(i []int) float64 { return rows[i[0]][i[1]] })
	s["data$logobs"] = toyfit.Numbers(toyfit.Each(len(rows), func(i int) float64 { return rows[i][3] })...)
}

func asModelled(_, _ int, n float64) float64 { return n }

// covariance is that of two states: a variance of their own, and some that all share.
func covariance(i, j int) float64 {
	if i == j {
		return 0.01 * float64(i+2)
	}
	return 0.004
}

// source gives each catch fleet and age an F state of its own.
func source(r toyfit.Run) toyfit.Source {
	byFleet := func(of func(fleet int) toyfit.Grid) string {
		return toyfit.Array([]int{years, ages, r.Fleets}, func(i []int) float64 { return of(i[2])(i[0], i[1]) })
	}
	ofAll := func(g toyfit.Grid) string { return byFleet(func(int) toyfit.Grid { return g }) }
	states := ages * r.Fleets
	s := toyfit.Source{
		"@class":               `"sam"`,
		"conf$minAge":          "1",
		"conf$maxAge":          "3",
		"conf$maxAgePlusGroup": "c(1, 0, 0)",
		"conf$fbarRange":       "c(2, 3)",
		"conf$keyLogFsta": toyfit.Array([]int{r.Fleets + 2, ages}, func(i []int) float64 {
			if i[0] >= r.Fleets {
				return -1
			}
			return float64(ages*i[0] + i[1])
		}),
		"opt$convergence": "0",
		"pl$logN":         toyfit.Array([]int{ages, years}, func(i []int) float64 { return math.Log(r.N(i[1], i[0])) }),
		"pl$logF": toyfit.Array([]int{states, years}, func(i []int) float64 {
			return math.Log(r.FleetF(i[0]/ages)(i[1], i[0]%ages))
		}),
		"data@fleetNames":      `c("Trawl", ` + strings.Repeat(`"Seine", `, r.Fleets-1) + `"Autumn", "Eggs")`,
		"data$fleetTypes":      toyfit.Numbers(append(make([]float64, r.Fleets), 2, 3)...),
		"data$sampleTimes":     toyfit.Numbers(append(make([]float64, r.Fleets), 0.75, 0.2)...),
		"data$years":           "2001:2006",
		"data$natMor":          matrix(r.M),
		"data$propMat":         matrix(r.Maturity),
		"data$stockMeanWeight": matrix(r.Weight),
		"data$propM":           matrix(toyfit.Flat(toyfit.Spawning)),
		"data$propF":           ofAll(toyfit.Flat(toyfit.Spawning)),
		"data$landFrac":        ofAll(func(y, a int) float64 { return 1 - r.Discarded(y, a) }),
		"data$disMeanWeight":   ofAll(r.DiscardedWeight()),
		"data$landMeanWeight":  byFleet(r.LandedWeight),
		"data$catchMeanWeight": byFleet(func(fleet int) toyfit.Grid { return catchWeight(r, fleet) }),
		"sdrep$covY": toyfit.Array([]int{ages + states, ages + states}, func(i []int) float64 {
			return covariance(i[0], i[1])
		}),
	}
	setObservations(s, r, years, asModelled)
	setReport(s, r, r.SSB)
	return s
}

func setReport(s toyfit.Source, r toyfit.Run, ssb func(y int) float64) {
	s.SetReport(
		toyfit.Logs("logssb", 0.09, ssb),
		toyfit.Logs("logfbar", 0.12, r.Fbar),
		toyfit.Logs("logCatch", 0.05, r.Catch),
		toyfit.Logs("logtsb", 0.08, r.Biomass),
		toyfit.Logs("logR", 0.2, func(y int) float64 { return r.N(y, 0) }),
	)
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
			toyfit.RequireSeries(t, func(int) float64 { return 0.09 }, s.Reported.Uncertainty.SSB, "sd of log SSB")
			toyfit.RequireSeries(t, func(int) float64 { return 0.2 }, s.Reported.Uncertainty.Recruits, "sd of log R")
			toyfit.RequireSeries(t, func(int) float64 { return 0.12 }, s.Reported.Uncertainty.F, "sd of log Fbar")

			schedule, _, err := s.Schedule(stock.ScheduleOptions{Years: fishref.Range{First: 2006, Last: 2006}})
			require.NoError(t, err)
			got, err := schedule.At(r.Fbar(last))
			require.NoError(t, err)
			_, yield := r.PerRecruit(1)
			assert.InEpsilon(t, yield, got.Landings, toyfit.Printing)
		})
	}
}

func TestDiscardsAreTheModels(t *testing.T) {
	r := withDiscards(1)
	toyfit.RequireSeries(t, r.Discards(0).Sum, source(r).Stock(t).Summary.Discards, "discards")
}

func TestOlderFitWithNoDimensionForTheFleet(t *testing.T) {
	r := toyfit.NewRun(1)
	file := source(r)
	file["conf$maxAgePlusGroup"] = "1"
	file["data$propF"] = file["data$propM"]
	file["data$catchMeanWeight"] = matrix(catchWeight(r, 0))
	file.Remove("data$land", "data$dis")
	toyfit.RequireRun(t, r, file.Stock(t))
}

func TestAgesThatShareAStateOrHaveNone(t *testing.T) {
	r := toyfit.NewRun(1)
	file := source(r)
	file["conf$keyLogFsta"] = "structure(c(-1, -1, -1, 2, -1, -1, 2, -1, -1), .Dim = c(3, 3))"
	setObservations(file, r, years, func(_, a int, n float64) float64 { return []float64{math.NaN(), n, n}[a] })
	s, err := file.Read(stock.ReadOptions{})
	require.NoError(t, err)
	toyfit.RequireTable(t, func(y, a int) float64 { return float64(min(a, 1)) * r.F(y, 2) }, s.F, "F")

	u := s.Reported.Uncertainty
	assert.Equal(t, 2006, u.Year)
	assert.Equal(t, []float64{0.02, 0.004, 0.004, 0, 0.004, 0.004}, u.Covariance[0])
	assert.Equal(t, make([]float64, 6), u.Covariance[3])
	assert.Equal(t, []float64{0.004, 0.004, 0.004, 0, 0.07, 0.07}, u.Covariance[4])
}

func TestCovarianceOfASumOfFleets(t *testing.T) {
	r := toyfit.NewRun(2)
	u := source(r).Stock(t).Reported.Uncertainty
	share := r.FleetF(0)(last, 0) / r.F(last, 0)
	want := share*share*covariance(3, 3) + (1-share)*(1-share)*covariance(6, 6) + 2*share*(1-share)*covariance(3, 6)
	assert.InEpsilon(t, want, u.Covariance[3][3], toyfit.Printing)
}

func TestEachFleetHasItsOwnShareOfFBeforeSpawning(t *testing.T) {
	r := toyfit.NewRun(2)
	file := source(r)
	file["data$propF"] = toyfit.Array([]int{years, ages, 2}, func(i []int) float64 { return float64(i[2]) })
	survival := func(y, a int) float64 { return math.Exp(-toyfit.Spawning*r.M(y, a) - r.FleetF(1)(y, a)) }
	setReport(file, r, r.Maturity.Times(r.Weight).Times(r.N).Times(survival).Sum)
	toyfit.RequireOwnSSB(t, file.Stock(t), toyfit.Printing)
}

func TestEstimatedBiology(t *testing.T) {
	r := toyfit.NewRun(1)
	r.Maturity = func(y, a int) float64 { return 0.1 + 0.4*float64(a) + 0.01*float64(y) }
	// The states run on into the years of a forecast.
	logs := func(g toyfit.Grid) string {
		return toyfit.Matrix(years+2, func(y, a int) float64 { return math.Log(g(y, a)) })
	}
	file := source(r)
	for _, input := range []string{"natMor", "propMat", "stockMeanWeight", "catchMeanWeight", "landMeanWeight"} {
		file["data$"+input] = matrix(toyfit.Flat(0.5))
	}
	for _, model := range []string{"mortality", "mature", "stockWeight", "catchWeight"} {
		file["conf$"+model+"Model"] = "1"
	}
	file["pl$logNM"] = logs(r.M)
	file["pl$logSW"] = logs(r.Weight)
	file["pl$logCW"] = logs(r.LandedWeight(0))
	file["pl$logitMO"] = logs(func(y, a int) float64 { return r.Maturity(y, a) / (1 - r.Maturity(y, a)) })
	s := file.Stock(t)
	toyfit.RequireRun(t, r, s)
	toyfit.RequireTable(t, r.LandedWeight(0), s.Landings.Weight, "landed weight")
	toyfit.RequireNote(t, s, "M, maturity, stock weight, catch weight")
}

func TestLastYearWithNoCatch(t *testing.T) {
	for name, fleets := range map[string]int{"one fleet": 1, "two fleets": 2} {
		t.Run(name, func(t *testing.T) {
			r := withDiscards(fleets)
			file := source(r)
			setObservations(file, r, years-1, asModelled)
			for path, x := range map[string]float64{
				"landFrac": 0.8, "catchMeanWeight": 2, "landMeanWeight": 2, "disMeanWeight": 2,
			} {
				file["data$"+path] = toyfit.Array([]int{years - 1, ages, fleets}, func([]int) float64 { return x })
			}
			s := file.Stock(t)
			toyfit.RequireTable(t, r.F, s.F, "F")
			toyfit.RequireOwnSSB(t, s, toyfit.Printing)
			assert.Equal(t, 2005, s.Summary.Catch.Span().Last)
			_, isCaught := s.Catch.Numbers.At(1, 2006)
			assert.False(t, isCaught)
			toyfit.RequireNote(t, s, "the catch ends in 2005")
			_, _, err := s.Schedule(stock.ScheduleOptions{Fill: true})
			assert.NoError(t, err)
		})
	}
}

func TestCatchIsAsObservedWhereItWas(t *testing.T) {
	r := toyfit.NewRun(1)
	file := source(r)
	setObservations(file, r, years, func(y, _ int, n float64) float64 {
		if y == 2 {
			return math.NaN()
		}
		return 1.1 * n
	})
	s := file.Stock(t)
	factor := func(y, _ int) float64 { return []float64{1.1, 1.1, 1, 1.1, 1.1, 1.1}[y] }
	toyfit.RequireTable(t, r.Taken(r.F).Times(factor), s.Catch.Numbers, "catch numbers")
	toyfit.RequireNote(t, s, "at some ages in 2003")
}

func TestSurveys(t *testing.T) {
	r := toyfit.NewRun(1)
	file := source(r)
	s := file.Stock(t)
	assert.Empty(t, s.Notes)
	require.Len(t, s.Surveys, 1)
	survey := s.Surveys[0]
	assert.Equal(t, "Autumn", survey.Name)
	assert.Equal(t, fishref.Defined(0.75), survey.Start)
	assert.Equal(t, fishref.Range{First: 2003, Last: 2006}, survey.Index.Years)
	expect.InDeltaSlice(t, []float64{r.N(2, 0) / 100, r.N(2, 1) / 100}, survey.Index.Values[0], 1e-4)
	eggs, err := s.Column("Eggs")
	require.NoError(t, err)
	toyfit.RequireSeries(t, func(y int) float64 { return r.SSB(y) / 1000 }, eggs, "index")

	file["data$fleetTypes"] = "c(0, 2, 5)"
	toyfit.RequireNote(t, file.Stock(t), `["Eggs"] are neither a catch nor a survey`)
}

func TestCurves(t *testing.T) {
	const a, b = 3, 0.0005
	for code, c := range map[string]struct {
		form     reported.CurveForm
		recruits func(ssb float64) float64
	}{
		"1": {form: reported.Ricker, recruits: func(ssb float64) float64 { return a * ssb * math.Exp(-b*ssb) }},
		"2": {form: reported.BevertonHolt, recruits: func(ssb float64) float64 { return a * ssb / (1 + b*ssb) }},
	} {
		t.Run(string(c.form), func(t *testing.T) {
			r := toyfit.NewRun(1)
			file := source(r)
			file["conf$stockRecruitmentModelCode"] = code
			file["conf$keyVarLogN"] = "c(1, 0, 0)"
			file["pl$logSdLogN"] = toyfit.Numbers(-2, math.Log(0.4))
			file["pl$rec_pars"] = toyfit.Numbers(math.Log(a), math.Log(b))
			curve := file.Stock(t).Reported.Curve
			unfished, _ := r.PerRecruit(0)
			assert.Equal(t, c.form, curve.Form)
			assert.InEpsilon(t, unfished, curve.B0/curve.R0, toyfit.Printing)
			assert.InEpsilon(t, c.recruits(curve.B0), curve.R0, toyfit.Printing)
			assert.InEpsilon(t, c.recruits(curve.B0/5)/curve.R0, curve.Steepness.Or(0), toyfit.Printing)
			assert.InEpsilon(t, 0.4, curve.Sigma.Or(0), toyfit.Printing)
		})
	}
}

func TestSettingsAreNoted(t *testing.T) {
	for _, c := range []struct{ path, text, want string }{
		{path: "conf$maxAgePlusGroup", text: "c(0, 1, 1)", want: "no plus group"},
		{path: "opt$convergence", text: "1", want: "did not report convergence"},
		{path: "pl$logScale", text: "0.3", want: "scales the catch"},
		{path: "conf$stockRecruitmentModelCode", text: "61", want: "code 61, is not kept"},
		{path: "sdrep$covY", text: "1", want: "covariance is not of its 6 states"},
	} {
		t.Run(c.want, func(t *testing.T) {
			file := source(toyfit.NewRun(1))
			file[c.path] = c.text
			toyfit.RequireNote(t, file.Stock(t), c.want)
		})
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ path, text, want string }{
		{path: "@class", text: `c("msam", "samset")`, want: "multi-stock SAM fit"},
		{path: "conf$maxAge", text: "4", want: "pl$logN is 3 x 6"},
		{path: "conf$fbarRange", text: "c(2, 5)", want: "fbarRange is not two ages within 1-3"},
		{path: "conf$keyLogFsta", text: toyfit.Matrix(3, toyfit.Flat(3)), want: "the state 3 at age 1"},
		{path: "conf$matureModel", text: "1", want: "pl$logitMO is missing"},
		{path: "data$logobs", text: "1", want: "there are 1 observations"},
		{path: "data$fleetTypes", text: "c(2, 2, 3)", want: "no fleet is a catch"},
	} {
		t.Run(c.want, func(t *testing.T) {
			file := source(toyfit.NewRun(1))
			file[c.path] = c.text
			_, err := file.Read(stock.ReadOptions{})
			assert.ErrorContains(t, err, c.want)
		})
	}
}

func TestWhatWasNeverFittedIsRefused(t *testing.T) {
	file := source(toyfit.NewRun(1))
	file.Remove("opt", "@class")
	file["opt"] = "NA"
	_, err := file.Read(stock.ReadOptions{})
	assert.ErrorContains(t, err, "never run")

	_, err = toyfit.Source{"fleetTypes": "0", "logobs": "1", "aux": "1"}.Read(stock.ReadOptions{})
	assert.ErrorContains(t, err, "SAM's input data")
}

func TestSample(t *testing.T) {
	s := toyfit.Sample(t, "sam-fit/model.RData")
	assert.Equal(t, stock.FormatSAMFit, s.Format)
	toyfit.RequireRun(t, withDiscards(1), s)
}

func TestWrongParts(t *testing.T) {
	source(withDiscards(1)).RequireRobust(t)
	source(withDiscards(2)).RequireRobust(t)
}

func FuzzRead(f *testing.F) {
	conformance.FuzzText(f, "fit.txt", stock.ReadOptions{},
		source(withDiscards(1)).String(), source(withDiscards(2)).String())
}

type expected struct {
	Years, Ages         toyfit.Span
	FbarAges            toyfit.Span `json:"fbar_ages"`
	PlusGroup           bool        `json:"plus_group"`
	SSB, Recruits, Fbar toyfit.Ends
	F                   []float64 `json:"F_at_age_last_year"`
	N                   []float64 `json:"N_at_age_last_year"`
}

func TestRealFits(t *testing.T) {
	toyfit.EachRealSet(t, "sam-fit", func(t *testing.T, want expected, s stock.Stock) {
		assert.Equal(t, want.Years.Range(), s.N.Years)
		assert.Equal(t, want.Ages.Range(), s.N.Ages)
		assert.Equal(t, want.FbarAges.Range(), s.Fbar)
		assert.Equal(t, want.PlusGroup, s.PlusGroup)
		want.SSB.Require(t, s.Summary.SSB, "SSB")
		want.Recruits.Require(t, s.Summary.Recruits, "recruits")
		want.Fbar.Require(t, s.Summary.Fbar, "Fbar")
		y := s.N.Years.Len() - 1
		assert.InEpsilonSlice(t, want.F, s.F.Values[y], 1e-8)
		assert.InEpsilonSlice(t, want.N, s.N.Values[y], 1e-8)
		toyfit.RequireOwnSSB(t, s, 1e-12)

		// To first order, the covariance at age must give the fit's own sd of log SSB and log Fbar.
		var ofSSB, ofFbar, ofF []float64
		for a, n := range s.N.Values[y] {
			earlyF := s.FBeforeSpawning.Values[y][a] * s.F.Values[y][a]
			survival := math.Exp(-earlyF - s.MBeforeSpawning.Values[y][a]*s.M.Values[y][a])
			share := n * survival * s.Maturity.Values[y][a] * s.StockWeight.Values[y][a] / want.SSB.Last
			ofSSB = append(ofSSB, share)
			ofF = append(ofF, -share*earlyF)
			ofFbar = append(ofFbar, 0)
			if s.Fbar.Contains(s.N.Ages.First + a) {
				ofFbar[a] = s.F.Values[y][a] / (float64(s.Fbar.Len()) * want.Fbar.Last)
			}
		}
		u := s.Reported.Uncertainty
		assert.InEpsilon(t, u.SSB.Values[y], sdOf(slices.Concat(ofSSB, ofF), u.Covariance), 1e-6)
		assert.InEpsilon(t, u.F.Values[y], sdOf(slices.Concat(make([]float64, len(ofF)), ofFbar), u.Covariance), 1e-6)
	})
}

func sdOf(slopes []float64, covariance [][]float64) float64 {
	var variance float64
	for i, row := range covariance {
		for j, x := range row {
			variance += slopes[i] * x * slopes[j]
		}
	}
	return math.Sqrt(variance)
}
