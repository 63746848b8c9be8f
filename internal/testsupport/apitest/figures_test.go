package apitest

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// diagramFunctions draw the checks on a fit or a simulation, and a rule.
func diagramFunctions() []listed {
	ratio := fishref.Distribution{P25: 0.8, Median: 1, P75: 1.3}
	future := []production.StatusYear{{Year: 1, BOverBmsy: ratio, ZOverZmsy: ratio}}
	situation := hcr.Situation{
		Year: 1,
		Estimate: hcr.Estimate{
			Start:       risk.Start{Year: 1, Numbers: []float64{90, 60, 40, 25, 15, 9, 5, 6}, F: 0.3},
			Schedule:    schedule,
			Recruitment: hockey,
		},
	}
	return []listed{
		{report.ChangePointBootstrap}, {report.ChangePointLikelihood},
		{report.YieldHistory, []srr.Draw{{Curve: hockey}}},
		{report.SimulatedRecruitment},
		{report.ProductionPhase, []production.CatchRisk{{Catch: 10, Years: future}}},
		{report.ControlRule, adviceRule, situation, hcr.AdviceYear},
	}
}
