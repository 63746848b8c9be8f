package refpoints_test

import (
	"fmt"
	"log"

	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func ExampleFlim() {
	cod := sample.Cod()
	schedule, _, err := cod.Schedule(stock.ScheduleOptions{})
	if err != nil {
		log.Fatal(err)
	}
	pairs, _, err := cod.Pairs(stock.PairOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fit, err := srr.FitHockeyStick(pairs)
	if err != nil {
		log.Fatal(err)
	}
	blim := fit.Curve.Breakpoint
	flim, err := refpoints.Flim(schedule, fit.Curve, blim)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Blim %.1f, Flim %.4f\n", blim, flim)
	// Output: Blim 174.4, Flim 0.8226
}
