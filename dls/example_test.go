package dls_test

import (
	"fmt"
	"log"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
)

// The index has halved. The change limit holds the cut to 20%, and the buffer
// then takes off 20% more.
func ExampleIndexRule() {
	advice, err := dls.IndexRule{Buffer: true}.Apply(dls.History{
		Index:      fishref.NewSeries(2020, []float64{4, 4, 4, 2, 2}),
		LastAdvice: fishref.Defined(1000),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f, and %.0f with no limit\n", advice.Catch, advice.Uncapped)
	// Output: 640, and 500 with no limit
}

// The index has grown by 10% a year, and the smoothed index with it.
func ExampleIsmooth() {
	advice, err := dls.Ismooth{}.Apply(dls.History{
		Catch: fishref.NewSeries(2023, []float64{900, 1000, 1100}),
		Index: fishref.NewSeries(2020, []float64{100, 110, 121, 133.1, 146.4, 161.1}),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", math.Round(advice.Catch/10)*10)
	// Output: 1100
}

// The index has fallen to a tenth. The limit holds the cut to 80%, and the safeguard
// then halves what is left.
func ExampleOneOverTwo() {
	advice, err := dls.OneOverTwo{Trigger: 10}.Apply(dls.History{
		Index:      fishref.NewSeries(2023, []float64{40, 60, 5}),
		LastAdvice: fishref.Defined(1000),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", advice.Catch)
	// Output: 100
}

// Mean length is half way from the limit to the target.
func ExampleLengthRule() {
	advice, err := dls.LengthRule{ReferenceCatch: 1000, Limit: 36, Target: 42}.Apply(dls.History{
		MeanLength: fishref.NewSeries(2021, []float64{41, 40, 39, 38, 37}),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", advice.Catch)
	// Output: 750
}

// The stock was at MSY in its first three years, and is now at half of that level.
func ExampleLeafRule() {
	rule := dls.LeafRule{MSYYears: fishref.Range{First: 2020, Last: 2022}}
	advice, err := rule.Apply(dls.History{
		Catch: fishref.NewSeries(2020, []float64{1000, 1000, 1000, 1400, 1300}),
		Index: fishref.NewSeries(2020, []float64{100, 100, 100, 80, 50}),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", advice.Catch)
	fmt.Println(advice.Components[2].Meaning)
	// Output:
	// 189
	// the share of it that the leaf allows, in the cautious zone
}
