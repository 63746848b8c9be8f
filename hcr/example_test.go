package hcr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/risk"
)

// A rule of your own is any function of the situation.
func ExampleEvaluate() {
	life, err := lifehistory.Build(lifehistory.Traits{Linf: 80})
	if err != nil {
		log.Fatal(err)
	}
	model, err := life.Model(0.4, 0)
	if err != nil {
		log.Fatal(err)
	}
	start, err := risk.EquilibriumStart(model, 0.1)
	if err != nil {
		log.Fatal(err)
	}
	stepDown := hcr.RuleFunc(func(s *hcr.Situation) (risk.Target, error) {
		return risk.Target{Quantity: risk.Catch, Value: float64(20 - 5*(s.Year-s.FirstYear))}, nil
	})
	e, err := hcr.Evaluate(context.Background(), model, start, hcr.Procedure{Rule: stepDown}, hcr.Options{Years: 5, Replicates: 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean yield %.1f, closed in %.0f%% of years\n", e.Performance.MeanYield.Value, 100*e.Performance.Closures.Value)
	// Output: mean yield 10.0, closed in 20% of years
}
