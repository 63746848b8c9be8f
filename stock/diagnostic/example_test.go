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
	// SSB in 1994: then 198 to 264, now 172: too_high
	// SSB in 1993: then 203 to 263, now 129: too_high
	// SSB in 1992: then 195 to 254, now 113: too_high
}
