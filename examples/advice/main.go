// Advice goes from an assessment to its ICES reference points and catch scenarios.
package main

import (
	"context"
	"io"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
)

func main() {
	app := cli.New("advice", "The ICES reference points of an assessment; by default of North Sea cod.", 1)
	var a analysis
	biomassFlags(app, &a.Options)
	bufferFlags(app, &a.Options)
	simulationFlags(app, &a.Options)
	triggerFlags(app, &a.Options)
	escapementFlags(app, &a.Options)
	forecastFlags(app, &a.Forecast)
	app.PrecisionFlags(&a.Precision, &a.MostReplicates, "0.005, or none with -replicates")
	app.BoolVar(&a.Sensitivity, "sensitivity", false, "repeat the table with each choice changed in turn")
	settings := app.String("settings", "", "repeat the analysis in this `file`, such as -out wrote; flags override it")

	app.Run(func(ctx context.Context) error {
		if *settings != "" {
			if err := a.load(app, *settings); err != nil {
				return err
			}
		}
		a.gather(app)
		a.settlePrecision(app)
		a.nameDefaults()
		app.UsesLowestSSB = a.BlimYears.IsZero() && len(a.BlimLeaveOut) == 0
		a.Workers = app.Workers
		a.Progress = app.Progress
		scenarios, err := a.Forecast.options(app)
		if err != nil {
			return err
		}
		assessment, _, err := app.Assessment(cli.Cod)
		if err != nil {
			return err
		}

		// The reference points.
		points, err := ices.Derive(ctx, assessment, a.Options)
		if err != nil {
			return err
		}
		app.NoteFirst(points.Notes)
		a.Options = points.Settings
		output := outputOf(app, points)
		page := report.PageOptions{Labels: app.Labels, Command: app.Command()}

		// The advice that they give.
		page.Scenarios = addScenarios(app, &output, assessment, points, scenarios)

		// What the choices behind them decide.
		if a.Sensitivity {
			sensitivity, err := ices.Sensitivity(ctx, assessment, a.Options)
			if err != nil {
				return err
			}
			addSensitivity(&output, sensitivity, app.Labels)
			if points.Escapement != nil {
				app.LeaveOut("the sensitivity table has no Fcap, so for a short-lived stock go by its Blim and Bpa")
			}
			if points.Replicates > a.Replicates {
				app.Assume("the rows of the sensitivity table share %d replicates, so its first differs from "+
					"the reference points by that run's Monte Carlo error", a.Replicates)
			}
			page.Sensitivity = &sensitivity
		}

		output.Page = func(w io.Writer) error { return report.WritePage(w, points, page) }
		output.Settings = func(w io.Writer, folder string) error { return a.write(w, folder, app.Paths) }
		return app.Show(output)
	})
}
