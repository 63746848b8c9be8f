package production_test

import (
	"context"
	"fmt"
	"log"
	"math"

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

// A stock with r = 0.4 and K = 1000 is surveyed each October, and the survey of 2022 is in
// before that year's catch is known. In 2023 the true stock would yield 157 at Fmsy.
func ExamplePosterior_Advise() {
	catch := []float64{50, 100, 150, 200, 200, 150, 100, 50, 25, 25, 25, 50, 50}
	var index []float64
	biomass := 1000.0
	for _, taken := range catch {
		change := 0.4*biomass*(1-biomass/1000) - taken
		index = append(index, 0.01*(biomass+0.75*change))
		biomass += change
	}

	survey := production.Index{Series: fishref.NewSeries(2010, index), TimeOfYear: fishref.Defined(0.75)}
	data := production.Data{Catch: fishref.NewSeries(2010, catch[:12]), Indices: []production.Index{survey}}
	options := production.StateSpaceOptions{NextCatch: fishref.Defined(50), BurnIn: 2000, Thin: 5}
	posterior, err := production.StateSpace(context.Background(), data, options)
	if err != nil {
		log.Fatal(err)
	}
	advice, err := posterior.Advise(production.AdviceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("advice for %d: about %.0f\n", advice.Year, 10*math.Round(advice.Catch/10))
	fmt.Printf("chance that it is above Fmsy: %.2f\n", advice.Scenarios[0].AboveFmsy)
	// Output:
	// advice for 2023: about 150
	// chance that it is above Fmsy: 0.35
}
