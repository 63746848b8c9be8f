// Plotmsy carries uncertainty in the curve and in the vectors at age through to
// the deterministic reference points.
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
	"github.com/fishref/fishref/stock"
)

// codBlim is in thousand tonnes, as the sample is.
const codBlim = 70

func main() {
	app := cli.New("plotmsy", "Distributions of Fmsy and Fcrash; by default of North Sea cod, with Blim 70.", 1)
	var o risk.PlotMSYOptions
	app.Float64Var(&o.Blim, "blim", 0, "the SSB whose risk is wanted, or 0 for none")
	app.BoolVar(&o.PerRecruitOnly, "per-recruit-only", false, "skip the stock-recruit curves")
	app.ValueVar(&o.Trim, "trim",
		"the `share` of draws trimmed from the harmonic mean (default: the least that is stable)")
	weighting := app.String("weighting", "", "harmonic_mean (default) or aic")
	app.NumbersVar(&o.Weights, "weights", 3, "given `weights` of Ricker, Beverton-Holt and the smooth hockey stick")
	app.TakeZero("blim")

	app.Run(func(ctx context.Context) error {
		s, in, err := cli.Take(app, cli.Cod, func(s stock.Stock) (inputs, fishref.Notes, error) {
			return inputsOf(app, s, o)
		})
		if err != nil {
			return err
		}
		if len(app.Paths) == 0 && !app.Given("blim") && !o.PerRecruitOnly {
			o.Blim = codBlim
		}

		o.CV = in.CV
		o.Weighting = risk.Weighting(*weighting)
		o.Replicates = app.Replicates
		o.Seed = app.Seed
		o.Workers = app.Workers
		o.Progress = app.Progress
		r, err := risk.PlotMSY(ctx, in.Schedule, in.Pairs, o)
		if err != nil {
			return err
		}
		app.Note(r.Notes)

		tables := []report.Table{distributions(s.Name, r)}
		if !o.PerRecruitOnly {
			tables = append(tables, byModel(r))
		}
		return app.Show(cli.Output{
			JSON:    cli.Object{"fmsy": r.Weighted.Fmsy.Median(), "f05": r.Weighted.F05, "details": r},
			Tables:  tables,
			Figures: func(f *cli.Figures) { f.Add(report.PlotMSY(r, app.Labels)) },
		})
	})
}

type inputs struct {
	Schedule perrecruit.Schedule
	CV       perrecruit.CV
	Pairs    srr.Data
}

func inputsOf(app *cli.App, s stock.Stock, o risk.PlotMSYOptions) (inputs, fishref.Notes, error) {
	schedule, notes, err := app.Schedule(s)
	if err != nil {
		return inputs{}, nil, err
	}
	cv, cvNotes, err := s.ScheduleCV(app.BiologyOptions())
	if err != nil {
		return inputs{}, nil, err
	}
	ofFishery, _, err := s.ScheduleCV(app.SelectivityOptions())
	if err != nil {
		return inputs{}, nil, err
	}
	cv.Landings.Selectivity = ofFishery.Landings.Selectivity
	cv.Discards.Selectivity = ofFishery.Discards.Selectivity
	cv.Bycatch.Selectivity = ofFishery.Bycatch.Selectivity

	in := inputs{Schedule: schedule, CV: cv}
	notes = notes.Merge(cvNotes)
	if o.PerRecruitOnly {
		return in, notes, nil
	}
	pairs, pairNotes, err := s.Pairs(app.Data.Pairs)
	in.Pairs = pairs
	return in, notes.Merge(pairNotes), err
}

func distributions(name string, r risk.PlotMSYResult) report.Table {
	t := report.Table{
		Name:   "distributions",
		Title:  name + ": PlotMSY",
		Header: []string{"Point", "5%", "Median", "95%", "Undefined draws"},
	}
	add := func(point string, u risk.Uncertain) {
		undefined := float64(u.Undefined)
		if d := u.Distribution; d != nil {
			t.Rows = append(t.Rows, report.Row(point, d.P05, d.Median, d.P95, undefined))
		} else if undefined > 0 {
			none := report.Optional(u.Median())
			t.Rows = append(t.Rows, []report.Cell{report.Word(point), none, none, none, report.Number(undefined)})
		}
	}
	add("Fmsy", r.Weighted.Fmsy)
	add("Fcrash", r.Weighted.Fcrash)
	add("MSY", r.Weighted.MSY)
	add("Bmsy", r.Weighted.Bmsy)
	add("F0.1", r.PerRecruit.F01)
	add("Fmax", r.PerRecruit.Fmax)
	add("F35%", r.PerRecruit.F35)
	add("F40%", r.PerRecruit.F40)
	return t
}

func byModel(r risk.PlotMSYResult) report.Table {
	t := report.Table{
		Name:   "models",
		Title:  "By model",
		Header: []string{"Model", "Weight", "Discarded", "Median Fmsy", "Median Fcrash", "F at 5% risk"},
	}
	for _, m := range append(slices.Clone(r.Models), r.Weighted) {
		row := report.Row(m.Model, m.Weight, float64(m.Discarded))
		row = append(row, report.Optional(m.Fmsy.Median()), report.Optional(m.Fcrash.Median()), report.Optional(m.F05))
		t.Rows = append(t.Rows, row)
	}
	return t
}
