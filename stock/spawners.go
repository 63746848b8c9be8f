package stock

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/perrecruit"
)

// YearlySpawners is [Stock.Yearly] for dynamic B0. Where SSB counts one of two sexes, it
// has that sex's numbers, biology and F. The joined tables hold the sex ratio that
// fishing left, which an unfished stock would not have.
func (s Stock) YearlySpawners(o ScheduleOptions) ([]perrecruit.Year, fishref.Notes, error) {
	years, notes, err := s.Yearly(o)
	if err != nil || len(s.Sexes) < 2 {
		return years, notes, err
	}
	var spawning []Sex
	for _, sex := range s.Sexes {
		if _, spawns := atage.Table(sex.Maturity).LastPositiveYear(); spawns {
			spawning = append(spawning, sex)
		}
	}
	if len(spawning) == 1 {
		if own, isWhole := spawning[0].within(years); isWhole {
			return own, notes.With(fishref.NoteAssumed, "dynamic B0 follows the %s fish, which alone count in SSB",
				spawning[0].Name), nil
		}
	}
	return years, notes.With(fishref.NoteAssumed,
		"dynamic B0 follows the sexes joined, and so keeps the sex ratio that fishing left"), nil
}

// within returns the sex's own part of the joined years, unless its tables have a gap.
func (sex Sex) within(joined []perrecruit.Year) (years []perrecruit.Year, isWhole bool) {
	isWhole = true
	for _, y := range joined {
		s := y.Schedule.Clone()
		row := func(t Table) []float64 {
			values := make([]float64, len(s.M))
			for i := range values {
				values[i] = atage.Table(t).Cell(s.FirstAge+i, y.Year)
				isWhole = isWhole && !math.IsNaN(values[i])
			}
			return values
		}
		s.M = row(sex.M)
		s.StockWeight = row(sex.StockWeight)
		s.Maturity = row(sex.Maturity)
		if s.FirstAge == 0 {
			s.Maturity[0] = 0 // as in the joined schedule
		}

		// All of the sex's F stands as landings, since only its total counts.
		s.Discards = perrecruit.Fleet{}
		s.Bycatch = perrecruit.Fleet{}
		clear(s.Landings.Selectivity)
		for _, fleet := range sex.Fleets {
			for _, part := range []Table{fleet.Landings.F, fleet.Discards.F} {
				if part.IsZero() {
					continue
				}
				for i, f := range row(part) {
					s.Landings.Selectivity[i] += f
				}
			}
		}
		years = append(years, perrecruit.Year{Year: y.Year, Schedule: s, N: row(sex.N)})
	}
	return years, isWhole && len(sex.Fleets) > 0
}
