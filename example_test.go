package fishref_test

import (
	"fmt"
	"math"

	"github.com/fishref/fishref"
)

func ExampleValue() {
	fmax := fishref.Undefined("yield per recruit has no peak")
	fmt.Println(fmax)
	fmt.Println(fishref.Defined(0.25).Get())
	// Output:
	// undefined (yield per recruit has no peak)
	// 0.25 true
}

func ExampleNewSeries() {
	index := fishref.NewSeries(2019, []float64{4, math.NaN(), 6})
	fmt.Println(index.Years)
	fmt.Println(index.At(2021))
	// Output:
	// [2019 2021]
	// 6 true
}

func ExampleValue_Float64() {
	for _, fmax := range []fishref.Value{fishref.Defined(0.3124), fishref.Undefined("yield has no peak")} {
		f, err := fmax.Float64()
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Printf("%.2f\n", f)
	}
	// Output:
	// 0.31
	// undefined: yield has no peak
}
