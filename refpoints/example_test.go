package refpoints_test

import (
	"cmp"
	"fmt"

	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func ExampleFlim() {
	cod := sample.Cod()
	schedule, _, err1 := cod.Schedule(stock.ScheduleOptions{})
	pairs, _, err2 := cod.Pairs(stock.PairOptions{})
	fit, err3 := srr.FitHockeyStick(pairs)
	flim, err4 := refpoints.Flim(schedule, fit.Curve, fit.Curve.Breakpoint)
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("Blim %.1f, Flim %.4f\n", fit.Curve.Breakpoint, flim)
	// Output: Blim 174.4, Flim 0.8226
}
