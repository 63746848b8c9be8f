package risk_test

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func ExampleScan() {
	ctx, cod := context.Background(), sample.Cod()
	years, _, err1 := cod.Schedules(stock.ScheduleOptions{})
	pairs, _, err2 := cod.Pairs(stock.PairOptions{})
	fit, err3 := srr.FitHockeyStick(pairs)
	model := risk.Model{Biology: years, Recruitment: []srr.Draw{fit.Draw()}}
	scan, err4 := risk.Scan(ctx, model, risk.ScanOptions{Blim: 70, Seed: 1})
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		fmt.Println(err)
		return
	}
	// On the hockey stick's plateau, Fmsy is near Fmax, which is 0.227.
	fmt.Printf("Fmsy %.2f\n", scan.Fmsy.Or(0))
	// Output: Fmsy 0.23
}
