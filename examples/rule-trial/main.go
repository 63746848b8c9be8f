// Rule-trial repeats the study of HCR1 to HCR4 in section 3.2 of ICES (2013), on
// a stock built from its growth parameters.
package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

func main() {
	app := cli.New("rule-trial", "Four data-limited rules on a simulated stock, after two histories of overfishing.", 0)
	var traits lifehistory.Traits
	app.Float64Var(&traits.Linf, "linf", 50, "the asymptotic length, in cm")
	app.Float64Var(&traits.K, "k", 0, "the growth rate (default: from Linf)")
	sigma := app.Float64("sigma", 0, "the sd of log recruitment; the study had none")
	lc := app.Float64("lc", 0, "the length at first capture (default: that of the first age, as in the study)")

	app.Run(func(ctx context.Context) error {
		life, err := lifehistory.Build(traits)
		if err != nil {
			return err
		}
		model, err1 := life.Model(*sigma, 0)
		msy, err2 := refpoints.MSY(life.Schedule, life.Curve)
		start, err3 := risk.EquilibriumStart(model, 0)
		lref, err4 := dls.Lref(cmp.Or(*lc, life.LengthAtAge[0]), traits.Linf)
		if err := cmp.Or(err1, err2, err3, err4); err != nil {
			return err
		}
		procedures := []hcr.Procedure{
			{Name: "HCR1", Rule: dls.InLoop(dls.TrendRule{})}, {Name: "HCR2", Rule: dls.InLoop(dls.TrendRule{Lref: lref})},
			{Name: "HCR3", Rule: dls.InLoop(dls.TrendRule{Interval: true, Window: 10})}, {Name: "HCR4", Rule: dls.InLoop(dls.TrendRule{Interval: true, Window: 10, Lref: lref})},
		}

		// Fifteen years from no fishing to twice Fmsy, and then perhaps 25 more there.
		var development []float64
		for year := range 15 {
			development = append(development, 2*msy.F*float64(year)/14)
		}
		histories := [][]float64{development, slices.Concat(development, slices.Repeat([]float64{2 * msy.F}, 25))}

		table := report.Table{Name: "trial", Title: "Simulated stock: medians when the rule begins, and after 25 years",
			Header: []string{"History", "Rule", "SSB/Bmsy before", "SSB/Bmsy after", "F/Fmsy after", "Catch/MSY after", "Catch change"}}
		var results []cli.Object
		var paths [2][]stock.Column
		names := []string{"development", "overexploitation"}
		for i, history := range histories {
			all, err := hcr.Compare(ctx, model, start, procedures, hcr.Options{
				History: history, Years: 25, Sampling: hcr.Sampling{SurveyAtAgeSD: 0.2, LengthAtAge: life.LengthAtAge},
				Replicates: cmp.Or(app.Replicates, 200), Seed: app.Seed, Workers: app.Workers,
			})
			if err != nil {
				return err
			}
			for _, e := range all {
				before, after := e.Years[len(history)], e.Years[len(e.Years)-1]
				table.Rows = append(table.Rows, append([]report.Cell{report.Word(names[i])}, report.Row(e.Name,
					before.SSB.Median/msy.SSB, after.SSB.Median/msy.SSB, after.F.Median/msy.F, after.Catch.Median/msy.Yield, e.Performance.CatchVariability.Value)...))
				results = append(results, cli.Object{"history": names[i], "rule": e.Name, "ssb_before": before.SSB.Median / msy.SSB, "ssb_after": after.SSB.Median / msy.SSB, "performance": e.Performance})
				var ssb []float64
				for _, y := range e.Years {
					ssb = append(ssb, y.SSB.Median/msy.SSB)
				}
				paths[i] = append(paths[i], stock.Column{Name: e.Name, Series: fishref.NewSeries(1-len(history), ssb)})
				for _, n := range e.Notes {
					app.Note(fishref.Notes{{Code: n.Code, Text: e.Name + " after " + names[i] + ": " + n.Text}})
				}
			}
		}
		return app.Show(cli.Output{JSON: cli.Object{"traits": life.Traits, "msy": msy, "results": results}, Tables: []report.Table{table},
			Figures: func(add func(report.Figure, error)) {
				for i, name := range names {
					cli.Named(add, name, "")(report.Series("Simulated stock after "+name+"; the rules begin in year 1", "Median SSB / Bmsy", paths[i], app.Labels))
				}
			}})
	})
}
