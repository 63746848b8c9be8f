package length_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/stock"
)

// catchAtLength has one year's fish in 5 cm classes, from 15 cm up.
func catchAtLength() length.Data {
	data, err := length.Classify([]stock.LengthFrequency{{
		Year:    2024,
		Lengths: []float64{15, 20, 25, 30, 35, 40, 45, 50},
		Numbers: []float64{8, 110, 340, 290, 160, 70, 20, 2},
	}}, length.ClassOptions{Label: length.LowerEdge})
	if err != nil {
		log.Fatal(err)
	}
	return data
}

func ExampleClassify() {
	// These fish were measured to the millimetre below, and are put in 5 cm bins.
	fish, err := length.Tally(2024, []float64{212, 248, 250, 263, 299, 304})
	if err != nil {
		log.Fatal(err)
	}
	o := length.ClassOptions{Label: length.LowerEdge, Scale: 0.1, BinWidth: 5}
	data, err := length.Classify([]stock.LengthFrequency{fish}, o)
	if err != nil {
		log.Fatal(err)
	}
	for i, class := range data.Classes {
		fmt.Printf("%g to %g cm: %g\n", class.Lower, class.Upper, data.Samples[0].Numbers[i])
	}
	// Output:
	// 20 to 25 cm: 2
	// 25 to 30 cm: 3
	// 30 to 35 cm: 1
}

func ExampleIndicators() {
	r, err := length.Indicators(catchAtLength(), length.IndicatorOptions{Linf: 55, Lmat: 29})
	if err != nil {
		log.Fatal(err)
	}
	y := r.Years[0]
	fmt.Printf("Lc %.1f, Lmean %.1f, LF=M %.1f\n", y.Lc, y.Lmean, y.Lref)
	fmt.Println("F is below M:", y.LmeanOverLref.Good)
	// Output:
	// Lc 27.5, Lmean 32.7, LF=M 34.4
	// F is below M: false
}

func ExampleZ() {
	r, err := length.Z(catchAtLength(), length.ZOptions{Linf: 55, K: 0.2, Lc: 30})
	if err != nil {
		log.Fatal(err)
	}
	y := r.Years[0]
	fmt.Printf("mean length %.1f, Z %.2f\n", y.MeanLength.Or(0), y.Z.Value.Or(0))
	// Output: mean length 35.9, Z 0.65
}

func ExampleZFromMean() {
	z, err := length.ZFromMean(35, length.ZOptions{Linf: 55, K: 0.2, Lc: 30})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", z)
	// Output: 0.80
}

func ExampleLBSPR() {
	r, err := length.LBSPR(context.Background(), catchAtLength(), length.LBSPROptions{Linf: 55, Lmat: 29})
	if err != nil {
		log.Fatal(err)
	}
	spr := r.Years[0].SPR
	fmt.Printf("SPR %.2f (%.2f to %.2f)\n", spr.Value.Or(0), spr.Interval.Lower.Or(0), spr.Interval.Upper.Or(0))
	// Output: SPR 0.20 (0.17 to 0.23)
}

func ExampleEquilibrium() {
	fishing := length.Fishing{SL50: 50, SL95: 65, FOverM: 1}
	life := length.LBSPROptions{Linf: 100, Lmat: 66, Lmat95: 70}
	r, err := length.Equilibrium([]float64{0, 66, 120}, fishing, life)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("SPR %.2f, with %.0f%% of the catch below Lmat\n", r.SPR, 100*r.Shares[0])
	// Output: SPR 0.23, with 69% of the catch below Lmat
}

func ExampleLc() {
	data := catchAtLength()
	lc, err := length.Lc(data, fishref.Range{First: 2020, Last: 2024})
	if err != nil {
		log.Fatal(err)
	}
	mean, err := length.MeanLength(data, lc)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Lc %.1f, mean length %.1f\n", lc, mean.Values[0])
	// Output: Lc 27.5, mean length 32.7
}
