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
		s, series, err := app.CatchAndIndex(simulated.Flatfish)
		if err != nil {
			return err
		}
		r, err := dls.ReplacementRatio(ctx, series.Catch, series.Index, dls.ReplacementOptions{
			Window:     *window,
			Replicates: app.Replicates,
			Seed:       app.Seed,
			Workers:    app.Workers,
		})
		if err != nil {
			return err
		}
		app.Note(r.Notes)

		points := cli.NewPoints()
		points.Add("threshold", "Threshold relative F", r.Threshold)
		points.Add("lower", "Its 5% limit", r.Interval.Lower)
		points.Add("upper", "Its 95% limit", r.Interval.Upper)
		points.AddToTable("Last relative F", fishref.Defined(r.RelativeF.Values[r.RelativeF.Len()-1]))
		points.AddToTable("Slope", fishref.Defined(r.Slope))
		points.AddToTable("Correlation", fishref.Defined(r.Correlation))
		points.Add("p_value", "Randomisation p", fishref.Defined(r.PValue))
		points.JSON["details"] = r

		return app.Show(cli.Output{
			JSON:    points.JSON,
			Tables:  []report.Table{report.MarksTable("replacement", s.Name+": replacement ratio", points.Marks)},
			Figures: func(f *cli.Figures) { f.Add(report.Replacement(r, app.Labels)) },
		})
	})
}
