package main

import (
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// addFigures draws the scan, and checks it against the stock's past. The equilibria are
// those of the curves that are given, or else of the bootstrap's models.
func addFigures(app *cli.App, f *cli.Figures, in ices.Inputs, scan risk.ScanResult, curves []srr.Draw) {
	f.Add(report.Scan(scan, in.History, app.Labels))
	if err := in.Pairs.Validate(); err != nil {
		app.LeaveOut("simulated recruitment is not drawn against the past: %v", err)
	} else {
		f.Add(report.SimulatedRecruitment(scan, in.Pairs, app.Labels))
	}

	if curves == nil {
		for _, model := range srr.DefaultModels() {
			fit, err := model.Fit(in.Pairs)
			if err != nil {
				app.LeaveOut("a curve's equilibria are not drawn: %v", err)
				continue
			}
			curves = append(curves, fit.Draw())
		}
	}
	f.Add(report.YieldHistory(in.Schedule, curves, in.History, app.Labels))
}
