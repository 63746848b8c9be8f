package main

import (
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// addDiagram draws the ICES advice rule as it would act in the first year after the
// data, with geometric mean recruitment to follow.
func addDiagram(app *cli.App, f *cli.Figures, points ices.Result, start risk.Start) {
	in := points.Inputs
	mean, err := srr.FitConstant(in.Pairs)
	if err != nil {
		app.LeaveOut("the rule is not drawn: %v", err)
		return
	}
	situation := hcr.Situation{
		Year: start.Year,
		Estimate: hcr.Estimate{
			Start:       start,
			Schedule:    in.Schedule,
			Recruitment: mean.Curve,
			ExtraLag:    in.Model.ExtraLag,
		},
	}
	marks := report.Marks{
		SSB: []report.Mark{
			{Name: "Blim", Value: points.Blim.Value},
			{Name: "MSY Btrigger", Value: points.MSYBtrigger.Value},
		},
		F: []report.Mark{{Name: "Fmsy", Value: points.Fmsy.Value}},
	}
	rule := procedures(points, start.F)[icesRule].Rule
	f.Add(report.ControlRule(rule, situation, hcr.AdviceYear, marks, app.Labels))
	f.Rename("control-rule", " of ICES")
}
