package risk_test

import (
	"context"
	"fmt"

	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func ExampleScan() {
	cod := sample.Cod()
	years, _, err := cod.Schedules(stock.ScheduleOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	pairs, _, err := cod.Pairs(stock.PairOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fit, err := srr.FitHockeyStick(pairs)
	if err != nil {
		fmt.Println(err)
		return
	}

	model := risk.Model{Biology: years, Recruitment: []srr.Draw{fit.Draw()}}
	scan, err := risk.Scan(context.Background(), model, risk.ScanOptions{Blim: 70, Seed: 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	// On the hockey stick's plateau, Fmsy is near Fmax, which is 0.227.
	fmt.Printf("Fmsy %.2f\n", scan.Fmsy.Or(0))
	// Output: Fmsy 0.23
}
