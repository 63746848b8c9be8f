// Blim-robustness repeats the experiment of O'Brien, Kell and Smith (2003): what
// do a fall in recruitment, unreported discards and misreporting do to the
// segmented regression's Blim, once an assessment stands between it and the truth?
package main

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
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

const (
	// soundYears pass before any departure begins.
	soundYears = 30
	// These two are the study's.
	fallInRecruitment = 0.66
	steepness         = 0.9

	defaultReplicates = 100
)

// departures are the ways in which the stock or its data leave the assumptions.
type departures struct{ fall, discards, misreporting bool }

var allDepartures = []departures{
	{},
	{fall: true},
	{discards: true},
	{misreporting: true},
	{fall: true, discards: true},
	{fall: true, misreporting: true},
	{discards: true, misreporting: true},
	{fall: true, discards: true, misreporting: true},
}

// A scenario is a true curve and its departures, and then what was estimated.
type scenario struct {
	departures
	curve                                srr.Draw
	breakpoint, bloss, np50, flim, floss []float64
	notConverged                         int
}

func main() {
	app := cli.New("blim-robustness",
		"Blim and Flim from XSA assessments of a simulated cod-like stock with flawed data.", 0)

	app.Run(func(ctx context.Context) error {
		cod, err := ices.Prepare(sample.Cod(), ices.DataOptions{})
		if err != nil {
			return err
		}
		curves, err := trueCurves(cod)
		if err != nil {
			return err
		}

		replicates := cmp.Or(app.Replicates, defaultReplicates)
		var scenarios []*scenario
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(cmp.Or(app.Workers, runtime.GOMAXPROCS(0)))
		for _, curve := range curves {
			for _, d := range allDepartures {
				s := &scenario{departures: d, curve: curve}
				scenarios = append(scenarios, s)
				group.Go(func() error { return s.run(ctx, cod, replicates, app.Seed) })
			}
		}
		if err := group.Wait(); err != nil {
			return err
		}
		return show(app, scenarios)
	})
}

// trueCurves returns three curves, all with the Ricker fit's sigma.
func trueCurves(cod ices.Inputs) ([]srr.Draw, error) {
	ricker, err := srr.FitRicker(cod.Pairs)
	if err != nil {
		return nil, err
	}
	constant, err := srr.FitConstant(cod.Pairs)
	if err != nil {
		return nil, err
	}
	unfished, err := cod.Schedule.At(0)
	if err != nil {
		return nil, err
	}
	// Both describe one stock, so they have the same recruitment when it is unfished.
	r0 := constant.Curve.Recruitment(1)
	bevholt, err := srr.BevertonHoltFromSteepness(steepness, r0, unfished.SPR)
	if err != nil {
		return nil, err
	}
	return []srr.Draw{
		{Model: "ricker", Curve: ricker.Curve, Sigma: ricker.Sigma},
		{Model: "bevholt", Curve: bevholt, Sigma: ricker.Sigma},
		{Model: "constant", Curve: constant.Curve, Sigma: ricker.Sigma},
	}, nil
}

// quota is half of the mean catch in the last five sound years.
func quota(s *hcr.Situation) (risk.Target, error) {
	const years = 5
	target := risk.Target{Quantity: risk.Catch}
	recent := fishref.Range{First: soundYears - years + 1, Last: soundYears}
	for _, catch := range s.Data.Catch.Within(recent).Values {
		target.Value += catch / years / 2
	}
	return target, nil
}

// run fishes for 50 years along cod's own trend in F, times a factor that differs
// between replicates. The quota changes only what is reported.
func (s *scenario) run(ctx context.Context, cod ices.Inputs, replicates int, seed uint64) error {
	model := cod.Model
	model.Recruitment = []srr.Draw{s.curve}
	f := cod.History.Fbar.Values
	start, err := risk.EquilibriumStart(model, f[0])
	if err != nil {
		return err
	}
	o := hcr.Options{
		History:            f[:soundYears],
		FixedF:             slices.Concat(f[soundYears:], f[len(f)-1:]),
		HistoryError:       hcr.Noise{SD: 0.1, Rho: 1},
		Lags:               &hcr.Lags{Data: 1},
		Sampling:           hcr.Sampling{CatchAtAgeSD: 0.1, SurveyAtAgeSD: 0.3},
		UnreportedDiscards: s.discards,
		Misreporting:       hcr.Misreporting{From: soundYears + 1, AboveAdvice: s.misreporting},
		KeepRuns:           true,
		Replicates:         replicates,
		Seed:               seed,
		Workers:            1,
	}
	if s.fall {
		o.RecruitmentShift = hcr.Shift{From: soundYears + 1, Factor: 1 - fallInRecruitment}
	}
	e, err := hcr.Evaluate(ctx, model, start, hcr.Procedure{Rule: hcr.RuleFunc(quota)}, o)
	if err != nil {
		return err
	}

	for _, run := range e.Runs {
		assessed, err := xsa.FitContext(ctx, run.Data.Stock(), xsa.Options{ShrinkSE: 0.5})
		if errors.Is(err, fishref.ErrNotConverged) {
			s.notConverged++
			continue
		}
		if err != nil {
			return err
		}
		if err := s.estimate(assessed.Stock); err != nil {
			return err
		}
	}
	return nil
}

