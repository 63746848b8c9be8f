// Rebuilding finds how soon a stock can recover, and tests a plan that hands over
// to the long-term rule.
package main

import (
	"cmp"
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

func main() {
	app := cli.New("rebuilding", "Rebuilding times, and the F that meets them; by default for North Sea cod.", 1)
	var o hcr.RebuildOptions
	target := app.Float64("target", 0, "the SSB to rebuild to (default: MSY Btrigger)")
	app.Float64Var(&o.Probability, "probability", 0.5, "the chance that counts as rebuilt")
	app.IntVar(&o.Year, "by", 0, "the year to rebuild by (default: that of Tmax)")

	app.Run(func(ctx context.Context) error {
		s, err := app.Stock(cli.Cod)
		if err != nil {
			return err
		}
		points, err1 := ices.Derive(ctx, s, ices.Options{Data: app.Data, Replicates: app.Replicates, Seed: app.Seed, Workers: app.Workers})
		survivors, notes, err2 := s.Survivors()
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		app.Note(points.Notes, notes)

		// The plan begins after two years that are already decided.
		model, start, goal := points.Inputs.Model, risk.Start(survivors), cmp.Or(*target, points.MSYBtrigger.Value.Or(0))
		o.Delay, o.Replicates, o.Seed, o.Workers, o.Progress = 2, app.Replicates, app.Seed, app.Workers, app.Progress
		r, err := hcr.Rebuild(ctx, model, start, goal, o)
		if err != nil {
			return err
		}
		marks := []report.Mark{
			{Name: "Target", Value: fishref.Defined(goal)}, {Name: "First year of the plan", Value: fishref.Defined(float64(r.Begins))},
			{Name: "Generation time", Value: fishref.Defined(r.GenerationTime)}, {Name: "Tmin", Value: r.Tmin}, {Name: "Tmax", Value: r.Tmax}, {Name: "F that rebuilds", Value: r.F},
		}
		out := cli.Output{JSON: cli.Object{"tmin": r.Tmin, "tmax": r.Tmax, "f": r.F, "details": r}, Tables: []report.Table{report.MarksTable("rebuilding", s.Name+": rebuilding", marks)}}

		var plan hcr.Evaluation
		if r.F.IsDefined() && points.Fmsy.Value.IsDefined() {
			longTerm := hcr.ICESRule{Fmsy: points.Fmsy.Value.Or(0), Btrigger: points.MSYBtrigger.Value.Or(0), Blim: points.Blim.Value.Or(0)}
			plan, err = hcr.Evaluate(ctx, model, start, hcr.Procedure{
				Name: "Rebuild, then the ICES rule", Rule: &hcr.HandOver{Rebuilding: hcr.ConstantF{F: r.F.Or(0)}, LongTerm: longTerm, Target: goal},
				Assessment: &hcr.Shortcut{Error: hcr.Noise{SD: 0.2, Rho: 0.5}},
			}, hcr.Options{Blim: longTerm.Blim, Flim: points.Flim.Value.Or(0), Replicates: app.Replicates, Seed: app.Seed, Workers: app.Workers})
			if err != nil {
				return err
			}
			app.Note(plan.Notes)
			out.JSON["plan"], out.Tables = plan, append(out.Tables, report.PerformanceTable([]hcr.Evaluation{plan}))
		}
		out.Figures = func(add func(report.Figure, error)) {
			shown := fishref.Range{First: start.Year, Last: max(r.Settings.Year, r.Begins+10)}
			add(report.Series("the chance of being rebuilt", "P(SSB ≥ target)",
				[]stock.Column{{Name: "No fishing", Series: r.Unfished.Within(shown)}, {Name: "At the F that rebuilds", Series: r.AtF}}, app.Labels))
			if len(plan.Years) > 0 {
				cli.Named(add, "fans", " of the plan")(report.Fans(plan.Years, report.Marks{SSB: marks[:1]}, app.Labels))
			}
		}
		return app.Show(out)
	})
}
