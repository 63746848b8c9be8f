package risk_test

import (
	"context"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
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

// A projection as a US assessment makes it, from plain vectors.
func ExamplePStarCatch() {
	weights := []float64{0.3, 0.8, 1.4, 2}
	schedule := perrecruit.Schedule{
		FirstAge:    1,
		PlusGroup:   true,
		Fbar:        fishref.Range{First: 3, Last: 4},
		M:           []float64{0.2, 0.2, 0.2, 0.2},
		Maturity:    []float64{0, 0.5, 1, 1},
		StockWeight: weights,
		Landings:    perrecruit.Fleet{Selectivity: []float64{0.1, 0.5, 1, 0.8}, Weight: weights},
	}
	recruitment, err := srr.Empirical{Recruits: []float64{400, 650, 900, 1100, 2600}}.Draw()
	if err != nil {
		fmt.Println(err)
		return
	}
	model := risk.Model{Biology: []perrecruit.Schedule{schedule}, Recruitment: []srr.Draw{recruitment}}

	// Rows of a bootstrap, adjusted for a Mohn's rho of 0.25.
	bootstrap := risk.Start{
		Year:        2025,
		NumberDraws: [][]float64{{900, 700, 400, 500}, {1200, 650, 520, 610}, {750, 540, 380, 420}, {980, 810, 450, 560}},
	}
	start, err := bootstrap.Adjusted([]float64{0.8, 0.8, 0.8, 0.8})
	if err != nil {
		fmt.Println(err)
		return
	}

	const flimit = 0.35
	pstar, err := risk.PStarCatch(context.Background(), model, start, flimit, risk.PStarOptions{
		Intermediate:  []risk.Target{{Quantity: risk.Catch, Value: 300}},
		Probabilities: []float64{0.4, 0.5},
		Projection: risk.ProjectOptions{
			Apical:    true,
			Variation: risk.Variation{CV: perrecruit.CV{M: []float64{0.1, 0.1, 0.1, 0.1}}},
			Seed:      1,
		},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("In %d, the catch at a P* of 0.4 is %.0f, and the median limit is %.0f\n",
		pstar.Year, pstar.Catches[0], pstar.Catches[1])
	// Output: In 2026, the catch at a P* of 0.4 is 435, and the median limit is 459
}