func (s *scenario) estimate(assessed stock.Stock) error {
	in, err := ices.Prepare(assessed, ices.DataOptions{})
	if err != nil {
		return err
	}
	hockey, err := srr.FitHockeyStick(in.Pairs)
	if err != nil {
		return err
	}
	smooth, err := srr.LOWESSModel{}.Fit(in.Pairs)
	if err != nil {
		return err
	}
	kernel, err := srr.FitKernel(in.Pairs, srr.KernelOptions{})
	if err != nil {
		return err
	}

	keep := func(estimates *[]float64, v fishref.Value) {
		if x, exists := v.Get(); exists {
			*estimates = append(*estimates, x)
		}
	}
	keep(&s.breakpoint, fishref.Defined(hockey.Curve.Breakpoint))
	keep(&s.bloss, fishref.ValueOf(refpoints.Bloss(in.Pairs.SSB)))
	keep(&s.np50, fishref.ValueOf(kernel.NP50()))
	keep(&s.flim, fishref.ValueOf(refpoints.Flim(in.Schedule, hockey.Curve, hockey.Curve.Breakpoint)))
	keep(&s.floss, fishref.ValueOf(refpoints.Floss(in.Schedule, in.Pairs, smooth.Curve)))
	return nil
}

func (d departures) String() string {
	var names []string
	if d.fall {
		names = append(names, "fall")
	}
	if d.discards {
		names = append(names, "discards")
	}
	if d.misreporting {
		names = append(names, "misreporting")
	}
	return cmp.Or(strings.Join(names, " + "), "none")
}

var points = []struct {
	key, name, unit string
	of              func(*scenario) []float64
}{
	{key: "breakpoint", name: "S*", unit: "thousand tonnes", of: func(s *scenario) []float64 { return s.breakpoint }},
	{key: "bloss", name: "Bloss", unit: "thousand tonnes", of: func(s *scenario) []float64 { return s.bloss }},
	{key: "np50", name: "Kernel NP50", unit: "thousand tonnes", of: func(s *scenario) []float64 { return s.np50 }},
	{key: "flim", name: "Flim", unit: "per year", of: func(s *scenario) []float64 { return s.flim }},
	{key: "floss", name: "Floss", unit: "per year", of: func(s *scenario) []float64 { return s.floss }},
}

func show(app *cli.App, scenarios []*scenario) error {
	table := report.Table{
		Name:   "medians",
		Title:  "Simulated cod: median estimates; biomass in thousand tonnes",
		Header: []string{"True curve", "Departures"},
	}
	var panels []report.SpreadPanel
	for _, p := range points {
		table.Header = append(table.Header, p.name)
		panels = append(panels, report.SpreadPanel{Axis: p.name + " (" + p.unit + ")"})
	}
	table.Header = append(table.Header, "With an NP50", "Not converged")

	var results []cli.Object
	for _, s := range scenarios {
		row := []report.Cell{report.Word(s.curve.Model), report.Word(s.String())}
		result := cli.Object{"curve": s.curve.Model, "departures": s.String(), "not_converged": s.notConverged}
		for i, p := range points {
			d, err := risk.DistributionOf(p.of(s))
			row = append(row, report.Optional(fishref.ValueOf(d.Median, err)))
			result[p.key+"_count"] = len(p.of(s))
			if err != nil {
				result[p.key] = nil
				continue
			}
			result[p.key] = d
			spread := report.Spread{Name: s.curve.Model + ": " + s.String(), Distribution: d}
			panels[i].Spreads = append(panels[i].Spreads, spread)
		}
		row = append(row, report.Number(float64(len(s.np50))), report.Number(float64(s.notConverged)))
		table.Rows = append(table.Rows, row)
		results = append(results, result)
	}
	return app.Show(cli.Output{
		JSON:   cli.Object{"results": results},
		Tables: []report.Table{table},
		Figures: func(f *cli.Figures) {
			f.Add(report.Spreads("Simulated cod: estimates under each departure", panels, app.Labels))
		},
	})
}
