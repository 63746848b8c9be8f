// Plotmsy carries uncertainty in the curve and in the vectors at age through to
// the deterministic reference points.
package main

import (
	"cmp"
	"context"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func main() {
	app := cli.New("plotmsy", "Distributions of Fmsy and Fcrash; by default of North Sea cod, with Blim 70.", 1)
	var o risk.PlotMSYOptions
	app.Float64Var(&o.Blim, "blim", 0, "the SSB whose risk is wanted")
	app.BoolVar(&o.PerRecruitOnly, "per-recruit-only", false, "skip the stock-recruit curves")
	app.ValueVar(&o.Trim, "trim", "the `share` of draws trimmed from the harmonic mean (default: the least that is stable)")
	weighting := app.String("weighting", "", "harmonic_mean (default) or aic")
	weights := app.Numbers("weights", 3, "given `weights` of Ricker, Beverton-Holt and the smooth hockey stick")

	app.Run(func(ctx context.Context) error {
		s, err := app.Stock(cli.Cod)
		if err != nil {
			return err
		}
		if len(app.Paths) == 0 {
			o.Blim = cmp.Or(o.Blim, 70)
		}
		schedule, _, err1 := app.Schedule(s)
		cv, notes, err2 := s.ScheduleCV(app.ScheduleOptions())
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		var pairs srr.Data
		if app.Note(notes); !o.PerRecruitOnly {
			if pairs, notes, err = s.Pairs(app.Data.Pairs); err != nil {
				return err
			}
		}
		o.CV, o.Weighting, o.Weights = cv, risk.Weighting(*weighting), *weights
		o.Replicates, o.Seed, o.Workers, o.Progress = app.Replicates, app.Seed, app.Workers, app.Progress
		r, err := risk.PlotMSY(ctx, schedule, pairs, o)
		if err != nil {
			return err
		}
		app.Note(notes, r.Notes)

		points := report.Table{Name: "distributions", Title: s.Name + ": PlotMSY", Header: []string{"Point", "5%", "Median", "95%", "Undefined draws"}}
		add := func(name string, u risk.Uncertain) {
			if d := u.Distribution; d != nil {
				points.Rows = append(points.Rows, report.Row(name, d.P05, d.Median, d.P95, float64(u.Undefined)))
			} else if u.Undefined > 0 {
				none := report.Optional(u.Median())
				points.Rows = append(points.Rows, []report.Cell{report.Word(name), none, none, none, report.Number(float64(u.Undefined))})
			}
		}
		for i, u := range []risk.Uncertain{r.Weighted.Fmsy, r.Weighted.Fcrash, r.Weighted.MSY, r.Weighted.Bmsy, r.PerRecruit.F01, r.PerRecruit.Fmax, r.PerRecruit.F35, r.PerRecruit.F40} {
			add([]string{"Fmsy", "Fcrash", "MSY", "Bmsy", "F0.1", "Fmax", "F35%", "F40%"}[i], u)
		}
		tables := []report.Table{points}
		if !o.PerRecruitOnly {
			models := report.Table{Name: "models", Title: "By model", Header: []string{"Model", "Weight", "Discarded", "Median Fmsy", "Median Fcrash", "F at 5% risk"}}
			for _, m := range append(r.Models, r.Weighted) {
				models.Rows = append(models.Rows, append(report.Row(m.Model, m.Weight, float64(m.Discarded)),
					report.Optional(m.Fmsy.Median()), report.Optional(m.Fcrash.Median()), report.Optional(m.F05)))
			}
			tables = append(tables, models)
		}
		return app.Show(cli.Output{JSON: cli.Object{"fmsy": r.Weighted.Fmsy.Median(), "f05": r.Weighted.F05, "details": r}, Tables: tables,
			Figures: func(add func(report.Figure, error)) { add(report.PlotMSY(r, app.Labels)) }})
	})
}
