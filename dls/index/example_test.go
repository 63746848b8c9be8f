package index_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
)

func ExampleFitARIMA() {
	noSurvey := math.NaN()
	survey := fishref.NewSeries(2005, []float64{
		12.1, 8.4, 14.0, 9.9, 11.6, 6.8, 9.2, 5.1, 7.7, 4.0,
		5.9, 3.1, 4.8, 2.6, 4.4, noSurvey, 3.0, 5.2, 2.9, 3.3,
	})
	r, err := index.FitARIMA(context.Background(), survey, index.ARIMAOptions{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	last := r.Years[len(r.Years)-1]
	fmt.Printf("theta %.2f, reference point %.2f\n", r.Theta, r.ReferencePoint)
	fmt.Printf("the chance that %d is below it is %.1f\n", last.Year, last.ChanceBelow)
	// Output:
	// theta 0.54, reference point 3.77
	// the chance that 2024 is below it is 0.7
}

func ExampleDeltaMean() {
	d, err := index.DeltaMean([]float64{0, 0, 1.5, 0, 32, 4, 0, 0, 7, 0.8})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.2f, standard error %.2f\n", d.Mean, d.SE.Or(0))
	// Output:
	// mean 4.19, standard error 2.69
}

// The second survey towed more in the rich area, which hides a decline.
func ExampleFitGLM() {
	tows := index.Tows{
		Years:      []int{1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2},
		CatchRates: []float64{0, 2, 3, 2.5, 0, 24, 0, 1.2, 0, 11, 14, 12},
		Factors: []index.Factor{{
			Name:   "area",
			Levels: []string{"A", "A", "A", "A", "B", "B", "A", "A", "B", "B", "B", "B"},
		}},
	}
	r, err := index.FitGLM(context.Background(), tows, index.GLMOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, y := range r.Years {
		fmt.Printf("year %d: plain mean %.1f, index %.1f\n", y.Year, y.Nominal, y.Index.Or(0))
	}
	// Output:
	// year 1: plain mean 5.2, index 5.2
	// year 2: plain mean 6.4, index 2.6
}

func ExampleFitCatchSurvey() {
	r, err := index.FitCatchSurvey(index.CatchSurveyData{
		Catch:            fishref.NewSeries(2018, []float64{410, 520, 480, 300, 350, 440}),
		RecruitIndex:     fishref.NewSeries(2018, []float64{7.9, 9.6, 4.7, 6.3, 8.8, 7.0, 5.5}),
		PostRecruitIndex: fishref.NewSeries(2018, []float64{5.2, 6.9, 7.4, 5.1, 6.2, 8.4, 7.3}),
	}, index.CatchSurveyOptions{M: 0.3})
	if err != nil {
		log.Fatal(err)
	}
	y := r.Years[5]
	fmt.Printf("q %.4f; in %d, abundance %.0f and F %.2f\n", r.Q, y.Year, y.Abundance.Or(0), y.F.Or(0))
	// Output:
	// q 0.0095; in 2023, abundance 1575 and F 0.39
}
