// Recruitment fits every stock-recruit model to a stock, and checks the best.
package main

import (
	"context"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

// usualCurves is how many of the models, from the first, are those that ICES uses.
const usualCurves = 3

// A comparison is some models, and the fit of each to the pairs.
type comparison struct {
	pairs  srr.Data
	models []srr.Model
	fits   []srr.Fit[srr.Curve]
}

type results struct {
	json   cli.Object
	tables []report.Table
}

func main() {
	app := cli.New("recruitment", "Stock-recruit fits; by default to North Sea cod.", 1)
	var spline srr.NSRModel
	app.IntVar(&spline.Knots, "knots", 20, "the NSR spline's knots")
	app.Float64Var(&spline.DF, "df", 0, "its degrees of freedom (default: by GCV)")
	app.BoolVar(&spline.FirstMinimum, "first-minimum", false, "smooth it by the first minimum of GCV, not the lowest")
	var extend extension
	extend.addFlags(app)
	var posterior sampling
	posterior.addFlags(app)

	app.Run(func(ctx context.Context) error {
		if posterior.model == "" {
			app.Unused("there is no -mcmc", "prior")
			if !extend.hasRegimes() {
				app.NoSimulation()
			}
		}
		if err := posterior.check(extend.options); err != nil {
			return err
		}
		s, pairs, err := app.Pairs(cli.Cod)
		if err != nil {
			return err
		}
		if err := extend.resolve(app, s, pairs); err != nil {
			return err
		}
		c := comparison{pairs: pairs}
		c.models = extend.apply(app, []srr.Model{
			srr.HockeyStickModel{},
			srr.RickerModel{},
			srr.BevertonHoltModel{},
			spline,
			srr.SmoothHockeyStickModel{},
			srr.ShepherdModel{},
			srr.KernelModel{},
			srr.ConstantModel{},
		})
		for _, m := range c.models {
			fit, err := m.Fit(pairs)
			if err != nil {
				return err
			}
			if extended, ok := m.(srr.ExtendedModel); ok {
				fit.Model = curveName(extended) // the flags say what the options are
			}
			app.Note(fit.Notes)
			c.fits = append(c.fits, fit)
		}

		out := results{json: cli.Object{"pairs": pairs.Len(), "recruit_age": s.RecruitAge}}
		if s.RecruitAge == nil && !s.Paired {
			out.json["recruit_age"] = s.Ages().First
		}
		if err := out.addFits(s.Name, c); err != nil {
			return err
		}
		// The posterior may refuse a prior, so it comes before the slow test.
		if posterior.model != "" {
			if err := posterior.run(ctx, app, c, &out); err != nil {
				return err
			}
		}
		if extend.hasRegimes() {
			if err := testRegimes(ctx, app, c, &out); err != nil {
				return err
			}
		}

		best := c.fits[lowestAIC(c.fits)]
		checks, err := diagnose(app, pairs, best)
		isChecked := err == nil
		if isChecked {
			out.json["diagnostics"] = checks
			app.NoteOn("the "+best.Model+" curve", checks.Notes)
		} else {
			app.LeaveOut("the residuals are not checked: %v", err)
		}

		return app.Show(cli.Output{
			JSON:   out.json,
			Tables: out.tables,
			Figures: func(f *cli.Figures) {
				f.Add(report.StockRecruit(pairs, overlay(c.fits, best), app.Labels))
				if isChecked {
					f.Add(report.Residuals(pairs, checks, app.Labels))
					f.Rename("residuals", " about the "+best.Model+" curve")
				}
			},
		})
	})
}

// lowestAIC returns the place of the best fit.
func lowestAIC(fits []srr.Fit[srr.Curve]) (best int) {
	for i, fit := range fits {
		if fit.AIC < fits[best].AIC {
			best = i
		}
	}
	return best
}

func (out *results) addFits(stock string, c comparison) error {
	weights, err := srr.AICWeights(c.pairs, c.models)
	if err != nil {
		return err
	}
	table := report.Table{
		Name:   "fits",
		Title:  stock + ": stock-recruit fits",
		Header: []string{"Model", "Sigma", "Rho", "Log-likelihood", "df", "AIC", "AIC weight", "Parameters"},
	}
	for i, fit := range c.fits {
		object, parameters := describe(fit, c.pairs)
		out.json[fit.Model] = object
		row := report.Row(fit.Model, fit.Sigma, fit.Rho, fit.LogLik, fit.Parameters, fit.AIC, weights[i])
		table.Rows = append(table.Rows, append(row, report.Word(parameters)))
	}
	out.tables = append(out.tables, table)
	return nil
}
