package srr_test

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func ExampleFitExtended() {
	fit, err := srr.FitExtended(sample.CodPairs(), srr.RickerModel{}, srr.ExtendedOptions{AR1: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("rho %.2f, marginal sigma %.2f\n", fit.Rho, fit.Sigma)
	// Output: rho -0.16, marginal sigma 0.52
}

func ExampleRegimeTest() {
	model := srr.ExtendedModel{
		Model:   srr.RickerModel{},
		Options: srr.ExtendedOptions{Regimes: srr.Regimes{Search: true}},
	}
	options := srr.RegimeTestOptions{Replicates: 49, Seed: 1}
	shift, err := srr.RegimeTest(context.Background(), sample.CodPairs(), model, options)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("last regime %s, p = %.2f\n", shift.Regimes[1].Years, shift.PValue)
	// Output: last regime 1986-1999, p = 0.34
}

func ExampleMCMC_priors() {
	priors := srr.Priors{Slope: distuv.LogNormal{Mu: math.Log(2), Sigma: 0.1}}
	options := srr.MCMCOptions{Replicates: 200, Thin: 2, Priors: priors, Seed: 1}
	posterior, err := srr.MCMC(context.Background(), sample.CodPairs(), srr.RickerModel{}, options)
	if err != nil {
		fmt.Println(err)
		return
	}
	a := posterior.Parameters[0]
	fmt.Printf("%s %.1f\n", a.Name, a.Distribution.Median)
	// Output: a 2.3
}
