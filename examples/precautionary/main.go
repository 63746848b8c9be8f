// Precautionary applies the 2002 framework: from catch and survey data, through
// XSA and its retrospectives, to Fpa and Bpa.
package main

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// mostPaths has room for the assessment, and a file for each of many surveys.
const mostPaths = 20

func main() {
	const about = "The 2002 precautionary framework; by default on a simulated stock. Later paths add surveys."
	app := cli.New("precautionary", about, mostPaths)
	var o ices.PrecautionaryOptions
	var retro xsa.RetrospectiveOptions
	app.Float64Var(&o.Blim, "blim", 0, "Blim (default: the upper limit of the change point)")
	app.IntVar((*int)(&o.Type), "type", 0, "the stock type: 2, 4, 5 or 6 (default: from the data)")
	app.Float64Var(&o.Risk, "risk", 0.1, "the risk that Fpa and Bpa allow")
	app.IntVar(&retro.Peels, "peels", 13, "the number of retrospective assessments")
	app.PointerVar(&retro.XSA.PlateauAge, "plateau-age", "the `age` from which catchability is constant")
	app.Float64Var(&retro.XSA.ShrinkSE, "shrink-se", 2, "the standard error of F shrinkage")
	app.IntVar(&retro.XSA.TaperYears, "taper-years", 0, "the span of a tricubic time taper")
	timeSurveys := app.SurveyTimingFlag()
	app.TakeZero("peels", "taper-years")

	app.Run(func(ctx context.Context) error {
		app.Unused("no point of this framework depends on yield", "yield")
		s, _, err := cli.Take(app, simulated.Roundfish, func(s stock.Stock) (inputs, fishref.Notes, error) {
			h := s.Summary
			notes := cli.UnusedColumns(s, h.Recruits, h.SSB, h.Fbar, h.Catch, h.Landings, h.Discards)
			s.Notes = nil
			s.Columns = nil
			s.Summary.Index = fishref.Series{}
			return inputs{Stock: s, Data: app.Data}, notes, nil
		})
		if err != nil {
			return err
		}
		if err := timeSurveys(s.Surveys); err != nil {
			return err
		}
		retro.Workers = app.Workers
		s, peels, err := assess(ctx, app, s, retro)
		if err != nil {
			return err
		}

		o.Data = app.Data
		o.Replicates = app.Replicates
		o.Seed = app.Seed
		o.Workers = app.Workers
		o.Progress = app.Progress
		r, err := ices.Precautionary(ctx, s, peels, o)
		if err != nil {
			return err
		}
		app.Note(r.Notes)
		return show(app, r, s, peels)
	})
}

// inputs are what the data flags can change.
type inputs struct {
	Stock stock.Stock
	Data  ices.DataOptions
}

// assess returns the stock as XSA sees it, and its retrospective peels.
// Its notes are kept even if XSA fails.
func assess(
	ctx context.Context,
	app *cli.App,
	s stock.Stock,
	o xsa.RetrospectiveOptions,
) (stock.Stock, []stock.Stock, error) {
	const byXSA = "the stock is assessed here by XSA; any N and F in the files are not used"
	switch {
	case len(s.Surveys) == 0:
		app.Assume("there are no surveys at age, so there are no retrospectives to give Fpa and Bpa")
		app.Unused("there is no XSA without surveys", "peels", "plateau-age", "shrink-se", "taper-years")
		return s, nil, nil
	case o.Peels == 0:
		fit, err := xsa.FitContext(ctx, s, o.XSA)
		app.Note(fit.Notes)
		app.Assume(byXSA)
		return fit.Stock, nil, err
	default:
		r, err := xsa.Retrospective(ctx, s, o)
		app.Note(r.Notes)
		app.Assume(byXSA)
		return r.Reference.Stock, r.Peels, err
	}
}

func show(app *cli.App, r ices.PrecautionaryResult, reference stock.Stock, peels []stock.Stock) error {
	tables := []report.Table{report.PrecautionaryTable(r)}
	if r.RhoSSB != nil {
		tables = append(tables, report.Table{
			Name:   "mohns-rho",
			Title:  "Mohn's rho",
			Header: []string{"Quantity", "Mean", "Sum"},
			Rows: [][]report.Cell{
				report.Row("SSB", r.RhoSSB.Mean, r.RhoSSB.Sum),
				report.Row("F", r.RhoF.Mean, r.RhoF.Sum),
			},
		})
	}
	marks := report.Marks{
		SSB: []report.Mark{{Name: "Blim", Value: r.Blim.Value}, {Name: "Bpa", Value: r.Bpa.Value}},
		F:   []report.Mark{{Name: "Flim", Value: r.Flim.Value}, {Name: "Fpa", Value: r.Fpa.Value}},
	}
	return app.Show(cli.Output{
		JSON: cli.Object{
			"blim":    r.Blim.Value,
			"bpa":     r.Bpa.Value,
			"flim":    r.Flim.Value,
			"fpa":     r.Fpa.Value,
			"details": r,
		},
		Tables: tables,
		Figures: func(f *cli.Figures) {
			overlay := report.Overlay{Curves: []srr.Draw{r.ChangePoint.Fit.Draw()}, Marks: marks.SSB}
			f.Add(report.StockRecruit(r.Inputs.Pairs, overlay, app.Labels))
			f.Add(report.ChangePoint(r.ChangePoint, app.Labels))
			f.Add(report.History(r.Inputs.History, marks, app.Labels))
			if r.AssessedSSB.Len() > 0 {
				f.Add(report.Retrospective(reference, peels, app.Labels))
				f.Add(report.Margins(r, app.Labels))
			}
		},
	})
}
