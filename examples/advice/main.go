// Advice goes from an assessment to its table of ICES reference points.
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
	var o ices.Options
	app.Float64Var(&o.Blim, "blim", 0, "Blim (default: from the stock type)")
	app.Float64Var(&o.Bpa, "bpa", 0, "Bpa (default: from Blim)")
	app.Float64Var(&o.Btrigger, "btrigger", 0, "MSY Btrigger (default: Bpa, or the 5th percentile of SSB at Fmsy)")
	stockType := app.Int("type", 0, "the stock type, 1 to 6 (default: suggested from the data)")
	app.BoolVar(&o.BreakAtBlim, "break-at-blim", false, "use a hockey stick broken at Blim, and not the three curves")
	app.ValueVar(&o.SigmaSSB, "sigma-ssb", "the `sd` of log SSB in the last year (default 0.2)")
	app.ValueVar(&o.Fcv, "fcv", "the advice error's innovation `sd` (default 0.212)")
	app.ValueVar(&o.Fphi, "fphi", "its auto`correlation` (default 0.423)")
	app.ValueVar(&o.Rho, "rho", "the auto`correlation` of recruitment (default: estimated)")

	app.Run(func(ctx context.Context) error {
		assessment, _, err := app.Assessment(cli.Cod)
		if err != nil {
			return err
		}

		o.Data = app.Data
		o.Type = ices.StockType(*stockType)
		o.Replicates = app.Replicates
		o.Seed = app.Seed
		o.Workers = app.Workers
		o.Progress = app.Progress
		points, err := ices.Derive(ctx, assessment, o)
		if err != nil {
			return err
		}
		app.Note(points.Notes)
		return show(app, points)
	})
}

func show(app *cli.App, r ices.Result) error {
	tables := []report.Table{report.PointsTable(r), report.CandidatesTable(r)}
	if r.Status != nil {
		tables = append(tables, report.StatusTable(r))
	}
	return app.Show(cli.Output{
		JSON: cli.Object{
			"stock":        r.Stock,
			"type":         r.Type,
			"blim":         r.Blim.Value,
			"bpa":          r.Bpa.Value,
			"flim":         r.Flim.Value,
			"fpa":          r.Fpa.Value,
			"fp05":         r.Fp05.Value,
			"fmsy":         r.Fmsy.Value,
			"fmsy_lower":   r.FmsyLower.Value,
			"fmsy_upper":   r.FmsyUpper.Value,
			"msy_btrigger": r.MSYBtrigger.Value,
			"f01":          r.F01.Value,
			"fmax":         r.Fmax.Value,
			"points":       r.Points,
			"candidates":   r.Candidates,
			"evidence":     r.Evidence,
			"shares":       r.Shares,
			"status":       r.Status,
			"settings":     r.Settings,
		},
		Tables:  tables,
		Figures: func(f *cli.Figures) { f.AddAll(report.AdviceFigures(r, app.Labels)) },
		Page: func(w io.Writer) error {
			return report.WritePage(w, r, report.PageOptions{Labels: app.Labels, Command: app.Command()})
		},
	})
}
