// Recruitment fits every stock-recruit model to a stock, and checks the best.
package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

// drawnCurves is how many of the models, from the first, the figure has room for.
const drawnCurves = 4

func main() {
	app := cli.New("recruitment", "Stock-recruit fits; by default to North Sea cod.", 1)
	var spline srr.NSRModel
	app.IntVar(&spline.Knots, "knots", 20, "the NSR spline's knots")
	app.Float64Var(&spline.DF, "df", 0, "its degrees of freedom (default: by GCV)")
	app.BoolVar(&spline.FirstMinimum, "first-minimum", false, "smooth it by the first minimum of GCV, not the lowest")

	app.Run(func(context.Context) error {
		app.NoSimulation()
		s, pairs, err := app.Pairs(cli.Cod)
		if err != nil {
			return err
		}
		models := []srr.Model{
			srr.HockeyStickModel{},
			srr.RickerModel{},
			srr.BevertonHoltModel{},
			spline,
			srr.SmoothHockeyStickModel{},
			srr.ShepherdModel{},
			srr.KernelModel{},
			srr.ConstantModel{},
		}
		weights, err := srr.AICWeights(pairs, models)
		if err != nil {
			return err
		}
		var fits []srr.Fit[srr.Curve]
		for _, m := range models {
			fit, err := m.Fit(pairs)
			if err != nil {
				return err
			}
			app.Note(fit.Notes)
			fits = append(fits, fit)
		}

		out := cli.Object{"pairs": pairs.Len(), "recruit_age": s.RecruitAge}
		if s.RecruitAge == nil && !s.Paired {
			out["recruit_age"] = s.Ages().First
		}
		table := report.Table{
			Name:   "fits",
			Title:  s.Name + ": stock-recruit fits",
			Header: []string{"Model", "Sigma", "Rho", "Log-likelihood", "df", "AIC", "AIC weight", "Parameters"},
		}
		for i, fit := range fits {
			object, parameters := describe(fit, pairs)
			out[fit.Model] = object
			row := report.Row(fit.Model, fit.Sigma, fit.Rho, fit.LogLik, fit.Parameters, fit.AIC, weights[i])
			table.Rows = append(table.Rows, append(row, report.Word(parameters)))
		}

		best := slices.MinFunc(fits, func(a, b srr.Fit[srr.Curve]) int { return cmp.Compare(a.AIC, b.AIC) })
		checks, err := srr.Diagnose(pairs, best.Curve, srr.DiagnoseOptions{})
		isChecked := err == nil
		if isChecked {
			out["diagnostics"] = checks
			app.Note(checks.Notes)
		} else {
			app.LeaveOut("the residuals are not checked: %v", err)
		}

		return app.Show(cli.Output{
			JSON:   out,
			Tables: []report.Table{table},
			Figures: func(f *cli.Figures) {
				overlay := report.Overlay{Band: []srr.Draw{best.Draw()}}
				for _, fit := range fits[:drawnCurves] {
					overlay.Curves = append(overlay.Curves, fit.Draw())
				}
				f.Add(report.StockRecruit(pairs, overlay, app.Labels))
				if isChecked {
					f.Add(report.Residuals(pairs, checks, app.Labels))
					f.Rename("residuals", " about the "+best.Model+" curve")
				}
			},
		})
	})
}
