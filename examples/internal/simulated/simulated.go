// Package simulated makes up the data that no publication lets the examples
// ship. Its stocks say so in their names.
package simulated

import (
	"context"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// Both stocks are fished from 1981 to 2024.
const (
	firstYear = 1981
	years     = 44
)

// Flatfish has a catch, an index and mean lengths, from a stock that was fished
// down and then let up on. Its Linf is 50 cm.
func Flatfish() (cli.Sample, error) {
	life, err := lifehistory.Build(lifehistory.Traits{Linf: 50, K: 0.18, Steepness: 0.6, B0: 20_000})
	if err != nil {
		return cli.Sample{}, err
	}
	const sigma, rho = 0.3, 0
	model, err := life.Model(sigma, rho)
	if err != nil {
		return cli.Sample{}, err
	}
	history := wave{lowest: 0.02, rise: 0.36, yearsPerRadian: 11}
	data, err := observe(model, history, hcr.Sampling{
		IndexSD:     0.12,
		LengthAtAge: life.LengthAtAge,
		Survey:      risk.Survey{Catchability: life.Schedule.Landings.Selectivity},
	})
	if err != nil {
		return cli.Sample{}, err
	}

	s := data.Stock()
	s.Columns = []stock.Column{{Name: "mean_length", Series: data.MeanLength}}
	// An index has units of its own.
	const tonnesPerUnit = 1000
	for i := range s.Summary.Index.Values {
		s.Summary.Index.Values[i] /= tonnesPerUnit
	}
	return sampleOf("Simulated flatfish", s), nil
}

// Roundfish has catch and a survey at age, but no assessment.
func Roundfish() (cli.Sample, error) {
	life, err := lifehistory.Build(lifehistory.Traits{Linf: 100, K: 0.2, M: 0.2, A50: 4, PlusAge: 10})
	if err != nil {
		return cli.Sample{}, err
	}
	curve := srr.HockeyStick{Slope: 0.8, Breakpoint: 110_000}
	model := risk.Model{
		Biology:     []perrecruit.Schedule{life.Schedule},
		Recruitment: []srr.Draw{{Curve: curve, Sigma: 0.4}},
	}
	history := wave{lowest: 0.15, rise: 0.58, yearsPerRadian: 13}
	data, err := observe(model, history, hcr.Sampling{
		SurveyAtAgeSD: 0.3,
		IndexSD:       0.1,
		CatchAtAgeSD:  0.1,
		Survey:        risk.Survey{Timing: 0.5},
	})
	if err != nil {
		return cli.Sample{}, err
	}

	s := data.Stock()
	s.Summary.Index = fishref.Series{}
	return sampleOf("Simulated roundfish", s), nil
}

// A wave is a history in which F rises from its lowest and falls again, as a squared sine.
type wave struct{ lowest, rise, yearsPerRadian float64 }

func (w wave) path() []float64 {
	f := make([]float64, years)
	for year := range f {
		f[year] = w.lowest + w.rise*math.Pow(math.Sin(float64(year)/w.yearsPerRadian), 2)
	}
	return f
}

// observe fishes a stock once from equilibrium, and returns what its sampling saw.
func observe(model risk.Model, history wave, sampling hcr.Sampling) (hcr.Observations, error) {
	f := history.path()
	start, err := risk.EquilibriumStart(model, f[0])
	if err != nil {
		return hcr.Observations{}, err
	}
	start.Year = firstYear

	// The loop needs a rule, but F is fixed in every year, before its advice and after.
	const yearsBeforeAdvice = 2
	unheeded := hcr.Procedure{Rule: hcr.ConstantF{}}
	e, err := hcr.Evaluate(context.Background(), model, start, unheeded, hcr.Options{
		History:    f[:yearsBeforeAdvice],
		FixedF:     f[yearsBeforeAdvice:],
		Sampling:   sampling,
		Replicates: 1,
		KeepRuns:   true,
		Seed:       3,
	})
	if err != nil {
		return hcr.Observations{}, err
	}
	return e.Runs[0].Data, nil
}

func sampleOf(name string, s stock.Stock) cli.Sample {
	s.Name = name
	return cli.Sample{Stock: s, BiomassUnit: "tonnes", RecruitUnit: "thousands"}
}
