package ices_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/stock/sample"
)

func ExampleDerive() {
	r, err := ices.Derive(context.Background(), sample.Cod(), ices.Options{Blim: 70})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Bpa %.1f\n", r.Bpa.Value.Or(0))
	if fmsy, ok := r.Fmsy.Value.Get(); ok {
		fmt.Printf("Fmsy is about %.1f\n", fmsy)
	}
	// Output:
	// Bpa 97.3
	// Fmsy is about 0.2
}
