package xsa_test

import (
	"fmt"
	"log"

	"github.com/fishref/fishref/stock/xsa"
)

func ExampleFit() {
	s := simulation{years: 25}.stock() // catch numbers, M and two surveys, without error
	r, err := xsa.Fit(s, xsa.Options{PlateauAge: new(5), NoShrinkage: true})
	if err != nil {
		log.Fatal(err)
	}
	estimated, _ := r.Stock.F.At(5, 1985)
	truth, _ := s.F.At(5, 1985)
	fmt.Printf("F at age 5 in 1985: %.3f, truly %.3f\n", estimated, truth)
	// Output: F at age 5 in 1985: 0.394, truly 0.394
}
