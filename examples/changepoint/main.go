// Changepoint tests a stock's segmented regression, and profiles its breakpoint.
package main

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

func main() {
	app := cli.New("changepoint", "The segmented regression and its inference; by default for North Sea cod.", 1)
	var tails srr.Tails
	app.Float64Var(&tails.Lower, "lower-tail", 0.1, "the probability below the interval")
	app.Float64Var(&tails.Upper, "upper-tail", 0.1, "the probability above it")
	blim := app.Float64("blim", 0, "a Blim to compare with the breakpoint")

	app.Run(func(ctx context.Context) error {
		s, pairs, err := app.Pairs(cli.CodPairs)
		if err != nil {
			return err
		}
		c, err := srr.AnalyseChangePoint(ctx, pairs, srr.ChangePointOptions{Tails: tails, Replicates: app.Replicates, Seed: app.Seed, Workers: app.Workers, Progress: app.Progress})
		if err != nil {
			return err
		}
		app.Note(c.Notes)

		stick, interval, v := c.Fit.Curve, c.Breakpoint.Interval, fishref.Defined
		marks := []report.Mark{
			{Name: "Breakpoint", Value: v(stick.Breakpoint)}, {Name: "Lower limit", Value: interval.Lower}, {Name: "Upper limit", Value: interval.Upper},
			{Name: "Slope", Value: v(stick.Slope)}, {Name: "Plateau", Value: v(stick.Plateau())},
			{Name: "RSS about the mean", Value: v(c.ANOVA.RSSMean)}, {Name: "RSS about the hockey stick", Value: v(c.ANOVA.RSSHockey)},
			{Name: "F statistic", Value: v(c.ANOVA.FStatistic)}, {Name: "Bootstrap p", Value: v(c.ANOVA.PValue)},
		}
		out := cli.Object{
			"breakpoint": stick.Breakpoint, "slope": stick.Slope, "plateau": stick.Plateau(), "f_statistic": c.ANOVA.FStatistic, "p_value": c.ANOVA.PValue,
			"lower": interval.Lower, "upper": interval.Upper, "details": c,
		}
		if *blim != 0 {
			comparison, err := srr.CompareBlim(pairs, *blim, tails)
			if err != nil {
				return err
			}
			out["comparison"], marks = comparison, append(marks, report.Mark{Name: "p that the break is at Blim", Value: v(comparison.PValue)})
		}
		return app.Show(cli.Output{JSON: out, Tables: []report.Table{report.MarksTable("change-point", s.Name+": segmented regression", marks)},
			Figures: func(add func(report.Figure, error)) {
				add(report.StockRecruit(pairs, report.Overlay{Curves: []srr.Draw{c.Fit.Draw()}, Marks: marks[:3]}, app.Labels))
				add(report.ChangePoint(c, app.Labels))
			}})
	})
}
