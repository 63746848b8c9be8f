package hcr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints"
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

	// Advise a catch of 20 at first, and 5 less in each year after.
	stepDown := hcr.RuleFunc(func(s *hcr.Situation) (risk.Target, error) {
		catch := 20 - 5*float64(s.Year-s.FirstYear)
		return risk.Target{Quantity: risk.Catch, Value: catch}, nil
	})
	procedure := hcr.Procedure{Rule: stepDown}
	options := hcr.Options{Years: 5, Replicates: 100}
	evaluation, err := hcr.Evaluate(context.Background(), model, start, procedure, options)
	if err != nil {
		log.Fatal(err)
	}

	performance := evaluation.Performance
	fmt.Printf("mean yield %.1f, closed in %.0f%% of years\n",
		performance.MeanYield.Value, 100*performance.Closures.Value)
	// Output: mean yield 10.0, closed in 20% of years
}

// A slow-growing stock cannot rebuild from half of Bmsy in ten years, so its threshold is higher.
func ExampleRebuildingMSST() {
	life, err := lifehistory.Build(lifehistory.Traits{Linf: 80, K: 0.05, Steepness: 0.4})
	if err != nil {
		log.Fatal(err)
	}
	model, err := life.Model(0, 0)
	if err != nil {
		log.Fatal(err)
	}
	msy, err := refpoints.MSY(life.Schedule, life.Curve)
	if err != nil {
		log.Fatal(err)
	}
	r, err := hcr.RebuildingMSST(context.Background(), model, msy.SSB, hcr.MSSTOptions{Replicates: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Bmsy %.0f, MSST %.0f\n", msy.SSB, r.MSST)
	// Output: Bmsy 397, MSST 328
}

// Half way through the cautious zone, the leaf's edges allow a quarter and three
// quarters of the target F.
func ExampleLeaf() {
	const fmsy, bmsy = 0.2, 1000
	leaf := hcr.NAFOLeaf(fmsy, bmsy)
	for _, midpoint := range []float64{hcr.LeafLower, hcr.LeafMiddle, hcr.LeafUpper} {
		leaf.Midpoint = midpoint
		f, zone, err := leaf.At(525)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: F = %.4f\n", zone, f)
	}
	// Output:
	// cautious: F = 0.0425
	// cautious: F = 0.0850
	// cautious: F = 0.1275
}
