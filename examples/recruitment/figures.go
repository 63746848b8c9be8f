package main

import (
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

// drawnCurves is how many of the models, from the first, the figure has room for.
const drawnCurves = 4

// overlay returns the first few curves, with the band of the best. If the best has
// regimes, it returns the curve of each in their place.
func overlay(fits []srr.Fit[srr.Curve], best srr.Fit[srr.Curve]) (o report.Overlay) {
	if best.Extended != nil && len(best.Extended.Regimes) > 0 {
		for _, regime := range best.Extended.Regimes {
			regime.Draw.Model = best.Model + ", " + regime.Years.String()
			o.Curves = append(o.Curves, regime.Draw)
		}
		return o
	}
	for _, fit := range fits[:drawnCurves] {
		o.Curves = append(o.Curves, fit.Draw())
	}
	// The band is of lognormal errors, and would leave out what covariates explain.
	if best.Draw().Errors == nil && (best.Extended == nil || len(best.Extended.Effects) == 0) {
		o.Band = []srr.Draw{best.Draw()}
	}
	return o
}

// diagnose checks a fit's residuals. With regimes or covariates, each pair is first
// moved to where it would lie about the curve that is reported.
func diagnose(app *cli.App, pairs srr.Data, fit srr.Fit[srr.Curve]) (srr.Diagnostics, error) {
	if fit.Extended == nil {
		return srr.Diagnose(pairs, fit.Curve, srr.DiagnoseOptions{})
	}
	moved := srr.Data{Years: pairs.Years, SSB: pairs.SSB}
	for i, residual := range fit.Residuals {
		moved.Recruits = append(moved.Recruits, fit.Curve.Recruitment(pairs.SSB[i])*math.Exp(residual))
	}
	errors := fit.Extended.Settings.Errors
	if errors == srr.LaplaceErrors {
		app.Assume("the checks of the residuals' distribution and bias are against lognormal errors, not Laplace ones")
	}
	checks, err := srr.Diagnose(moved, fit.Curve, srr.DiagnoseOptions{Normal: errors == srr.NormalErrors})
	if err != nil || !fit.Extended.Settings.AR1 {
		return checks, err
	}

	// Autocorrelation is no fault in a fit that has it.
	checks.Notes = slices.DeleteFunc(checks.Notes, func(n fishref.Note) bool {
		return strings.Contains(n.Text, "autocorrelated")
	})
	app.Assume("the checks of the %s curve's residuals take the years as independent, though its fit does not",
		fit.Model)
	return checks, nil
}
