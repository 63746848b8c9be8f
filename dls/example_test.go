package dls_test

import (
	"fmt"
	"log"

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
