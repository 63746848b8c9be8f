// Precautionary applies the 2002 framework: from catch and survey data, through
// XSA and its retrospectives, to Fpa and Bpa.
package main

import (
	"context"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

func main() {
	app := cli.New("precautionary", "The 2002 precautionary framework; by default on a simulated stock. Later paths add surveys.", 20)
	var o ices.PrecautionaryOptions
	var retro xsa.RetrospectiveOptions
	app.Float64Var(&o.Blim, "blim", 0, "Blim (default: the upper limit of the change point)")
	app.Float64Var(&o.Risk, "risk", 0.1, "the risk that Fpa and Bpa allow")
	app.IntVar(&retro.Peels, "peels", 13, "the number of retrospective assessments")
	app.PointerVar(&retro.XSA.PlateauAge, "plateau-age", "the `age` from which catchability is constant")
	app.Float64Var(&retro.XSA.ShrinkSE, "shrink-se", 2, "the standard error of F shrinkage")
	app.IntVar(&retro.XSA.TaperYears, "taper-years", 0, "the span of a tricubic time taper")
	timing := app.Numbers("survey-timing", 2, "`START,END` as fractions of the year, for surveys whose files give none")

	app.Run(func(ctx context.Context) error {
		s, err := app.Stock(simulated.Roundfish)
		if err != nil {
			return err
		}
		for i, v := range s.Surveys {
			if v.Start.IsDefined() {
				continue
			}
			if *timing == nil {
				return fmt.Errorf("the files do not say when in the year survey %q runs; set -survey-timing", v.Name)
			}
			s.Surveys[i].Start, s.Surveys[i].End = fishref.Defined((*timing)[0]), fishref.Defined((*timing)[1])
		}
		var peels []stock.Stock
		if len(s.Surveys) > 0 {
			retro.Workers = app.Workers
			assessed, err := xsa.Retrospective(ctx, s, retro)
			if err != nil {
				return err
			}
			s, peels = assessed.Reference.Stock, assessed.Peels
			app.Note(assessed.Notes)
			app.Assume("the stock is assessed here by XSA; any N and F in the files are not used")
		} else {
			app.Assume("there are no surveys at age, so there are no retrospectives to give Fpa and Bpa")
		}

		o.Data, o.Replicates, o.Seed, o.Workers, o.Progress = app.Data, app.Replicates, app.Seed, app.Workers, app.Progress
		r, err := ices.Precautionary(ctx, s, peels, o)
		if err != nil {
			return err
		}
		app.Note(r.Notes)

		tables := []report.Table{report.PrecautionaryTable(r)}
		if r.RhoSSB != nil {
			tables = append(tables, report.Table{Name: "mohns-rho", Title: "Mohn's rho", Header: []string{"Quantity", "Mean", "Sum"},
				Rows: [][]report.Cell{report.Row("SSB", r.RhoSSB.Mean, r.RhoSSB.Sum), report.Row("F", r.RhoF.Mean, r.RhoF.Sum)}})
		}
		marks := report.Marks{
			SSB: []report.Mark{{Name: "Blim", Value: r.Blim.Value}, {Name: "Bpa", Value: r.Bpa.Value}},
			F:   []report.Mark{{Name: "Flim", Value: r.Flim.Value}, {Name: "Fpa", Value: r.Fpa.Value}},
		}
		return app.Show(cli.Output{JSON: cli.Object{"blim": r.Blim.Value, "bpa": r.Bpa.Value, "flim": r.Flim.Value, "fpa": r.Fpa.Value, "details": r}, Tables: tables,
			Figures: func(add func(report.Figure, error)) {
				add(report.StockRecruit(r.Inputs.Pairs, report.Overlay{Curves: []srr.Draw{r.ChangePoint.Fit.Draw()}, Marks: marks.SSB}, app.Labels))
				add(report.ChangePoint(r.ChangePoint, app.Labels))
				add(report.History(r.Inputs.History, marks, app.Labels))
				if r.AssessedSSB.Len() > 0 {
					add(report.Retrospective(s, peels, app.Labels))
					add(report.Margins(r, app.Labels))
				}
			}})
	})
}
