package hcr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// steadyStock has two ages, and 1000 recruits in every year.
func steadyStock() risk.Model {
	weights := []float64{1, 2}
	schedule := perrecruit.Schedule{
		FirstAge:    1,
		PlusGroup:   true,
		Fbar:        fishref.Range{First: 1, Last: 2},
		M:           []float64{0.2, 0.2},
		Maturity:    []float64{0, 1},
		StockWeight: weights,
		Landings:    perrecruit.Fleet{Selectivity: []float64{1, 1}, Weight: weights},
	}
	return risk.Model{
		Biology:     []perrecruit.Schedule{schedule},
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: 1000}}},
	}
}

func ExampleRebuild() {
	depleted := risk.Start{Year: 2025, Numbers: []float64{1000, 100}}
	const target = 4000
	plan, err := hcr.Rebuild(context.Background(), steadyStock(), depleted, target, hcr.RebuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f years with no fishing, or %.0f at an F of %.2f\n", plan.Tmin, plan.Tmax, plan.F)
	// Output: 3 years with no fishing, or 10 at an F of 0.20
}

// Find the highest constant F that keeps SSB above a Blim of 3000.
func ExampleTune() {
	model := steadyStock()
	start, err := risk.EquilibriumStart(model, 0.1)
	if err != nil {
		log.Fatal(err)
	}
	constantF := func(f float64) hcr.Procedure { return hcr.Procedure{Rule: hcr.ConstantF{F: f}} }
	tuned, err := hcr.Tune(context.Background(), model, start, constantF, hcr.TuneOptions{
		Low:        0.1,
		High:       0.6,
		Goal:       hcr.LimitRisk3,
		Evaluation: hcr.Options{Blim: 3000, Replicates: 10},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("F %.2f\n", tuned.Parameter)
	// Output: F 0.31
}

// hopeful stands in for an assessment model. A real one would be fitted to the evidence's Data.
type hopeful struct{ bias float64 }

func (h hopeful) Assess(e hcr.Evidence) (hcr.Estimate, error) {
	estimate := e.Truth
	for age := range estimate.Start.Numbers {
		estimate.Start.Numbers[age] *= h.bias
	}
	return estimate, nil
}

// An assessment that sees a fifth more fish than there are makes the true F higher than the rule's.
func ExampleAssessment() {
	model := steadyStock()
	start, err := risk.EquilibriumStart(model, 0.2)
	if err != nil {
		log.Fatal(err)
	}
	procedure := hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}, Assessment: hopeful{bias: 1.2}}
	options := hcr.Options{Lags: &hcr.Lags{Data: 1}, Replicates: 10}
	evaluation, err := hcr.Evaluate(context.Background(), model, start, procedure, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the true F is %.3f\n", evaluation.Performance.F.Median)
	// Output: the true F is 0.245
}
