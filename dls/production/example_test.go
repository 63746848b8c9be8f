package production_test

import (
	"context"
	"fmt"

	"github.com/fishref/fishref/dls/production"
)

func ExampleFit() {
	data := fished(schaefer, 1000, 0, 1) // exact data from r = 0.4 and K = 1000
	fit, err := production.Fit(context.Background(), data, production.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("r %.2f, K %.0f, MSY %.0f\n", fit.R, fit.K, fit.MSY)
	// Output: r 0.40, K 1000, MSY 100
}
