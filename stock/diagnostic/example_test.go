package diagnostic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref/stock/diagnostic"
	"github.com/fishref/fishref/stock/xsa"
)

func ExampleLargeBias() {
	s := drifting(0.15) // the survey's catchability rises by 15% a year
	o := xsa.RetrospectiveOptions{Peels: 3, Replicates: 40, Seed: 1}
	retro, err := xsa.Retrospective(context.Background(), s, o)
	if err != nil {
		log.Fatal(err)
	}
	r, err := diagnostic.LargeBias(retro.Reference.Stock, retro.Peels, diagnostic.LargeBiasOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range r.SSB.Peels {
		fmt.Printf("SSB in %d: then %.0f to %.0f, now %.0f: %s\n", p.Year, p.Lower, p.Upper, p.Reference, p.Verdict)
	}
	// Output:
	// SSB in 1994: then 197 to 264, now 172: too_high
	// SSB in 1993: then 203 to 262, now 129: too_high
	// SSB in 1992: then 194 to 253, now 113: too_high
}

func ExampleSelfTest() {
	s := surveyed(0.3)
	r, err := diagnostic.SelfTest(context.Background(), s, diagnostic.XSA{}, diagnostic.Options{Replicates: 40, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("last SSB: bias %.2f, RMSE %.2f\n", r.SSB.LastBias, r.SSB.LastRMSE)
	// Output: last SSB: bias 0.04, RMSE 0.10
}

// Strong shrinkage holds F near its recent mean, and so misses a change in it.
func ExampleCrossTest() {
	s := surveyed(0.3).Until(1985) // F is rising
	truth := diagnostic.Fit{Name: "the file's", N: s.N, F: s.F}
	for _, se := range []float64{2, 0.1} {
		method := diagnostic.XSA{Options: xsa.Options{ShrinkSE: se}}
		r, err := diagnostic.CrossTest(context.Background(), s, truth, method, diagnostic.Options{Replicates: 40})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("shrinkage SE %g: bias in the last F %.2f\n", se, r.F.LastBias)
	}
	// Output:
	// shrinkage SE 2: bias in the last F -0.07
	// shrinkage SE 0.1: bias in the last F -0.22
}
