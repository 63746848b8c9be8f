// Replacement finds the relative F at which a stock replaces itself.
package main

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/report"
)

func main() {
	app := cli.New("replacement", "The replacement ratio method; by default on a simulated stock.", 2)
	window := app.Int("window", 5, "the years of index that the ratio looks back over")

	app.Run(func(ctx context.Context) error {
		s, err := app.Stock(simulated.Flatfish)
		if err != nil {
			return err
		}
		catch, index, err := app.CatchAndIndex(s)
		if err != nil {
			return err
		}
		r, err := dls.ReplacementRatio(ctx, catch, index, dls.ReplacementOptions{Window: *window, Replicates: app.Replicates, Seed: app.Seed, Workers: app.Workers})
		if err != nil {
			return err
		}
		app.Note(r.Notes)

		table := report.MarksTable("replacement", s.Name+": replacement ratio", []report.Mark{
			{Name: "Threshold relative F", Value: r.Threshold}, {Name: "Its 5% limit", Value: r.Interval.Lower}, {Name: "Its 95% limit", Value: r.Interval.Upper},
			{Name: "Last relative F", Value: fishref.Defined(r.RelativeF.Values[r.RelativeF.Len()-1])}, {Name: "Slope", Value: fishref.Defined(r.Slope)},
			{Name: "Correlation", Value: fishref.Defined(r.Correlation)}, {Name: "Randomisation p", Value: fishref.Defined(r.PValue)},
		})
		return app.Show(cli.Output{
			JSON:    cli.Object{"threshold": r.Threshold, "lower": r.Interval.Lower, "upper": r.Interval.Upper, "p_value": r.PValue, "details": r},
			Tables:  []report.Table{table},
			Figures: func(add func(report.Figure, error)) { add(report.Replacement(r, app.Labels)) },
		})
	})
}
