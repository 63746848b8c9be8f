// Inspect shows what a file or a folder holds, and converts it to another format.
package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

func main() {
	app := cli.New("inspect",
		"What a file or a folder holds, and what was assumed in reading it; by default of North Sea cod.", 1)
	app.Converts(targets...)
	to := app.String("to", "",
		"the `formats` that -out writes, of flr, taf and json (default: all that the stock allows)")

	app.Run(func(context.Context) error {
		app.NoSimulation()
		wanted, err := wantedTargets(app, *to)
		if err != nil {
			return err
		}
		s, _, err := cli.Take(app, cli.Cod, data)
		several, isSeveral := errors.AsType[*stock.SeveralError](err)
		isUnchosen := isSeveral && app.Reading.Assessment == "" && app.Reading.Sheet == ""
		if isUnchosen && app.Out() == "" {
			return list(app, several.Names)
		}
		if err != nil {
			return err
		}

		held, err := contentsOf(s)
		if err != nil {
			return err
		}
		written, err := convert(app, s, wanted)
		if err != nil {
			return err
		}
		return show(app, held, written)
	})
}

// data is all of a stock that a flag for reading it can change.
func data(s stock.Stock) (stock.Stock, fishref.Notes, error) {
	s.Name = ""
	s.Notes = nil
	return s, nil, nil
}

func list(app *cli.App, names []string) error {
	app.NoStock("the assessments are only listed")
	table := report.Table{
		Title:  fmt.Sprintf("%s holds %d assessments; choose one with -assessment", app.Paths[0], len(names)),
		Header: []string{"Assessment"},
	}
	for _, name := range names {
		table.Rows = append(table.Rows, words(name))
	}
	return app.Show(cli.Output{JSON: cli.Object{"assessments": names}, Tables: []report.Table{table}})
}

func show(app *cli.App, c contents, written []conversion) error {
	s := c.stock
	return app.Show(cli.Output{
		JSON: cli.Object{
			"stock":       s.Name,
			"format":      s.Format,
			"ages":        c.ages,
			"years":       c.years,
			"plus_group":  s.PlusGroup,
			"fbar":        optional(s.Fbar),
			"recruit_age": c.recruitAge,
			"paired":      s.Paired,
			"tables":      c.tables,
			"series":      c.series,
			"sexes":       c.sexes,
			"surveys":     c.surveys,
			"lengths":     c.lengthYears,
			"reported":    s.Reported,
			"ssb_check":   c.ssbCheck,
			"written":     written,
		},
		Tables: tablesOf(c, written),
	})
}
