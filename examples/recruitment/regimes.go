package main

import (
	"context"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

// testRegimes adds each curve's regimes to the output, and tests those of the best usual curve.
func testRegimes(ctx context.Context, app *cli.App, c comparison, out *results) error {
	regimes := report.Table{
		Name:   "regimes",
		Title:  "Regimes",
		Header: []string{"Model", "Year classes", "Pairs", "Sigma", "Parameters"},
	}
	for _, fit := range c.fits {
		if fit.Extended == nil {
			continue
		}
		for _, r := range fit.Extended.Regimes {
			_, parameters := describeCurve(r.Draw.Curve, c.pairs)
			regimes.Rows = append(regimes.Rows, []report.Cell{
				report.Word(fit.Model),
				report.Word(r.Years.String()),
				report.Number(float64(r.Pairs)),
				report.Number(r.Draw.Sigma),
				report.Word(parameters),
			})
		}
	}

	model, _ := c.models[lowestAIC(c.fits[:usualCurves])].(srr.ExtendedModel) // with regimes, they all are
	shift, err := srr.RegimeTest(ctx, c.pairs, model, srr.RegimeTestOptions{
		Replicates: app.Replicates,
		Seed:       app.Seed,
		Workers:    app.Workers,
		Progress:   app.Progress,
	})
	if err != nil {
		return err
	}
	app.Note(shift.Notes)
	name := curveName(model)
	out.tables = append(out.tables, regimes, report.Table{
		Name:   "regime-test",
		Title:  "Test of the shift",
		Header: []string{"Model", "Deviance", "p"},
		Rows:   [][]report.Cell{report.Row(name, shift.Deviance, shift.PValue)},
	})
	out.json["regime_test"] = cli.Object{"model": name, "deviance": shift.Deviance, "p_value": shift.PValue}
	return nil
}
