package srr_test

import (
	"context"
	"fmt"
	"math"

	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func ExampleFitHockeyStick() {
	fit, err := srr.FitHockeyStick(sample.CodPairs())
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("breakpoint %.0f, slope %.2f\n", fit.Curve.Breakpoint, fit.Curve.Slope)
	// Output: breakpoint 159349, slope 2.62
}

func ExampleAnalyseChangePoint() {
	options := srr.ChangePointOptions{Seed: 1}
	analysis, err := srr.AnalyseChangePoint(context.Background(), sample.HakePairs(), options)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("F = %.2f\n", analysis.ANOVA.FStatistic)
	fmt.Println("upper limit:", analysis.Breakpoint.Interval.Upper)
	// Output:
	// F = 4.02
	// upper limit: undefined (the likelihood does not fall far enough within the observed SSB)
}

// squareRoot is the curve R = A sqrt(S), and its own Model.
type squareRoot struct{ A float64 }

func (c squareRoot) Recruitment(ssb float64) float64 { return c.A * math.Sqrt(ssb) }

func (squareRoot) Fit(d srr.Data) (srr.Fit[srr.Curve], error) {
	// Under lognormal errors, the best log A is the mean of log(R / sqrt(S)).
	var logA float64
	for i, ssb := range d.SSB {
		logA += math.Log(d.Recruits[i]/math.Sqrt(ssb)) / float64(d.Len())
	}
	curve := squareRoot{A: math.Exp(logA)}
	const parameters = 1
	return srr.Evaluate[srr.Curve](d, "square root", curve, parameters)
}

// A model of your own competes with the others in each resample.
func ExampleModel() {
	pairs := srr.Data{
		SSB:      []float64{1, 4, 9, 16, 25, 36},
		Recruits: []float64{2, 4, 6, 8, 10, 12},
	}
	models := []srr.Model{squareRoot{}, srr.RickerModel{}}
	ensemble, err := srr.Bootstrap(context.Background(), pairs, models, srr.BootstrapOptions{Seed: 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(ensemble.Shares)
	// Output: [{square root 1} {ricker 0}]
}
