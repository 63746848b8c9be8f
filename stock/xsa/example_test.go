package xsa_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref/stock"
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

func ExampleBootstrap() {
	s := simulation{years: 25, surveySD: 0.3}.withBiology()
	r, err := xsa.Bootstrap(context.Background(), s, xsa.BootstrapOptions{Replicates: 50, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	last := r.F[len(r.F)-1]
	fmt.Printf("F in %d: %.2f (%.2f to %.2f)\n", last.Year, last.Estimate, last.Replicates.P05, last.Replicates.P95)

	// risk.Start(survivors) starts a projection from the replicates.
	survivors, _, err := r.Reference.Stock.DrawnSurvivors(stock.DrawOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(survivors.NumberDraws), "draws of the numbers in", survivors.Year)
	// Output:
	// F in 1985: 0.36 (0.32 to 0.40)
	// 50 draws of the numbers in 1986
}
