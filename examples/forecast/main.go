// Forecast gives the table of catch options, and a stochastic projection.
package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func main() {
	app := cli.New("forecast", "Catch options, and ten years at status quo F; by default for North Sea cod.", 1)
	fs := app.Numbers("f", 0, "the `values` of F to tabulate (default: multiples of status quo)")
	catches := app.Numbers("catch", 0, "`catches` to tabulate too")
	taken := app.Float64("intermediate-catch", 0, "the catch in the intermediate year (default: that at status quo F)")

	app.Run(func(ctx context.Context) error {
		s, in, err := app.Inputs(cli.Cod)
		if err != nil {
			return err
		}
		survivors, notes, err1 := s.Survivors()
		n := in.Pairs.Len()
		recent, err2 := srr.FitConstant(srr.Data{SSB: in.Pairs.SSB[max(0, n-10):], Recruits: in.Pairs.Recruits[max(0, n-10):]})
		hockey, err3 := srr.FitHockeyStick(in.Pairs)
		if err := cmp.Or(err1, err2, err3); err != nil {
			return err
		}
		app.Note(notes)
		app.Assume("the table takes recruitment as the geometric mean of the last ten year classes, and the projection from the hockey stick")

		start, o := risk.Start(survivors), risk.ForecastOptions{ExtraLag: in.Model.ExtraLag}
		for _, f := range *fs {
			o.Options = append(o.Options, risk.Target{Quantity: risk.F, Value: f})
		}
		for _, c := range *catches {
			o.Options = append(o.Options, risk.Target{Quantity: risk.Catch, Value: c})
		}
		if *taken != 0 {
			o.Intermediate = []risk.Target{{Quantity: risk.Catch, Value: *taken}}
		}
		table, err1 := risk.Forecast(in.Schedule, recent.Curve, start, o)
		in.Model.Recruitment = []srr.Draw{hockey.Draw()}
		projection, err2 := risk.Project(ctx, in.Model, start, slices.Repeat([]risk.Target{{Quantity: risk.F, Value: start.F}}, 10),
			risk.ProjectOptions{Replicates: app.Replicates, Seed: app.Seed, Workers: app.Workers})
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		app.Note(table.Notes, projection.Notes)

		replacement := fishref.ValueOf(risk.ReplacementYield(in.Schedule, recent.Curve, start, risk.ReplacementYieldOptions{}))
		extras := report.MarksTable("productivity", s.Name+": productivity", []report.Mark{
			{Name: "Status quo F", Value: fishref.Defined(start.F)}, {Name: "F0.1", Value: fishref.ValueOf(perrecruit.F01(in.Schedule))},
			{Name: "Recruitment", Value: fishref.Defined(recent.Curve.Recruits)}, {Name: "Ten-year replacement yield", Value: replacement},
		})
		return app.Show(cli.Output{
			JSON:   cli.Object{"intermediate": table.Intermediate, "options": table.Options, "replacement_yield": replacement, "projection": projection},
			Tables: []report.Table{extras, report.CatchOptionsTable(table)},
			Figures: func(add func(report.Figure, error)) {
				cli.Named(add, "fans", " at status quo F")(report.Fans(projection.Years, report.Marks{}, app.Labels))
			},
		})
	})
}
