package diagnostic_test

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/diagnostic"
	"github.com/fishref/fishref/stock/xsa"
)

// quick is precise enough for a spread.
var quick = xsa.Options{Tolerance: 1e-3}

// surveyed returns the toy stock up to 1995, with lognormal errors in its survey.
func surveyed(sd float64) stock.Stock {
	s := toy.Assessed().Until(1995)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, row := range s.Surveys[0].Index.Values {
		for a := range row {
			row[a] *= math.Exp(sd * rng.NormFloat64())
		}
	}
	return s
}

// drifting is surveyed with a catchability that rises by so much a year from 1985.
func drifting(rate float64) stock.Stock {
	s := surveyed(0.15)
	index := s.Surveys[0].Index
	for y, row := range index.Values {
		for a := range row {
			row[a] *= math.Exp(rate * float64(max(0, index.Years.First+y-1985)))
		}
	}
	return s
}

// truthOf returns a stock's own N and F.
func truthOf(s stock.Stock) diagnostic.Fit {
	return diagnostic.Fit{Name: "toy", N: s.N, F: s.F}
}

type methodFunc func(stock.Stock) (diagnostic.Fit, error)

func (f methodFunc) Fit(_ context.Context, data stock.Stock) (diagnostic.Fit, error) { return f(data) }
