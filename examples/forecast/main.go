// Forecast gives the table of catch options, and a stochastic projection.
package main

import (
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

const (
	recentYearClasses = 10
	projectedYears    = 10
)

func main() {
	app := cli.New("forecast", "Catch options, and ten years at status quo F; by default for North Sea cod.", 1)
	app.PoolsIterations = true
	var fs, catches []float64
	app.NumbersVar(&fs, "f", 0, "the `values` of F to tabulate (default: multiples of status quo)")
	app.NumbersVar(&catches, "catch", 0, "`catches` to tabulate too")
	var intermediate cli.Intermediate
	app.IntermediateFlags(&intermediate)

	app.Run(func(ctx context.Context) error {
		s, in, err := app.Assessment(cli.Cod)
		if err != nil {
			return err
		}
		start, err := app.Start(s)
		if err != nil {
			return err
		}
		assumed, err := intermediate.Targets(app, s, start)
		if err != nil {
			return err
		}

		first := max(0, in.Pairs.Len()-recentYearClasses)
		recent, err := srr.FitConstant(srr.Data{SSB: in.Pairs.SSB[first:], Recruits: in.Pairs.Recruits[first:]})
		if err != nil {
			return err
		}
		hockey, err := srr.FitHockeyStick(in.Pairs)
		if err != nil {
			return err
		}
		app.Note(hockey.Notes)
		app.Assume("the table takes recruitment as the geometric mean of the last ten year classes, " +
			"and the projection from the hockey stick")

		// The table and the projection share their first year.
		path := slices.Repeat([]risk.Target{{Quantity: risk.StatusQuo, Value: 1}}, projectedYears)
		copy(path, assumed)
		table, err := risk.Forecast(in.Schedule, recent.Curve, start, risk.ForecastOptions{
			Intermediate: assumed,
			Options:      slices.Concat(targets(risk.F, fs), targets(risk.Catch, catches)),
			ExtraLag:     in.Model.ExtraLag,
		})
		if err != nil {
			return err
		}

		model := in.Model
		model.Recruitment = []srr.Draw{hockey.Draw()}
		projection, err := risk.Project(ctx, model, start, path, risk.ProjectOptions{
			Replicates: app.Replicates,
			Seed:       app.Seed,
			Workers:    app.Workers,
		})
		if err != nil {
			return err
		}
		app.Note(table.Notes, projection.Notes)

		lag := risk.ReplacementYieldOptions{ExtraLag: model.ExtraLag}
		replacement := fishref.ValueOf(risk.ReplacementYield(in.Schedule, recent.Curve, start, lag))
		productivity := report.MarksTable("productivity", s.Name+": productivity", []report.Mark{
			{Name: "Status quo F", Value: fishref.Defined(start.F)},
			{Name: "F0.1", Value: fishref.ValueOf(perrecruit.F01(in.Schedule))},
			{Name: "Recruitment", Value: fishref.Defined(recent.Curve.Recruits)},
			{Name: "Ten-year replacement yield", Value: replacement},
		})
		return app.Show(cli.Output{
			JSON: cli.Object{
				"intermediate":      table.Intermediate,
				"options":           table.Options,
				"replacement_yield": replacement,
				"projection":        projection,
			},
			Tables: []report.Table{productivity, report.CatchOptionsTable(table)},
			Figures: func(f *cli.Figures) {
				f.Add(report.Fans(projection.Years, report.Marks{}, app.Labels))
				f.Rename("fans", " at status quo F")
			},
		})
	})
}

func targets(quantity risk.Quantity, values []float64) (all []risk.Target) {
	for _, x := range values {
		all = append(all, risk.Target{Quantity: quantity, Value: x})
	}
	return all
}
