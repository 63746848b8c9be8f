package risk_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func ExampleForecast() {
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
	start := risk.Start{Year: 2025, Numbers: []float64{1000, 500}, F: 0.3}

	// F stays at 0.3 in 2025, and the options are for 2026.
	table, err := risk.Forecast(schedule, srr.Constant{Recruits: 1000}, start, risk.ForecastOptions{
		Options: []risk.Target{{Quantity: risk.F, Value: 0}, {Quantity: risk.F, Value: 0.2}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, option := range table.Options {
		fmt.Printf("F %.1f in %d: catch %.0f, next SSB %.0f\n", option.F, option.Year, option.Catch, option.NextSSB)
	}
	// Output:
	// F 0.0 in 2026: catch 0, next SSB 3127
	// F 0.2 in 2026: catch 465, next SSB 2560
}

// Recruits of 2026 first spawn in 2027, so only then does SSB vary.
func ExampleProject() {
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
	model := risk.Model{
		Biology:     []perrecruit.Schedule{schedule},
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: 1000}, Sigma: 0.5}},
	}
	start := risk.Start{Year: 2025, Numbers: []float64{1000, 500}}
	steady := risk.Target{Quantity: risk.F, Value: 0.3}

	targets := []risk.Target{steady, steady, steady}
	projection, err := risk.Project(context.Background(), model, start, targets, risk.ProjectOptions{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, year := range projection.Years {
		fmt.Printf("%d: SSB from %.1f to %.1f thousand\n", year.Year, year.SSB.P25/1000, year.SSB.P75/1000)
	}
	// Output:
	// 2025: SSB from 1.0 to 1.0 thousand
	// 2026: SSB from 1.8 to 1.8 thousand
	// 2027: SSB from 2.0 to 2.8 thousand
}
