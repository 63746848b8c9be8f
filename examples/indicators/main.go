// Indicators grades a table of indicators as a traffic light and by quintile.
package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func main() {
	app := cli.New("indicators", "A traffic light and a quintile table; by default of Gulf of Maine lobster.", 1)
	bad := app.String("high-is-bad", "", "the `columns`, parted by commas, in which a high value is bad")

	app.Run(func(context.Context) error {
		s, err := app.Stock(func() (cli.Sample, error) {
			*bad = cmp.Or(*bad, "exploitation_rate,z,recruit_share,traps")
			return cli.Sample{Stock: sample.Lobster()}, nil
		})
		if err != nil {
			return err
		}
		names := strings.FieldsFunc(*bad, func(r rune) bool { return r == ',' })
		for _, name := range names {
			if !slices.ContainsFunc(s.Columns, func(c stock.Column) bool { return strings.EqualFold(c.Name, name) }) {
				return fmt.Errorf("-high-is-bad names %q, but there is no such column", name)
			}
		}
		var indicators []dls.Indicator
		for _, c := range s.Columns {
			isBad := slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(c.Name, name) })
			indicators = append(indicators, dls.Indicator{Name: c.Name, Series: c.Series, HighIsBad: isBad})
		}
		app.Assume("a high value is taken as bad in %q, and as good in every other column", names)

		lights, err1 := dls.TrafficLight(indicators)
		fifths, err2 := dls.Quintiles(indicators)
		lightTable, err3 := report.ScorecardTable(lights)
		fifthTable, err4 := report.ScorecardTable(fifths)
		if err := cmp.Or(err1, err2, err3, err4); err != nil {
			return err
		}
		return app.Show(cli.Output{JSON: cli.Object{"traffic_light": lights, "quintiles": fifths}, Tables: []report.Table{lightTable}, Extra: []report.Table{fifthTable},
			Figures: func(add func(report.Figure, error)) {
				add(report.Scorecard(lights, app.Labels))
				add(report.Scorecard(fifths, app.Labels))
			}})
	})
}
