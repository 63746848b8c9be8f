package main

import (
	"cmp"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/stock"
)

// The life history of the simulated stock, in centimetres.
const (
	simulatedLinf = 50
	simulatedLmat = 27
	simulatedK    = 0.18
)

// describeSimulated fills in what the flags leave out.
func (o *settings) describeSimulated() {
	o.indicators.Linf = cmp.Or(o.indicators.Linf, simulatedLinf)
	o.indicators.Lmat = cmp.Or(o.indicators.Lmat, simulatedLmat)
	o.z.K = cmp.Or(o.z.K, simulatedK)
}

// simulated has six years of lengths in 2 cm classes, each from a stock in balance, as fishing eases.
func simulated() (cli.Sample, error) {
	const (
		firstYear = 2019
		measured  = 1500
	)
	edges := floats.Span(make([]float64, 31), 0, 60)
	midpoints := floats.Span(make([]float64, 30), 1, 59)
	life := length.LBSPROptions{Linf: simulatedLinf, Lmat: simulatedLmat}
	source := rand.NewPCG(1, 1)

	s := stock.Stock{Name: "Simulated flatfish"}
	for i, fOverM := range []float64{2.5, 2.2, 1.7, 1.2, 0.8, 0.6} {
		catch, err := length.Equilibrium(edges, length.Fishing{SL50: 26, SL95: 31, FOverM: fOverM}, life)
		if err != nil {
			return cli.Sample{}, err
		}
		numbers := make([]float64, len(midpoints))
		class := distuv.NewCategorical(catch.Shares, source)
		for range measured {
			numbers[int(class.Rand())]++
		}
		s.Lengths = append(s.Lengths, stock.LengthFrequency{Year: firstYear + i, Lengths: midpoints, Numbers: numbers})
	}
	return cli.Sample{Stock: s}, nil
}
