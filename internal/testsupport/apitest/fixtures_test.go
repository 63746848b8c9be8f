package apitest

import (
	"context"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// fixtures returns one sound value of each type. The methods of each are tested.
// Order counts: a parameter gets the first value that can be assigned to it.
func fixtures(t *testing.T) []any {
	t.Helper()
	return slices.Concat(
		standardFixtures(),
		rootFixtures(t),
		perRecruitFixtures(),
		curveFixtures(t),
		recruitmentModelFixtures(t),
		inferenceFixtures(t),
		stockFixtures(t),
		refpointsFixtures(),
		icesFixtures(t),
		riskFixtures(t),
		ruleFixtures(),
		loopFixtures(t),
		mixedFixtures(t),
		diagnosticFixtures(t),
		dataLimitedFixtures(t),
		productionFixtures(t),
		indexFixtures(t),
		reportFixtures(t),
		ensembleFixtures(t),
		lengthFixtures(t),
	)
}

// shared is a random source that parallel tests can all draw from.
type shared struct{}

func (shared) Uint64() uint64 { return rand.Uint64() }

func standardFixtures() []any {
	return []any{
		0.5,
		3,
		context.Background(),
		io.Discard,
		rand.New(shared{}),
		[]float64{0.2, 0.3, 0.5},
		[]byte("null"),
		os.DirFS(root + "/testdata"),
	}
}

func rootFixtures(t *testing.T) []any {
	t.Helper()
	history := toyHistory(t)
	return []any{
		fishref.Defined(1),
		fishref.Notes{},
		fishref.Range{First: 1990, Last: 1999},
		history.SSB,
		[]fishref.Series{history.SSB, history.Catch},
	}
}

func perRecruitFixtures() []any {
	return []any{
		schedule,
		[]perrecruit.Schedule{schedule},
		toy.Fishery(),
		perrecruit.Analytic{M: 0.2, K: 0.2, C: 0.3, Cm: 0.5},
	}
}

func curveFixtures(t *testing.T) []any {
	t.Helper()
	pairs := toyPairs(t)
	spline, err := srr.FitNSR(pairs, srr.NSROptions{})
	require.NoError(t, err)
	ricker, err := srr.FitRicker(pairs)
	require.NoError(t, err)

	return []any{
		pairs,
		hockey,
		srr.Ricker{A: 1, B: 0.01},
		srr.BevertonHolt{InverseSlope: 1, InverseAsymptote: 0.01},
		srr.Constant{Recruits: 9},
		srr.Shepherd{Slope: 1, Threshold: 90, Gamma: 2},
		srr.SmoothHockeyStick{Slope: 1, Breakpoint: 90, Gamma: 2},
		srr.Capped{Curve: hockey, MaxRecruits: 90},
		srr.Tabulated{SSB: []float64{1, 2}, Recruits: []float64{1, 2}},
		spline.Curve,
		ricker,
	}
}

func recruitmentModelFixtures(t *testing.T) []any {
	t.Helper()
	model, _ := noisyModel(t)
	pairs := toyPairs(t)
	midway := pairs.Year(pairs.Len() / 2)
	extended := srr.ExtendedOptions{Regimes: srr.Regimes{Starts: []int{midway}, Sigma: true}}
	return []any{
		srr.HockeyStickModel{}, srr.RickerModel{}, srr.BevertonHoltModel{},
		srr.ConstantModel{}, srr.ShepherdModel{}, srr.SmoothHockeyStickModel{},
		srr.NSRModel{}, srr.KernelModel{}, srr.LOWESSModel{},
		srr.CappedModel{Model: srr.RickerModel{}, MaxRecruits: 100},
		srr.ConstrainedModel{Model: srr.RickerModel{}, ZeroBias: true},
		srr.ExtendedModel{Model: srr.RickerModel{}, Options: extended}, extended,
		srr.DefaultModels(),

		model.Recruitment[0], model.Recruitment,
		srr.Resampled{Residuals: []float64{1, -1}},
		srr.Empirical{Recruits: []float64{50, 100, 300}},
		srr.TruncatedNormal{CV: 0.3},
		srr.Laplace{Sigma: 0.3},
		srr.Spasmodic{Sigma: 0.3, Probability: 0.1, Factor: 5},
	}
}

func inferenceFixtures(t *testing.T) []any {
	t.Helper()
	pairs := toyPairs(t)
	kernel, err := srr.FitKernel(pairs, srr.KernelOptions{})
	require.NoError(t, err)
	mcmcOptions := srr.MCMCOptions{Replicates: 16, BurnIn: 5}
	posterior, err := srr.MCMC(t.Context(), pairs, srr.RickerModel{}, mcmcOptions)
	require.NoError(t, err)
	changePointOptions := srr.ChangePointOptions{Replicates: 20}
	changePoint, err := srr.AnalyseChangePoint(t.Context(), pairs, changePointOptions)
	require.NoError(t, err)
	diagnostics, err := srr.Diagnose(pairs, hockey, srr.DiagnoseOptions{})
	require.NoError(t, err)

	return []any{
		kernel,
		srr.BootstrapOptions{Replicates: 8},
		srr.FTestOptions{Replicates: 8},
		srr.RegimeTestOptions{Replicates: 8},
		mcmcOptions, []srr.Posterior{posterior},
		changePointOptions, changePoint,
		diagnostics,
	}
}

func stockFixtures(t *testing.T) []any {
	t.Helper()
	history := toyHistory(t)
	quickXSA := xsa.Options{MaxIterations: 50, Tolerance: 0.1}
	return []any{
		assessed, assessed.N, history, peels,
		toy.Detailed().Reported,
		[]stock.Column{{Name: "SSB", Series: history.SSB}},
		[]stock.LengthFrequency{{Year: 1995, Lengths: []float64{10, 20}, Numbers: []float64{1, 2}}},
		quickXSA,
		xsa.RetrospectiveOptions{XSA: quickXSA, Peels: 2},
		xsa.CohortOptions{
			LastF:   slices.Repeat([]float64{0.3}, 7),
			OldestF: slices.Repeat([]float64{0.3}, 40),
		},
	}
}

func refpointsFixtures() []any {
	one := fishref.Defined(1)
	state := refpoints.State{SSB: 1, F: 1}
	return []any{
		state, []refpoints.State{state},
		[]refpoints.Framework{refpoints.US{MSST: one, MFMT: one}},
		refpoints.US{MSST: one},
		refpoints.NAFO{Blim: one},
		refpoints.Canada{Bmsy: one},
		refpoints.ICESMSY{Fmsy: one},
		refpoints.ICESPrecautionary{Blim: one},
		[]refpoints.Realisation{
			{Year: 1, Intended: 0.2, Realised: 0.3},
			{Year: 2, Intended: 0.2, Realised: 0.2},
			{Year: 3, Intended: 0.2, Realised: 0.1},
		},
	}
}

// toySensitivity is the slowest fixture, so the tests share it.
var toySensitivity = sync.OnceValues(func() (ices.SensitivityResult, error) {
	return ices.Sensitivity(context.Background(), assessed, ices.Options{Replicates: 4})
})

func icesFixtures(t *testing.T) []any {
	t.Helper()
	options := ices.Options{Replicates: 4}
	points, err := ices.Derive(t.Context(), assessed, options)
	require.NoError(t, err)
	precautionaryOptions := ices.PrecautionaryOptions{Replicates: 4}
	precautionary, err := ices.Precautionary(t.Context(), assessed, peels, precautionaryOptions)
	require.NoError(t, err)
	scenarioOptions := ices.ScenarioOptions{TAC: risk.Target{Quantity: risk.Catch, Value: 60}, Bescapement: 120}
	sheet, err := ices.CatchScenarios(assessed, points.Points, scenarioOptions)
	require.NoError(t, err)
	lighter := sheet.Schedule.Clone()
	lighter.StockWeight[3] /= 2
	sensitivity, err := toySensitivity()
	require.NoError(t, err)

	return []any{
		ices.Impaired,
		sensitivity,
		options, precautionaryOptions,
		points, precautionary,
		ices.EscapementOptions{Replicates: 4},
		points.Points, scenarioOptions, sheet,
		[]risk.YearSchedule{{Year: sheet.Year, Schedule: lighter}},
	}
}

func riskFixtures(t *testing.T) []any {
	t.Helper()
	model, start := noisyModel(t)
	scanOptions := risk.ScanOptions{
		F:          []float64{0, 0.2, 0.4, 0.6, 0.8, 1},
		Replicates: 8,
		Years:      30,
		KeptYears:  10,
		Blim:       100,
		Btrigger:   120,
		Fcv:        0.2,
	}
	scan, err := risk.Scan(t.Context(), model, scanOptions)
	require.NoError(t, err)
	plotMSYOptions := risk.PlotMSYOptions{Replicates: 16, Blim: 100}
	plotMSY, err := risk.PlotMSY(t.Context(), schedule, toyPairs(t), plotMSYOptions)
	require.NoError(t, err)
	forecast, err := risk.Forecast(schedule, hockey, start, risk.ForecastOptions{})
	require.NoError(t, err)
	evaluation := shortEvaluation(t)

	return []any{
		model, start,
		scanOptions, scan,
		risk.Target{Quantity: risk.F, Value: 0.2},
		[]risk.Target{{Quantity: risk.Catch, Value: 20}},
		risk.ProjectOptions{Replicates: 4},
		risk.PStarOptions{
			Intermediate: []risk.Target{{Quantity: risk.StatusQuo, Value: 1}, {Quantity: risk.F, Value: 1}},
			Projection:   risk.ProjectOptions{Replicates: 4},
		},
		risk.DrawOptions{Replicates: 4}, stock.DrawOptions{Replicates: 4},
		risk.Variation{CV: perrecruit.CV{M: schedule.M}},
		risk.Fleet{Selectivity: schedule.Landings.Selectivity, Weight: schedule.Landings.Weight},
		risk.AverseOptions{Replicates: 4, FRatios: []float64{1, 1.2}, SSBRatios: []float64{1, 1.2}},
		risk.FlossOptions{Replicates: 4},
		plotMSYOptions, plotMSY,
		risk.Survey{Catchability: schedule.M},
		forecast, forecast.Options[0],
		risk.Uncertain{},
		evaluation.Years,
		[]risk.Trajectory{evaluation.Runs[0].Trajectory},
	}
}

var adviceRule = hcr.ICESRule{Fmsy: 0.3, Btrigger: 200, Blim: 100}

func shortLoop() hcr.Options {
	return hcr.Options{
		Years:      4,
		Replicates: 4,
		Blim:       100,
		KeepRuns:   true,
		Lags:       &hcr.Lags{Data: 1, Management: 1},
		History:    slices.Repeat([]float64{0.3}, 10),
	}
}

func shortEvaluation(t *testing.T) hcr.Evaluation {
	t.Helper()
	model, start := noisyModel(t)
	evaluation, err := hcr.Evaluate(t.Context(), model, start, hcr.Procedure{Rule: adviceRule}, shortLoop())
	require.NoError(t, err)
	return evaluation
}

func ruleFixtures() []any {
	return []any{
		adviceRule,
		hcr.ConstantF{F: 0.2},
		hcr.ConstantCatch{Catch: 9},
		hcr.HarvestRate{Rate: 0.1},
		hcr.FortyTen(0.3, 900),
		hcr.Leaf{Ftarget: 0.3, Blim: 0.1, Btrigger: 900},
		hcr.Escapement{Blim: 90},
		hcr.PStar{Flimit: 0.3, P: 0.4},
		hcr.ChangeLimit{Rule: adviceRule, Down: fishref.Defined(0.1)},
		hcr.MultiYear{Rule: adviceRule, Years: 2},
		&hcr.HandOver{Rebuilding: adviceRule, LongTerm: adviceRule, Target: 90},
		hcr.RuleFunc(adviceRule.Advise),
	}
}

func loopFixtures(t *testing.T) []any {
	t.Helper()
	_, start := noisyModel(t)
	estimate := hcr.Estimate{Start: start, Schedule: schedule, Recruitment: hockey}
	evaluation := shortEvaluation(t)
	observations := evaluation.Runs[0].Data
	situation := hcr.Situation{
		Year:     2,
		Estimate: estimate,
		Advice:   fishref.NewSeries(1, []float64{20}),
		Data:     hcr.Observations{Catch: fishref.NewSeries(-2, []float64{20, 20, 20})},
	}
	return []any{
		hcr.Procedure{Rule: adviceRule, Assessment: &hcr.Shortcut{}},
		[]hcr.Procedure{{Rule: adviceRule}},
		&hcr.Shortcut{}, hcr.XSA{},
		shortLoop(), []hcr.Evaluation{evaluation},
		observations,
		hcr.Evidence{Data: observations, Truth: estimate, Rand: rand.New(shared{})},
		hcr.RebuildOptions{Replicates: 4, Horizon: 20},
		hcr.MSSTOptions{Replicates: 4, Years: 4, F: 0.22},
		hcr.TuneOptions{Evaluation: shortLoop(), Low: 0.01, High: 3},
		[][]float64{{1, 2}, {3, 4}},
		situation, &situation,
	}
}

func dataLimitedFixtures(t *testing.T) []any {
	t.Helper()
	history := toyHistory(t)
	indicators := []dls.Indicator{{Name: "SSB", Series: history.SSB}}
	scorecard, err := dls.TrafficLight(indicators)
	require.NoError(t, err)
	replacementOptions := dls.ReplacementOptions{Replicates: 20}
	replacement, err := dls.ReplacementRatio(t.Context(), history.Catch, history.SSB, replacementOptions)
	require.NoError(t, err)
	traits := lifehistory.Traits{Linf: 50}
	life, err := lifehistory.Build(traits)
	require.NoError(t, err)

	return []any{
		dls.History{Catch: history.Catch, Index: history.SSB, MeanLength: history.Biomass},
		dls.IndexRule{},
		dls.TrendRule{Interval: true, Lref: 300},
		dls.FproxyRule{Target: 0.2},
		dls.RFB{Lref: 300, K: 0.1}, dls.RB{}, dls.CHR{Lref: 300},
		dls.OneOverTwo{}, dls.Ismooth{}, dls.LengthRule{},
		dls.LeafRule{Trigger: 900, MSYYears: history.SSB.Span()},
		dls.Category2{Btrigger: 90},
		dls.Advice{Catch: 9},
		indicators, scorecard,
		[]dls.Stratum{{Area: 1, Catches: []float64{1, 2}}},
		replacementOptions, replacement,
		traits, life,
	}
}

func productionFixtures(t *testing.T) []any {
	t.Helper()
	data := toyProduction(t)
	sampler := production.StateSpaceOptions{Replicates: 16, BurnIn: 50, Thin: 1}
	posterior, err := production.StateSpace(t.Context(), data, sampler)
	require.NoError(t, err)
	fit, err := production.Fit(t.Context(), data, production.Options{})
	require.NoError(t, err)
	advice, err := posterior.Advise(production.AdviceOptions{})
	require.NoError(t, err)

	return []any{
		data,
		sampler, posterior, posterior.Years, advice,
		fit,
		production.LogUniform{Low: 0.1, High: 1},
	}
}

func reportFixtures(t *testing.T) []any {
	t.Helper()
	model, _ := noisyModel(t)
	spread := report.Spread{Distribution: shortEvaluation(t).Years[3].SSB}
	figure, err := report.PerRecruit(schedule, nil, report.Labels{})
	require.NoError(t, err)

	return []any{
		report.Overlay{Curves: model.Recruitment, Band: model.Recruitment},
		[]report.Mark{{Name: "F", Value: fishref.Defined(0.3)}},
		report.Marks{SSB: []report.Mark{{Name: "Blim", Value: fishref.Defined(90)}}},
		[]report.SpreadPanel{{Spreads: []report.Spread{spread}}},
		report.Table{Header: []string{"a", "b"}, Rows: [][]report.Cell{report.Row("x", 1)}},
		figure,
		report.DataLimited{
			History:    dls.History{Catch: toyHistory(t).Catch, Index: toyHistory(t).SSB},
			IndexMarks: []report.Mark{{Name: "Trigger", Value: fishref.Defined(90)}},
			Advice:     &dls.Advice{Catch: 9},
		},
	}
}
