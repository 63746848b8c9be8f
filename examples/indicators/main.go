// Indicators grades a table of indicators as a traffic light and by quintile.
package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func main() {
	app := cli.New("indicators", "A traffic light and a quintile table; by default of Gulf of Maine lobster.", 1)
	highIsBad := app.String("high-is-bad", "", "the `columns`, parted by commas, in which a high value is bad")

	app.Run(func(context.Context) error {
		app.NoSimulation()
		if len(app.Paths) == 0 && !app.Given("high-is-bad") {
			*highIsBad = "exploitation_rate,z,recruit_share,traps"
		}
		bad := strings.FieldsFunc(*highIsBad, func(r rune) bool { return r == ',' })
		_, indicators, err := cli.Take(app, lobster, func(s stock.Stock) ([]dls.Indicator, fishref.Notes, error) {
			indicators, err := indicatorsOf(s.Columns, bad)
			return indicators, nil, err
		})
		if err != nil {
			return err
		}
		app.Assume("a high value is taken as bad in %q, and as good in every other column", bad)

		lights, err := dls.TrafficLight(indicators)
		if err != nil {
			return err
		}
		fifths, err := dls.Quintiles(indicators)
		if err != nil {
			return err
		}
		app.Note(lights.Notes, fifths.Notes)
		return show(app, lights, fifths)
	})
}

func lobster() (cli.Sample, error) { return cli.Sample{Stock: sample.Lobster()}, nil }

func indicatorsOf(columns []stock.Column, highIsBad []string) ([]dls.Indicator, error) {
	var indicators []dls.Indicator
	for _, c := range columns {
		indicators = append(indicators, dls.Indicator{Name: c.Name, Series: c.Series})
	}
	for _, name := range highIsBad {
		i := slices.IndexFunc(columns, func(c stock.Column) bool { return c.Name == name })
		if i < 0 {
			i = slices.IndexFunc(columns, func(c stock.Column) bool { return strings.EqualFold(c.Name, name) })
		}
		if i < 0 {
			return nil, fmt.Errorf("-high-is-bad names %q, but there is no such column", name)
		}
		indicators[i].HighIsBad = true
	}
	return indicators, nil
}

func show(app *cli.App, lights, fifths dls.Scorecard) error {
	lightTable, err := report.ScorecardTable(lights)
	if err != nil {
		return err
	}
	fifthTable, err := report.ScorecardTable(fifths)
	if err != nil {
		return err
	}
	return app.Show(cli.Output{
		JSON:   cli.Object{"traffic_light": lights, "quintiles": fifths},
		Tables: []report.Table{lightTable},
		Extra:  []report.Table{fifthTable},
		Figures: func(f *cli.Figures) {
			f.Add(report.Scorecard(lights, app.Labels))
			f.Add(report.Scorecard(fifths, app.Labels))
		},
	})
}
