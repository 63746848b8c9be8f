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
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// fished runs one history of F from 1981 on, and returns what was observed.
func fished(name string, m risk.Model, f func(year float64) float64, years int, sampling hcr.Sampling) (hcr.Observations, cli.Sample, error) {
	start, err := risk.EquilibriumStart(m, f(0))
	if err != nil {
		return hcr.Observations{}, cli.Sample{}, err
	}
	var path []float64
	for year := range years {
		path = append(path, f(float64(year)))
	}
	start.Year = 1981
	e, err := hcr.Evaluate(context.Background(), m, start, hcr.Procedure{Rule: hcr.ConstantF{}},
		hcr.Options{History: path[:2], FixedF: path[2:], Sampling: sampling, Replicates: 1, KeepRuns: true, Seed: 3})
	if err != nil {
		return hcr.Observations{}, cli.Sample{}, err
	}
	s := e.Runs[0].Data.Stock()
	s.Name = name
	return e.Runs[0].Data, cli.Sample{Stock: s, BiomassUnit: "tonnes", RecruitUnit: "thousands"}, nil
}

// Flatfish has a catch, an index and mean lengths, from a stock that was fished
// down and then let up on. Its Linf is 50 cm.
func Flatfish() (cli.Sample, error) {
	life, err := lifehistory.Build(lifehistory.Traits{Linf: 50, K: 0.18, Steepness: 0.6, B0: 20_000})
	if err != nil {
		return cli.Sample{}, err
	}
	m, err := life.Model(0.3, 0)
	if err != nil {
		return cli.Sample{}, err
	}
	data, s, err := fished("Simulated flatfish", m, func(year float64) float64 { return 0.02 + 0.36*math.Pow(math.Sin(year/11), 2) }, 44,
		hcr.Sampling{IndexSD: 0.12, LengthAtAge: life.LengthAtAge, Survey: risk.Survey{Catchability: life.Schedule.Landings.Selectivity}})
	for i := range s.Stock.Summary.Index.Values {
		s.Stock.Summary.Index.Values[i] /= 1000
	}
	s.Stock.Columns = []stock.Column{{Name: "mean_length", Series: data.MeanLength}}
	return s, err
}

// Roundfish has catch and a survey at age, but no assessment.
func Roundfish() (cli.Sample, error) {
	life, err := lifehistory.Build(lifehistory.Traits{Linf: 100, K: 0.2, M: 0.2, A50: 4, PlusAge: 10})
	if err != nil {
		return cli.Sample{}, err
	}
	m := risk.Model{Recruitment: []srr.Draw{{Curve: srr.HockeyStick{Slope: 0.8, Breakpoint: 110_000}, Sigma: 0.4}}}
	m.Biology = append(m.Biology, life.Schedule)
	_, s, err := fished("Simulated roundfish", m, func(year float64) float64 { return 0.15 + 0.58*math.Pow(math.Sin(year/13), 2) }, 44,
		hcr.Sampling{SurveyAtAgeSD: 0.3, IndexSD: 0.1, CatchAtAgeSD: 0.1, Survey: risk.Survey{Timing: 0.5}})
	s.Stock.Summary.Index = fishref.Series{}
	return s, err
}
