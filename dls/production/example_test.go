package production_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
)

// A stock with r = 0.4 and K = 1000 is fished down and recovers. An exact index gives
// those values back.
func ExampleFit() {
	catch := []float64{50, 100, 150, 200, 200, 150, 100, 50, 25, 25, 25, 50}
	var index []float64
	biomass := 1000.0
	for _, taken := range catch {
		index = append(index, 0.01*biomass)
		biomass += 0.4*biomass*(1-biomass/1000) - taken
	}

	data := production.Data{
		Catch:   fishref.NewSeries(2010, catch),
		Indices: []production.Index{{Name: "survey", Series: fishref.NewSeries(2010, index)}},
	}
	fit, err := production.Fit(context.Background(), data, production.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("r %.2f, K %.0f, MSY %.0f\n", fit.R, fit.K, fit.MSY)
	// Output: r 0.40, K 1000, MSY 100
}
