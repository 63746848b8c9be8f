package apitest

import (
	"context"
	"io"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/must"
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

var (
	assessed = toy.Assessed()
	history  = must.Get(assessed.History())
	pairs    = must.First(assessed.Pairs(stock.PairOptions{}))
	schedule = toy.Grown(1, 8, 0.2)
	hockey   = srr.HockeyStick{Slope: 1, Breakpoint: 150}
	peels    = []stock.Stock{assessed.Until(2005), assessed.Until(2004), assessed.Until(2003)}
)

// shared is a random source that parallel tests can all draw from.
type shared struct{}

func (shared) Uint64() uint64 { return rand.Uint64() }

// fixtures returns one sound value of each type. The methods of each are tested.
func fixtures() []any {
	ctx, v := context.Background(), fishref.Defined
	model := risk.Model{Biology: []perrecruit.Schedule{schedule}, Recruitment: []srr.Draw{{Curve: hockey, Sigma: 0.3}}}
	start := must.Get(risk.EquilibriumStart(model, 0.3))
	estimate := hcr.Estimate{Start: start, Schedule: schedule, Recruitment: hockey}
	rule := hcr.ICESRule{Fmsy: 0.3, Btrigger: 200, Blim: 100}
	scan := risk.ScanOptions{F: []float64{0, 0.2, 0.4, 0.6, 0.8, 1}, Replicates: 8, Years: 30, KeptYears: 10, Blim: 100, Btrigger: 120, Fcv: 0.2}
	loop := hcr.Options{Years: 4, Replicates: 4, Blim: 100, KeepRuns: true, Lags: &hcr.Lags{Data: 1, Management: 1}, History: slices.Repeat([]float64{0.3}, 10)}
	evaluation := must.Get(hcr.Evaluate(ctx, model, start, hcr.Procedure{Rule: rule}, loop))
	mcmc, changePoint := srr.MCMCOptions{Replicates: 16, BurnIn: 5}, srr.ChangePointOptions{Replicates: 20}
	posterior := must.Get(srr.MCMC(ctx, pairs, srr.RickerModel{}, mcmc))
	data := production.Data{Catch: history.Catch, Indices: []production.Index{{Series: history.Biomass}}}
	sampler := production.StateSpaceOptions{Replicates: 16, BurnIn: 50, Thin: 1}
	stateSpace := must.Get(production.StateSpace(ctx, data, sampler))
	indicators := []dls.Indicator{{Name: "SSB", Series: history.SSB}}
	forecast := must.Get(risk.Forecast(schedule, hockey, start, risk.ForecastOptions{}))
	points, framework := ices.Options{Replicates: 4}, ices.PrecautionaryOptions{Replicates: 4}
	replacement := dls.ReplacementOptions{Replicates: 20}
	situation := hcr.Situation{Year: 2, Estimate: estimate, Advice: fishref.NewSeries(1, []float64{20}), Data: hcr.Observations{Catch: fishref.NewSeries(-2, []float64{20, 20, 20})}}
	return []any{
		0.5, 3, ctx, io.Discard, rand.New(shared{}), []float64{0.2, 0.3, 0.5}, []byte("null"), os.DirFS("../../../testdata"),
		v(1), fishref.Notes{}, fishref.Range{First: 1990, Last: 1999}, history.SSB, []fishref.Series{history.SSB, history.Catch},

		schedule, model.Biology, perrecruit.Analytic{M: 0.2, K: 0.2, C: 0.3, Cm: 0.5},

		pairs, hockey, srr.Ricker{A: 1, B: 0.01}, srr.BevertonHolt{InverseSlope: 1, InverseAsymptote: 0.01}, srr.Constant{Recruits: 9},
		srr.Shepherd{Slope: 1, Threshold: 90, Gamma: 2}, srr.SmoothHockeyStick{Slope: 1, Breakpoint: 90, Gamma: 2}, srr.Capped{Curve: hockey, MaxRecruits: 90},
		srr.Tabulated{SSB: []float64{1, 2}, Recruits: []float64{1, 2}}, must.Get(srr.FitNSR(pairs, srr.NSROptions{})).Curve, must.Get(srr.FitRicker(pairs)),
		srr.HockeyStickModel{}, srr.RickerModel{}, srr.BevertonHoltModel{}, srr.ConstantModel{}, srr.ShepherdModel{}, srr.SmoothHockeyStickModel{},
		srr.NSRModel{}, srr.KernelModel{}, srr.LOWESSModel{}, srr.CappedModel{Model: srr.RickerModel{}, MaxRecruits: 100},
		srr.ConstrainedModel{Model: srr.RickerModel{}, ZeroBias: true}, srr.DefaultModels(), model.Recruitment[0], model.Recruitment,
		srr.Resampled{Residuals: []float64{1, -1}}, srr.TruncatedNormal{CV: 0.3}, srr.Spasmodic{Sigma: 0.3, Probability: 0.1, Factor: 5},
		must.Get(srr.FitKernel(pairs, srr.KernelOptions{})), srr.BootstrapOptions{Replicates: 8}, srr.FTestOptions{Replicates: 8}, mcmc, []srr.Posterior{posterior},
		changePoint, must.Get(srr.AnalyseChangePoint(ctx, pairs, changePoint)), must.Get(srr.Diagnose(pairs, hockey, srr.DiagnoseOptions{})),

		assessed, assessed.N, history, peels, []stock.Column{{Name: "SSB", Series: history.SSB}},
		[]stock.LengthFrequency{{Year: 1995, Lengths: []float64{10, 20}, Numbers: []float64{1, 2}}},
		xsa.Options{MaxIterations: 50, Tolerance: 0.1}, xsa.RetrospectiveOptions{XSA: xsa.Options{MaxIterations: 50, Tolerance: 0.1}, Peels: 2},
		xsa.CohortOptions{LastF: slices.Repeat([]float64{0.3}, 7), OldestF: slices.Repeat([]float64{0.3}, 40)},

		refpoints.State{SSB: 1, F: 1}, []refpoints.State{{SSB: 1, F: 1}}, []refpoints.Framework{refpoints.US{MSST: v(1), MFMT: v(1)}},
		refpoints.US{MSST: v(1)}, refpoints.NAFO{Blim: v(1)}, refpoints.Canada{Bmsy: v(1)}, refpoints.ICESMSY{Fmsy: v(1)}, refpoints.ICESPrecautionary{Blim: v(1)},
		[]refpoints.Realisation{{Year: 1, Intended: 0.2, Realised: 0.3}, {Year: 2, Intended: 0.2, Realised: 0.2}, {Year: 3, Intended: 0.2, Realised: 0.1}},
		ices.Impaired, points, framework, must.Get(ices.Derive(ctx, assessed, points)), must.Get(ices.Precautionary(ctx, assessed, peels, framework)),

		model, start, scan, must.Get(risk.Scan(ctx, model, scan)), risk.Target{Quantity: risk.F, Value: 0.2}, []risk.Target{{Quantity: risk.Catch, Value: 20}},
		risk.ProjectOptions{Replicates: 4}, risk.AverseOptions{Replicates: 4, FRatios: []float64{1, 1.2}, SSBRatios: []float64{1, 1.2}}, risk.FlossOptions{Replicates: 4},
		risk.PlotMSYOptions{Replicates: 16, Blim: 100}, must.Get(risk.PlotMSY(ctx, schedule, pairs, risk.PlotMSYOptions{Replicates: 16, Blim: 100})),
		risk.Survey{Catchability: schedule.M}, forecast, forecast.Options[0], risk.Uncertain{}, evaluation.Years, []risk.Trajectory{evaluation.Runs[0].Trajectory},

		rule, hcr.ConstantF{F: 0.2}, hcr.ConstantCatch{Catch: 9}, hcr.HarvestRate{Rate: 0.1}, hcr.FortyTen(0.3, 900), hcr.Escapement{Blim: 90}, hcr.PStar{Flimit: 0.3, P: 0.4},
		hcr.ChangeLimit{Rule: rule, Down: v(0.1)}, hcr.MultiYear{Rule: rule, Years: 2}, &hcr.HandOver{Rebuilding: rule, LongTerm: rule, Target: 90}, hcr.RuleFunc(rule.Advise),
		hcr.Procedure{Rule: rule, Assessment: &hcr.Shortcut{}}, []hcr.Procedure{{Rule: rule}}, &hcr.Shortcut{}, hcr.XSA{}, loop, []hcr.Evaluation{evaluation}, evaluation.Runs[0].Data,
		hcr.Evidence{Data: evaluation.Runs[0].Data, Truth: estimate, Rand: rand.New(shared{})}, hcr.RebuildOptions{Replicates: 4, Horizon: 20},
		hcr.TuneOptions{Evaluation: loop, Low: 0.01, High: 3}, [][]float64{{1, 2}, {3, 4}},
		situation, &situation,

		dls.History{Catch: history.Catch, Index: history.SSB, MeanLength: history.Biomass}, dls.IndexRule{}, dls.TrendRule{Interval: true, Lref: 300}, dls.FproxyRule{Target: 0.2},
		dls.RFB{Lref: 300, K: 0.1}, dls.RB{}, dls.CHR{Lref: 300}, dls.Category2{Btrigger: 90}, dls.Advice{Catch: 9}, indicators, must.Get(dls.TrafficLight(indicators)),
		[]dls.Stratum{{Area: 1, Catches: []float64{1, 2}}}, replacement, must.Get(dls.ReplacementRatio(ctx, history.Catch, history.SSB, replacement)),
		lifehistory.Traits{Linf: 50}, must.Get(lifehistory.Build(lifehistory.Traits{Linf: 50})),
		data, sampler, stateSpace, stateSpace.Years, must.Get(production.Fit(ctx, data, production.Options{})), production.LogUniform{Low: 0.1, High: 1},

		report.Overlay{Curves: model.Recruitment, Band: model.Recruitment}, []report.Mark{{Name: "F", Value: v(0.3)}},
		report.Marks{SSB: []report.Mark{{Name: "Blim", Value: v(90)}}}, []report.SpreadPanel{{Spreads: []report.Spread{{Distribution: evaluation.Years[3].SSB}}}},
		report.Table{Header: []string{"a", "b"}, Rows: [][]report.Cell{report.Row("x", 1)}}, must.Get(report.PerRecruit(schedule, nil, report.Labels{})),
	}
}
