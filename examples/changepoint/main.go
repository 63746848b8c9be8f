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
		change, err := srr.AnalyseChangePoint(ctx, pairs, srr.ChangePointOptions{
			Tails:      tails,
			Replicates: app.Replicates,
			Seed:       app.Seed,
			Workers:    app.Workers,
			Progress:   app.Progress,
		})
		if err != nil {
			return err
		}
		app.Note(change.Notes)

		stick := change.Fit.Curve
		points := cli.NewPoints()
		points.Add("breakpoint", "Breakpoint", fishref.Defined(stick.Breakpoint))
		points.Add("lower", "Lower limit", change.Breakpoint.Interval.Lower)
		points.Add("upper", "Upper limit", change.Breakpoint.Interval.Upper)
		drawn := points.Marks
		points.Add("slope", "Slope", fishref.Defined(stick.Slope))
		points.Add("plateau", "Plateau", fishref.Defined(stick.Plateau()))
		points.AddToTable("RSS about the mean", fishref.Defined(change.ANOVA.RSSMean))
		points.AddToTable("RSS about the hockey stick", fishref.Defined(change.ANOVA.RSSHockey))
		points.Add("f_statistic", "F statistic", fishref.Defined(change.ANOVA.FStatistic))
		points.Add("p_value", "Bootstrap p", fishref.Defined(change.ANOVA.PValue))
		points.JSON["details"] = change

		if *blim != 0 {
			comparison, err := srr.CompareBlim(pairs, *blim, tails)
			if err != nil {
				return err
			}
			points.JSON["comparison"] = comparison
			points.AddToTable("p that the break is at Blim", fishref.Defined(comparison.PValue))
		}

		return app.Show(cli.Output{
			JSON:   points.JSON,
			Tables: []report.Table{report.MarksTable("change-point", s.Name+": segmented regression", points.Marks)},
			Figures: func(f *cli.Figures) {
				overlay := report.Overlay{Curves: []srr.Draw{change.Fit.Draw()}, Marks: drawn}
				f.Add(report.StockRecruit(pairs, overlay, app.Labels))
				f.Add(report.ChangePoint(change, app.Labels))
				f.Add(report.ChangePointBootstrap(change, app.Labels))
				f.Add(report.ChangePointLikelihood(pairs, tails, app.Labels))
			},
		})
	})
}
