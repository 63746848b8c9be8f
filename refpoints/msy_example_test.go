package refpoints_test

import (
	"fmt"
	"log"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

func ExampleMSY() {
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
	// R = 2 SSB / (1 + 0.002 SSB)
	curve, err := srr.BevertonHoltFromSlope(2, 0.002)
	if err != nil {
		log.Fatal(err)
	}
	msy, err := refpoints.MSY(schedule, curve)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Fmsy %.2f, Bmsy %.0f, MSY %.0f\n", msy.F, msy.SSB, msy.Yield)
	// Output: Fmsy 0.38, Bmsy 2053, MSY 821
}
