package stock

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/perrecruit"
)

// fisheryOfTables returns the mean schedule of a stock with one set of tables, as a fishery.
func fisheryOfTables(
	s *assessed.Stock, moved map[int]int, years fisheryYears, o FisheryOptions,
) (perrecruit.Fishery, fishref.Notes, error) {
	settings := ScheduleOptions{Years: years.biology, Fill: o.Fill, Yield: o.Yield}
	biology, notes, err := schedulesOf(s, moved, settings)
	if err != nil {
		return perrecruit.Fishery{}, nil, err
	}
	settings.Years = years.selectivity
	selectivity, more, err := schedulesOf(s, moved, settings)
	if err != nil {
		return perrecruit.Fishery{}, nil, err
	}
	mean, err := perrecruit.Average(biology, selectivity)
	if err != nil {
		return perrecruit.Fishery{}, nil, err
	}

	if years.isOwnBiology {
		mean.Maturity = maturityOfMeanOutput(biology, mean.StockWeight)
	}

	f := perrecruit.Fishery{
		FirstAge:  mean.FirstAge,
		PlusGroup: mean.PlusGroup,
		Fbar:      mean.Fbar,
		Yield:     mean.Yield,
		Sexes: []perrecruit.Sex{{
			Name:            perrecruit.BothSexes,
			Share:           1,
			M:               mean.M,
			Maturity:        mean.Maturity,
			StockWeight:     mean.StockWeight,
			FBeforeSpawning: mean.FBeforeSpawning,
			MBeforeSpawning: mean.MBeforeSpawning,
		}},
	}

	// The mean schedule is at an F of 1, and a fleet that is held fixed needs its true F.
	var level float64
	for _, year := range selectivity {
		level += meanF(year) / float64(len(selectivity))
	}
	addFleet := func(name string, c perrecruit.Capture) {
		floats.Scale(level, c.Selectivity)
		f.Fleets = append(f.Fleets, perrecruit.FishingFleet{Name: name, BySex: []perrecruit.Capture{c}})
	}
	addFleet(directedFleet, captureOf(mean.Landings, mean.Discards))
	if slices.Max(mean.Bycatch.Selectivity) > 0 {
		noLandings := perrecruit.Fleet{Selectivity: make([]float64, len(mean.M))}
		addFleet(bycatchFleet, captureOf(noLandings, mean.Bycatch))
	}
	return f, notes.Merge(more), nil
}

// maturityOfMeanOutput returns the maturity that gives the years' mean spawning output at a
// mean weight. Assessment models average that product, and not its two factors.
func maturityOfMeanOutput(years []perrecruit.Schedule, weight []float64) []float64 {
	maturity := make([]float64, len(weight))
	for i, w := range weight {
		var output float64
		for _, year := range years {
			output += year.Maturity[i] * year.StockWeight[i] / float64(len(years))
		}
		maturity[i] = min(output/cmp.Or(w, 1), 1)
	}
	return maturity
}

// meanF returns the Fbar of a year's schedule, whose selectivities are its F at age.
func meanF(s perrecruit.Schedule) float64 {
	var sum float64
	for i := s.Fbar.First - s.FirstAge; i <= s.Fbar.Last-s.FirstAge; i++ {
		sum += s.Landings.Selectivity[i] + s.Discards.Selectivity[i] + s.Bycatch.Selectivity[i]
	}
	return sum / float64(s.Fbar.Len())
}
