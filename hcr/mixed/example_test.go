package mixed_test

import (
	"fmt"
	"log"
	"testing/fstest"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
)

func ExampleForecast() {
	trawlers := mixed.Fleet{
		Name:   "trawlers",
		Effort: fishref.NewSeries(2022, []float64{1100, 1000, 900}),
		Metiers: []mixed.Metier{{
			Name:        "otter trawl",
			EffortShare: 1,
			Catches: []mixed.Catch{
				{Stock: "cod", Catchability: 0.0004, Landings: 9000},
				{Stock: "prawn", Catchability: 0.0001, Landings: 6000},
			},
		}},
	}
	fishery := mixed.Fishery{
		Fleets: []mixed.Fleet{trawlers},
		Stocks: []mixed.Stock{
			{Name: "cod", TargetF: fishref.Defined(0.2)},
			{Name: "prawn", TargetF: fishref.Defined(0.12), Biomass: fishref.Defined(20_000)},
		},
	}
	r, err := mixed.Forecast(fishery, mixed.Options{
		Scenarios: []mixed.Scenario{{Kind: mixed.Min}, {Kind: mixed.Max}},
	})
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println("choke stock:", r.Fleets[0].Choke)
	for _, s := range r.Scenarios {
		cod, prawn := s.Stocks[0], s.Stocks[1]
		fmt.Printf("%s: effort %.0f, cod F %v, prawn overshoot %v\n", s.Name, s.Fleets[0].Effort, cod.F, prawn.Overshoot)
	}
	// Output:
	// choke stock: cod
	// min: effort 500, cod F 0.2, prawn overshoot -1400
	// max: effort 1200, cod F 0.48, prawn overshoot 0
}

func ExampleReadFS() {
	files := fstest.MapFS{
		"effort.csv":  {Data: []byte("fleet,year,effort\nnetters,2024,400\n")},
		"catches.csv": {Data: []byte("fleet,stock,q,landings\nnetters,cod,0.0005,70\nnetters,sole,0.001,30\n")},
		"advice.csv":  {Data: []byte("stock,target_f\ncod,0.2\nsole,0.25\n")},
	}
	fishery, _, err := mixed.ReadFS(files, ".", mixed.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := mixed.Forecast(fishery, mixed.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, quota := range r.Fleets[0].Quotas {
		fmt.Println(quota.Stock, "lasts for an effort of", quota.Effort)
	}
	// Output:
	// cod lasts for an effort of 400
	// sole lasts for an effort of 250
}
