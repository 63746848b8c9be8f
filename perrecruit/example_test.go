package perrecruit_test

import (
	"fmt"
	"log"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
)

func Example() {
	s := perrecruit.Schedule{
		FirstAge:    1,
		PlusGroup:   true,
		Fbar:        fishref.Range{First: 1, Last: 3},
		M:           []float64{0.2, 0.2, 0.2},
		Maturity:    []float64{0, 1, 1},
		StockWeight: []float64{1, 2, 3},
		Landings:    perrecruit.Fleet{Selectivity: []float64{1, 1, 1}, Weight: []float64{1, 2, 3}},
	}
	p, err := s.At(0.3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("YPR %.4f, SPR %.4f\n", p.YPR, p.SPR)

	fmax, err := perrecruit.Fmax(s)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Fmax %.6f\n", fmax)
	// Output:
	// YPR 1.1846, SPR 4.0180
	// Fmax 0.502558
}

func ExampleFishery() {
	catch := []perrecruit.Capture{{Selectivity: []float64{1, 1, 1}, LandedWeight: []float64{1, 2, 3}}}
	m := []float64{0.2, 0.2, 0.2}
	f := perrecruit.Fishery{
		FirstAge:  1,
		PlusGroup: true,
		FBasis:    perrecruit.ApicalF,
		Spawning:  perrecruit.Eggs,
		Sexes: []perrecruit.Sex{
			{Name: perrecruit.Females, M: m, Maturity: []float64{0, 1, 1}, Fecundity: []float64{0, 200, 300}},
			{Name: perrecruit.Males, M: m},
		},
		Fleets: []perrecruit.FishingFleet{
			{Name: "trawl", BySex: catch},
			{Name: "shrimp", BySex: catch, FixedF: fishref.Defined(0.1)},
		},
	}
	p, err := f.AtPercentSPR(40)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("F40%% %.4f leaves %.1f eggs per recruit\n", p.F, p.SPR)
	// Output: F40% 0.1199 leaves 254.6 eggs per recruit
}
