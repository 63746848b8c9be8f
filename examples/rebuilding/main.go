// Rebuilding finds how soon a stock can recover, and tests a plan that hands over
// to the long-term rule.
package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// decidedYears come before a plan begins, by default: the intermediate and the advice year.
const decidedYears = 2

func main() {
	app := cli.New("rebuilding", "Rebuilding times, and the F that meets them; by default for North Sea cod.", 1)
	app.UsesLowestSSB = true
	app.PoolsIterations = true
	var o hcr.RebuildOptions
	target := app.Float64("target", 0, "the SSB to rebuild to (default: MSY Btrigger)")
	app.Float64Var(&o.Probability, "probability", 0.5, "the chance that counts as rebuilt")
	app.IntVar(&o.Year, "by", 0, "the year to rebuild by (default: that of Tmax)")
	app.IntVar(&o.Delay, "delay", decidedYears, "the `years` before the plan begins; 1 for the advice year")
	app.TakeZero("delay")
	var intermediate cli.Intermediate
	app.IntermediateFlags(&intermediate)

	app.Run(func(ctx context.Context) error {
		s, _, err := app.Assessment(cli.Cod)
		if err != nil {
			return err
		}
		points, err := ices.Derive(ctx, s, ices.Options{
			Data:       app.Data,
			Replicates: app.Replicates,
			Seed:       app.Seed,
			Workers:    app.Workers,
		})
		if err != nil {
			return err
		}
		app.Note(points.Notes)
		start, err := app.Start(s)
		if err != nil {
			return err
		}

		o.Intermediate, err = intermediate.Targets(app, s, start)
		if err != nil {
			return err
		}
		o.Replicates = app.Replicates
		o.Seed = app.Seed
		o.Workers = app.Workers
		o.Progress = app.Progress
		goal := cmp.Or(*target, points.MSYBtrigger.Value.Or(0))
		rebuilding, err := hcr.Rebuild(ctx, points.Inputs.Model, start, goal, o)
		if err != nil {
			return err
		}
		app.Note(rebuilding.Notes)
		atStatusQuo := fishref.Range{First: start.Year + len(o.Intermediate), Last: rebuilding.Begins - 1}
		if atStatusQuo.Last >= atStatusQuo.First {
			app.Assume("before the plan, F is at the status quo of %s in %v; to begin sooner, set Delay",
				ices.Round(start.F), atStatusQuo)
		}

		var plan hcr.Evaluation
		if rebuilding.F.IsDefined() && points.Fmsy.Value.IsDefined() {
			plan, err = testPlan(ctx, app, points, start, rebuilding)
			if err != nil {
				return err
			}
			app.Note(plan.Notes)
		}
		return show(app, rebuilding, plan)
	})
}

// testPlan fishes at the F that rebuilds, and then by the ICES rule, with an
// assessment that errs.
func testPlan(
	ctx context.Context,
	app *cli.App,
	points ices.Result,
	start risk.Start,
	r hcr.Rebuilding,
) (hcr.Evaluation, error) {
	longTerm := hcr.ICESRule{
		Fmsy:     points.Fmsy.Value.Or(0),
		Btrigger: points.MSYBtrigger.Value.Or(0),
		Blim:     points.Blim.Value.Or(0),
	}
	plan := hcr.Procedure{
		Name:       "Rebuild, then the ICES rule",
		Rule:       &hcr.HandOver{Rebuilding: hcr.ConstantF{F: r.F.Or(0)}, LongTerm: longTerm, Target: r.Target},
		Assessment: &hcr.Shortcut{Error: hcr.Noise{SD: 0.2, Rho: 0.5}},
	}

	// The loop takes its first years as values of F, so a TAC becomes the median F that takes it.
	// With none stated, it fishes at each replicate's status quo.
	isRelative := len(start.FDraws) > 0 && len(r.Settings.Intermediate) == 0
	statusQuo := start.F
	if isRelative {
		statusQuo = 1
	}
	history := slices.Repeat([]float64{statusQuo}, r.Settings.Delay)
	for t := range r.Settings.Intermediate {
		history[t] = r.Projection.Years[t].F.Median
	}

	// The loop's own advice needs two years to come, so a plan that begins sooner fishes those.
	planned := r.F.Or(0)
	if isRelative && start.F > 0 {
		planned /= start.F
	}
	for len(history) < decidedYears {
		history = append(history, planned)
	}
	return hcr.Evaluate(ctx, points.Inputs.Model, start, plan, hcr.Options{
		History:         history,
		RelativeHistory: isRelative,
		Blim:            longTerm.Blim,
		Flim:            points.Flim.Value.Or(0),
		Replicates:      app.Replicates,
		Seed:            app.Seed,
		Workers:         app.Workers,
	})
}

func show(app *cli.App, r hcr.Rebuilding, plan hcr.Evaluation) error {
	const fewestYearsShown = 10
	hasPlan := len(plan.Years) > 0

	points := cli.NewPoints()
	points.AddToTable("Target", fishref.Defined(r.Target))
	drawn := report.Marks{SSB: points.Marks}
	points.AddToTable("First year of the plan", fishref.Defined(float64(r.Begins)))
	points.AddToTable("Generation time", fishref.Defined(r.GenerationTime))
	points.Add("tmin", "Tmin", r.Tmin)
	points.Add("tmax", "Tmax", r.Tmax)
	points.Add("f", "F that rebuilds", r.F)
	points.JSON["details"] = r

	tables := []report.Table{report.MarksTable("rebuilding", app.Labels.Stock+": rebuilding", points.Marks)}
	if hasPlan {
		points.JSON["plan"] = plan
		tables = append(tables, report.PerformanceTable([]hcr.Evaluation{plan}))
	}
	return app.Show(cli.Output{
		JSON:   points.JSON,
		Tables: tables,
		Figures: func(f *cli.Figures) {
			shown := fishref.Range{
				First: r.Begins - r.Settings.Delay,
				Last:  max(r.Settings.Year, r.Begins+fewestYearsShown),
			}
			chances := []stock.Column{
				{Name: "No fishing", Series: r.Unfished.Within(shown)},
				{Name: "At the F that rebuilds", Series: r.AtF},
			}
			f.Add(report.Series("the chance of being rebuilt", "P(SSB ≥ target)", chances, app.Labels))
			if hasPlan {
				f.Add(report.Fans(plan.Years, drawn, app.Labels))
				f.Rename("fans", " of the plan")
			}
		},
	})
}
