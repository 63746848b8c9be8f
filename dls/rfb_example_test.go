package dls_test

import (
	"fmt"
	"log"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
)

// The index is up by a tenth, and the mean length is a tenth above its reference. The
// multiplier for a slow-growing stock is 0.95.
func ExampleRFB() {
	advice, err := dls.RFB{Lref: 40, K: 0.15, Trigger: 70}.Apply(dls.History{
		Index:      fishref.NewSeries(2020, []float64{100, 100, 100, 110, 110}),
		MeanLength: fishref.NewSeries(2024, []float64{44}),
		LastAdvice: fishref.Defined(2000),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", advice.Catch)
	// Output: 2299
}
