package dynamics

import (
	"math"

	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/perrecruit"
)

// YearOf joins one schedule's biology to another's fishery. They must have the
// same ages.
func YearOf(biology, fishery perrecruit.Schedule) (cohort.Year, error) {
	s := biology
	s.FBeforeSpawning = fishery.FBeforeSpawning
	s.Landings.Selectivity = fishery.Landings.Selectivity
	s.Discards.Selectivity = fishery.Discards.Selectivity
	s.Bycatch.Selectivity = fishery.Bycatch.Selectivity
	selectivity, err := s.Selectivity()
	if err != nil {
		return cohort.Year{}, err
	}

	year := cohort.Year{Ages: make([]cohort.Age, len(s.M)), PlusGroup: s.PlusGroup}
	for a := range year.Ages {
		survivalToSpawning := math.Exp(-s.M[a] * atAge(s.MBeforeSpawning, a))
		landedWeight, caughtWeight := weightsPerFishCaught(&s, a)
		age := cohort.Age{
			Selectivity:    selectivity[a],
			M:              max(s.M[a], cohort.LeastM),
			SpawningWeight: s.StockWeight[a] * s.Maturity[a] * survivalToSpawning,
			EarlySelection: selectivity[a] * atAge(s.FBeforeSpawning, a),
			LandedWeight:   landedWeight,
			CaughtWeight:   caughtWeight,
		}
		if age.EarlySelection > 0 && age.SpawningWeight > 0 {
			year.EarlyFishing = true
		}
		year.Ages[a] = age
	}
	return year, nil
}

// weightsPerFishCaught returns the weight that is landed, and the whole weight,
// for each fish of an age that is caught. The fleets share the fish in proportion
// to their selectivity.
func weightsPerFishCaught(s *perrecruit.Schedule, a int) (landed, caught float64) {
	landings := atAge(s.Landings.Selectivity, a)
	discards := atAge(s.Discards.Selectivity, a)
	bycatch := atAge(s.Bycatch.Selectivity, a)
	total := landings + discards + bycatch
	if total == 0 {
		return 0, 0
	}
	landed = landings / total * atAge(s.Landings.Weight, a)
	notLanded := (discards*atAge(s.Discards.Weight, a) + bycatch*atAge(s.Bycatch.Weight, a)) / total
	return landed, landed + notLanded
}

// atAge reads a vector that a schedule may leave out, and which is then zero.
func atAge(values []float64, a int) float64 {
	if len(values) == 0 {
		return 0
	}
	return values[a]
}
