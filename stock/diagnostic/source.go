package diagnostic

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

// Noise is the sampling error that the catch or one survey was given.
type Noise struct {
	// Name is "catch", or that of the survey.
	Name string `json:"name"`
	// SD is the standard deviation of the log errors at each of the Ages. With AgedFish it has
	// one value, which is that of each year's total.
	Ages fishref.Range `json:"ages"`
	SD   []float64     `json:"sd"`
}

// A source is a table of data that is simulated: the catch, or one survey.
type source struct {
	Noise
	expected stock.Table
	agedFish int
}

// newSource takes the size of the errors from the residuals, unless it is given.
func newSource(name string, observed, expected stock.Table, sd fishref.Value, agedFish int) source {
	s := source{Noise: Noise{Name: name, Ages: expected.Ages}, expected: expected, agedFish: agedFish}
	switch {
	case expected.IsZero():
	case agedFish > 0:
		s.SD = []float64{sd.Or(scatter(residualsOfTotals(observed, expected)))}
	default:
		for age := s.Ages.First; age <= s.Ages.Last; age++ {
			s.SD = append(s.SD, sd.Or(scatter(logRatios(observed, expected, age))))
		}
	}
	return s
}

// scatter is the root mean square of residuals about their mean. An offset is not noise.
func scatter(residuals []float64) float64 {
	if len(residuals) == 0 {
		return 0
	}
	mean := stats.Mean(residuals)
	return rootMeanSquare(stats.Map(residuals, func(x float64) float64 { return x - mean }))
}

func rootMeanSquare(xs []float64) float64 {
	if len(xs) == 0 {
		return 0
	}
	return math.Sqrt(floats.Dot(xs, xs) / float64(len(xs)))
}

// residualsOfTotals returns the log ratios of two tables' sums over the ages that are expected.
func residualsOfTotals(observed, expected stock.Table) []float64 {
	var residuals []float64
	for y, row := range expected.Values {
		var seen, total float64
		for a, x := range row {
			if !math.IsNaN(x) {
				seen += observed.Values[y][a]
				total += x
			}
		}
		if seen > 0 && total > 0 {
			residuals = append(residuals, math.Log(seen)-math.Log(total))
		}
	}
	return residuals
}

// isExact reports whether the source has no error beyond rounding.
func (s source) isExact() bool {
	const rounding = 1e-9
	return s.agedFish == 0 && floats.Norm(s.SD, 1) < rounding
}

// draw returns one replicate's table.
func (s source) draw(rng *rand.Rand) stock.Table {
	table := s.expected.Within(s.expected.Years)
	for _, row := range table.Values {
		if s.agedFish > 0 {
			s.sampleAges(row, rng)
			continue
		}
		for a := range row {
			row[a] *= math.Exp(s.SD[a] * rng.NormFloat64())
		}
	}
	return table
}

// sampleAges gives a year's total a lognormal error, and shares it out as a multinomial
// sample does. Each age takes a binomial share of the fish that the younger ones leave.
func (s source) sampleAges(row []float64, rng *rand.Rand) {
	olderAndOwn := make([]float64, len(row)+1)
	for a := len(row) - 1; a >= 0; a-- {
		olderAndOwn[a] = olderAndOwn[a+1] + fishref.Defined(row[a]).Or(0)
	}
	total := olderAndOwn[0] * math.Exp(s.SD[0]*rng.NormFloat64())

	left := float64(s.agedFish)
	for a, x := range row {
		if !(x > 0) {
			continue
		}
		count := left
		if share := x / olderAndOwn[a]; share < 1 && left > 0 {
			count = distuv.Binomial{N: left, P: share, Src: rng}.Rand()
		}
		left -= count
		row[a] = total * count / float64(s.agedFish)
	}
}

func noiseOf(sources []source) []Noise {
	return stats.Map(sources, func(s source) Noise { return s.Noise })
}
