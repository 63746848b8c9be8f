package simulated

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/stock"
)

// Haddock is an assessment of a stock whose growth slows, and whose fishery turns to
// older fish from 2003.
func Haddock() (cli.Sample, error) {
	return cli.Sample{Stock: haddock(haddockM, 1), BiomassUnit: "tonnes", RecruitUnit: "thousands"}, nil
}

// Haddocks are so many assessments of it, which disagree on M and on the level of F.
func Haddocks(count int, seed uint64) []cli.Sample {
	const spread = 0.15 // on the log scale
	random := rand.New(rand.NewPCG(seed, 0))
	samples := make([]cli.Sample, count)
	for i := range samples {
		m := haddockM * math.Exp(spread*random.NormFloat64())
		effort := math.Exp(spread * random.NormFloat64())
		samples[i].Stock = haddock(m, effort)
		samples[i].Stock.Name = fmt.Sprint("draw ", i+1)
	}
	return samples
}

const (
	haddockM    = 0.2
	haddockAges = 10
)

// haddock runs the stock forward under an M and a multiple of its F.
func haddock(m, effort float64) stock.Stock {
	s := stock.Stock{Name: "Simulated haddock", Fbar: fishref.Range{First: 4, Last: 7}, PlusGroup: true}
	s.M = haddockTable(func(_, _ float64) float64 { return m })
	s.Maturity = haddockTable(func(age, _ float64) float64 {
		const ageAtMaturity = 3
		return logistic(age - ageAtMaturity)
	})
	s.StockWeight = haddockTable(func(age, time float64) float64 {
		const greatest, k, slowing = 3, 0.3, 0.08
		return greatest * math.Pow(1-math.Exp(-(k-slowing*time)*age), 3)
	})
	s.F = haddockTable(func(age, time float64) float64 {
		// F rises and falls once, and half-way the age at selection goes up by one.
		const least, rise, ageAtSelection = 0.15, 0.3, 2
		f := least + rise*math.Sin(math.Pi*time)
		return effort * f * logistic(age-ageAtSelection-math.Round(time))
	})
	s.Landings.F = haddockTable(func(_, _ float64) float64 { return 0 })
	s.Discards.F = haddockTable(func(_, _ float64) float64 { return 0 })
	for y, row := range s.F.Values {
		const discardedAges = 2
		copy(s.Discards.F.Values[y], row[:discardedAges])
		copy(s.Landings.F.Values[y][discardedAges:], row[discardedAges:])
	}
	s.Landings.Weight = s.StockWeight
	s.Discards.Weight = s.StockWeight
	s.FBeforeSpawning = haddockTable(func(_, _ float64) float64 { return 0 })
	s.MBeforeSpawning = s.FBeforeSpawning
	s.N = haddockNumbers(s)
	return s
}

// haddockTable fills a table from the age, and the time from 0 in the first year to 1 in the last.
func haddockTable(cell func(age, time float64) float64) stock.Table {
	t := stock.Table{
		Ages:  fishref.Range{First: 1, Last: haddockAges},
		Years: fishref.Range{First: firstYear, Last: firstYear + years - 1},
	}
	for y := range years {
		row := make([]float64, haddockAges)
		for a := range row {
			row[a] = cell(float64(a+1), float64(y)/(years-1))
		}
		t.Values = append(t.Values, row)
	}
	return t
}

func logistic(ageBeyondHalf float64) float64 {
	const steepness = 2
	return 1 / (1 + math.Exp(-steepness*ageBeyondHalf))
}

// haddockNumbers has Beverton-Holt recruitment, with the same deviations in every assessment.
func haddockNumbers(s stock.Stock) stock.Table {
	const (
		asymptote = 100_000
		halfSSB   = 30_000
		sigma     = 0.25
		settling  = 60 // years like the first, which come before it
	)
	random := rand.New(rand.NewPCG(1, 1))
	numbers := haddockTable(func(_, _ float64) float64 { return 0 })
	n := make([]float64, haddockAges)
	n[0] = asymptote
	for step := -settling; step < years; step++ {
		y := max(step, 0)
		numbers.Values[y] = n
		next := make([]float64, haddockAges)
		var ssb float64
		for a := range n {
			ssb += n[a] * s.Maturity.Values[y][a] * s.StockWeight.Values[y][a]
			next[min(a+1, haddockAges-1)] += n[a] * math.Exp(-s.F.Values[y][a]-s.M.Values[y][a])
		}
		next[0] = asymptote * ssb / (halfSSB + ssb) * math.Exp(sigma*random.NormFloat64())
		n = next
	}
	return numbers
}
