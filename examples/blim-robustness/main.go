// Blim-robustness repeats the experiment of O'Brien, Kell and Smith (2003): what
// do a fall in recruitment, unreported discards and misreporting do to the
// segmented regression's Blim, once an assessment stands between it and the truth?
package main

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
	"github.com/fishref/fishref/stock/xsa"
)

var (
	points = []string{"S*", "Bloss", "Kernel NP50", "Flim", "Floss"}
	keys   = []string{"breakpoint", "bloss", "np50", "flim", "floss"}
)

// A scenario is a true curve and its departures, and then what was estimated.
type scenario struct {
	curve                     srr.Draw
	fall, discards, misreport bool
	estimates                 [5][]float64
	notConverged              int
}

func main() {
	app := cli.New("blim-robustness", "Blim and Flim from XSA assessments of a simulated cod-like stock with flawed data.", 0)
	app.Run(func(ctx context.Context) error {
		cod, err := ices.Prepare(sample.Cod(), ices.DataOptions{})
		if err != nil {
			return err
		}
		ricker, err1 := srr.FitRicker(cod.Pairs)
		constant, err2 := srr.FitConstant(cod.Pairs)
		unfished, err3 := cod.Schedule.At(0)
		bevholt, err4 := srr.BevertonHoltFromSteepness(0.9, 2000, unfished.SPR)
		if err := cmp.Or(err1, err2, err3, err4); err != nil {
			return err
		}
		var scenarios []*scenario
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(cmp.Or(app.Workers, runtime.GOMAXPROCS(0)))
		for _, curve := range []srr.Draw{{Model: "ricker", Curve: ricker.Curve}, {Model: "bevholt", Curve: bevholt}, {Model: "constant", Curve: constant.Curve}} {
			for _, flaws := range []int{0, 1, 2, 4, 3, 5, 6, 7} {
				curve.Sigma = ricker.Sigma
				s := &scenario{curve: curve, fall: flaws&1 > 0, discards: flaws&2 > 0, misreport: flaws&4 > 0}
				scenarios = append(scenarios, s)
				group.Go(func() error { return s.run(ctx, cod, cmp.Or(app.Replicates, 100), app.Seed) })
			}
		}
		if err := group.Wait(); err != nil {
			return err
		}
		return show(app, scenarios)
	})
}

// quota is half of the mean catch in years 26 to 30.
func quota(s *hcr.Situation) (risk.Target, error) {
	target := risk.Target{Quantity: risk.Catch}
	for _, catch := range s.Data.Catch.Within(fishref.Range{First: 26, Last: 30}).Values {
		target.Value += catch / 5 / 2
	}
	return target, nil
}

// run fishes for 50 years along cod's own trend in F, times a factor that differs
// between replicates. The quota changes only what is reported.
func (s *scenario) run(ctx context.Context, cod ices.Inputs, replicates int, seed uint64) error {
	model, f := cod.Model, cod.History.Fbar.Values
	model.Recruitment = []srr.Draw{s.curve}
	start, err := risk.EquilibriumStart(model, f[0])
	if err != nil {
		return err
	}
	o := hcr.Options{
		History: f[:30], FixedF: append(f[30:len(f):len(f)], f[len(f)-1]), HistoryError: hcr.Noise{SD: 0.1, Rho: 1}, Lags: &hcr.Lags{Data: 1},
		Sampling: hcr.Sampling{CatchAtAgeSD: 0.1, SurveyAtAgeSD: 0.3}, UnreportedDiscards: s.discards, Misreporting: hcr.Misreporting{From: 31, AboveAdvice: s.misreport},
		KeepRuns: true, Replicates: replicates, Seed: seed, Workers: 1,
	}
	if s.fall {
		o.RecruitmentShift = hcr.Shift{From: 31, Factor: 0.34}
	}
	e, err := hcr.Evaluate(ctx, model, start, hcr.Procedure{Rule: hcr.RuleFunc(quota)}, o)
	for i := 0; i < len(e.Runs) && err == nil; i++ {
		if err = cmp.Or(ctx.Err(), s.estimate(e.Runs[i].Data.Stock())); errors.Is(err, fishref.ErrNotConverged) {
			s.notConverged, err = s.notConverged+1, nil
		}
	}
	return err
}

func (s *scenario) estimate(data stock.Stock) error {
	assessed, err := xsa.Fit(data, xsa.Options{ShrinkSE: 0.5})
	if err != nil {
		return err
	}
	in, err := ices.Prepare(assessed.Stock, ices.DataOptions{})
	hockey, err1 := srr.FitHockeyStick(in.Pairs)
	smooth, err2 := srr.LOWESSModel{}.Fit(in.Pairs)
	kernel, err3 := srr.FitKernel(in.Pairs, srr.KernelOptions{})
	if err := cmp.Or(err, err1, err2, err3); err != nil {
		return err
	}
	v := fishref.ValueOf
	for i, value := range []fishref.Value{
		fishref.Defined(hockey.Curve.Breakpoint), v(refpoints.Bloss(in.Pairs.SSB)), v(kernel.NP50()),
		v(refpoints.Flim(in.Schedule, hockey.Curve, hockey.Curve.Breakpoint)), v(refpoints.Floss(in.Schedule, in.Pairs, smooth.Curve)),
	} {
		if x, ok := value.Get(); ok {
			s.estimates[i] = append(s.estimates[i], x)
		}
	}
	return nil
}

func (s *scenario) flaws() string {
	var names []string
	for i, has := range []bool{s.fall, s.discards, s.misreport} {
		if has {
			names = append(names, []string{"fall", "discards", "misreporting"}[i])
		}
	}
	return cmp.Or(strings.Join(names, " + "), "none")
}

func show(app *cli.App, scenarios []*scenario) error {
	table := report.Table{Name: "medians", Title: "Simulated cod: median estimates; biomass in thousand tonnes",
		Header: append(append([]string{"True curve", "Departures"}, points...), "With an NP50", "Not converged")}
	panels := make([]report.SpreadPanel, len(points))
	var results []cli.Object
	for _, s := range scenarios {
		row, result := []report.Cell{report.Word(s.curve.Model), report.Word(s.flaws())}, cli.Object{"curve": s.curve.Model, "departures": s.flaws(), "not_converged": s.notConverged}
		for i, estimates := range s.estimates {
			d, err := risk.DistributionOf(estimates)
			row, result[keys[i]], result[keys[i]+"_count"] = append(row, report.Optional(fishref.ValueOf(d.Median, err))), nil, len(estimates)
			if panels[i].Axis = points[i] + []string{" (thousand tonnes)", " (per year)"}[i/3]; err == nil {
				result[keys[i]], panels[i].Spreads = d, append(panels[i].Spreads, report.Spread{Name: s.curve.Model + ": " + s.flaws(), Distribution: d})
			}
		}
		table.Rows, results = append(table.Rows, append(row, report.Number(float64(len(s.estimates[2]))), report.Number(float64(s.notConverged)))), append(results, result)
	}
	return app.Show(cli.Output{JSON: cli.Object{"results": results}, Tables: []report.Table{table},
		Figures: func(add func(report.Figure, error)) {
			add(report.Spreads("Simulated cod: estimates under each departure", panels, app.Labels))
		}})
}
