// Mixed forecasts fleets that catch several stocks at once, by Fcube.
package main

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"path/filepath"
	"reflect"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/report"
)

// simulated has the tables of a made-up fishery.
//
//go:embed simulated
var simulated embed.FS

func main() {
	app := cli.NewForFolder("mixed", "Mixed-fisheries scenarios; by default for a simulated fishery.")
	var reading mixed.ReadOptions
	app.StringVar(&reading.Targets, "targets", "", "the `file` that has each stock's target F")
	app.StringVar(&reading.Decimal, "decimal", "", `the decimal mark, "." or ",", where a file could be read either way`)

	var targets, changes []setting
	settingsVar(app, &targets, "target-f", "targets that replace any in the files, as in `cod=0.2,sole=0.25`")
	settingsVar(app, &changes, "manage-effort",
		"add a scenario that multiplies the effort of some métiers or fleets, as in `TR1=0.8,OTB*=0.9`")

	var options mixed.Options
	app.RangeVar(&options.Years, "years", "the reference `years` of effort (default: all)")
	cli.ChoiceVar(app, &options.StatusQuo, "status-quo", "the status quo `effort`: last-year (default) or mean")
	app.IntVar(&options.CapYears, "cap-years", 0, "the recent years whose greatest effort is the cap (default 3)")
	app.BoolVar(&options.LandingObligation, "landing-obligation", false,
		"count the whole catch against the quotas; the targets are then total F")

	app.Run(func(context.Context) error {
		app.NoSimulation()
		fishery, err := read(app, reading)
		if err != nil {
			return err
		}
		if err := setTargets(fishery, targets); err != nil {
			return err
		}

		options.Scenarios = mixed.DefaultScenarios(fishery)
		if len(changes) > 0 {
			managed, err := effortManagement(fishery, changes)
			if err != nil {
				return err
			}
			options.Scenarios = append(options.Scenarios, managed)
		}
		result, err := mixed.Forecast(fishery, options)
		if err != nil {
			return err
		}
		app.Note(result.Notes)

		tables, err := report.MixedTables(result, app.Labels)
		if err != nil {
			return err
		}
		return app.Show(cli.Output{
			JSON:    jsonOf(app.Labels.Stock, result),
			Tables:  tables,
			Figures: func(f *cli.Figures) { f.Add(report.Mixed(result, app.Labels)) },
		})
	})
}

func read(app *cli.App, o mixed.ReadOptions) (mixed.Fishery, error) {
	if len(app.Paths) == 0 {
		return readSimulated(app)
	}
	path := app.Paths[0]
	fishery, notes, err := mixed.Open(path, o)
	if err != nil {
		return mixed.Fishery{}, err
	}
	app.Note(notes)
	app.Labels.Stock = cmp.Or(app.Labels.Stock, filepath.Base(path))

	if o.Decimal != "" {
		o.Decimal = ""
		if unaided, _, err := mixed.Open(path, o); err == nil && reflect.DeepEqual(unaided, fishery) {
			app.Unused("the tables read the same without it", "decimal")
		}
	}
	return fishery, nil
}

func readSimulated(app *cli.App) (mixed.Fishery, error) {
	if app.Given("targets") {
		return mixed.Fishery{}, errors.New("-targets needs a folder; for the simulated fishery, use -target-f")
	}
	app.Unused("no folder is read", "decimal")
	app.Assume("no folder was given, so the fishery is simulated: its fleets and stocks are made up")
	app.Labels.Stock = cmp.Or(app.Labels.Stock, "Simulated fishery")
	app.Labels.BiomassUnit = cmp.Or(app.Labels.BiomassUnit, "tonnes")
	fishery, _, err := mixed.ReadFS(simulated, "simulated", mixed.ReadOptions{})
	return fishery, err
}
