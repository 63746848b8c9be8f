package ices_test

import (
	"fmt"
	"log"

	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock/sample"
)

func ExampleCatchScenarios() {
	// Points may come from Derive, or from a publication. These are in thousand tonnes.
	points := ices.Points{Blim: ices.Given(70), MSYBtrigger: ices.Given(150), Fmsy: ices.Given(0.19)}
	sheet, err := ices.CatchScenarios(sample.Cod(), points, ices.ScenarioOptions{
		TAC: risk.Target{Quantity: risk.Landings, Value: 40},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range sheet.Scenarios[:4] {
		if catch, ok := row.Catch.Get(); ok {
			fmt.Printf("%s: a catch of %.0f in %d, at an F of %.2f\n", row.Name, catch, sheet.Year, row.F.Or(0))
		} else {
			fmt.Printf("%s: %s\n", row.Name, row.Basis)
		}
	}
	// Output:
	// MSY advice rule: a catch of 21 in 2012, at an F of 0.11
	// F = 0: a catch of 0 in 2012, at an F of 0.00
	// F = Fmsy: a catch of 35 in 2012, at an F of 0.19
	// F = Fmsy lower: there is no Fmsy lower
}
