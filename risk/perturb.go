package risk

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/perrecruit"
)

// validateCV checks a schedule, and then the CVs of its vectors at age.
func validateCV(s perrecruit.Schedule, cv perrecruit.CV) error {
	if err := s.Validate(); err != nil {
		return err
	}
	validate := func(name string, cvs []float64) error {
		if len(cvs) > 0 && len(cvs) != len(s.M) {
			return check.Invalid("%s has %d ages, but the schedule has %d", name, len(cvs), len(s.M))
		}
		return check.Each(name, cvs, check.LogSD)
	}
	return cmp.Or(
		validate("CV.M", cv.M),
		validate("CV.Maturity", cv.Maturity),
		validate("CV.StockWeight", cv.StockWeight),
		validate("CV.Landings.Selectivity", cv.Landings.Selectivity),
		validate("CV.Landings.Weight", cv.Landings.Weight),
		validate("CV.Discards.Selectivity", cv.Discards.Selectivity),
		validate("CV.Discards.Weight", cv.Discards.Weight),
		validate("CV.Bycatch.Selectivity", cv.Bycatch.Selectivity),
		validate("CV.Bycatch.Weight", cv.Bycatch.Weight),
	)
}

// perturb draws a schedule as PlotMSY does, each age on its own. The order of the
// vectors is part of what a seed means.
func perturb(s perrecruit.Schedule, cv perrecruit.CV, rng *rand.Rand) perrecruit.Schedule {
	s.M = perturbAges(s.M, cv.M, rng, drawM)
	s.Maturity = perturbAges(s.Maturity, cv.Maturity, rng, drawMaturity)
	s.StockWeight = perturbAges(s.StockWeight, cv.StockWeight, rng, drawWeight)
	s.Landings = perturbFleet(s.Landings, cv.Landings, rng)
	s.Discards = perturbFleet(s.Discards, cv.Discards, rng)
	s.Bycatch = perturbFleet(s.Bycatch, cv.Bycatch, rng)
	return s
}

func perturbFleet(fleet, cv perrecruit.Fleet, rng *rand.Rand) perrecruit.Fleet {
	fleet.Selectivity = perturbAges(fleet.Selectivity, cv.Selectivity, rng, drawSelectivity)
	fleet.Weight = perturbAges(fleet.Weight, cv.Weight, rng, drawWeight)
	return fleet
}

// perturbAges returns a copy of a vector, in which draw has varied each value by
// its CV and a standard normal z.
func perturbAges(values, cvs []float64, rng *rand.Rand, draw func(value, cv, z float64) float64) []float64 {
	drawn := slices.Clone(values)
	for a := range min(len(values), len(cvs)) {
		// Every age takes its z, so that a zero at one age shifts no other's.
		z := rng.NormFloat64()
		if cvs[a] > 0 && values[a] > 0 {
			drawn[a] = draw(values[a], cvs[a], z)
		}
	}
	return drawn
}

// leastDrawnM is PlotMSY's own floor on M (ICES 2013, annex 7).
const leastDrawnM = 0.001

// drawM is normal, and cut off at leastDrawnM.
func drawM(m, cv, z float64) float64 { return max(m*(1+cv*z), leastDrawnM) }

// drawSelectivity is normal, and cut off at zero.
func drawSelectivity(selectivity, cv, z float64) float64 { return max(selectivity*(1+cv*z), 0) }

// drawMaturity is normal in its logit, with standard deviation cv / (1 - maturity).
func drawMaturity(maturity, cv, z float64) float64 {
	// At full maturity the source's formula gives 0 or 1 at random, whatever the CV.
	if maturity == 1 {
		return 1
	}
	oddsAgainst := (1 - maturity) / maturity
	return 1 / (1 + oddsAgainst*math.Exp(-cv*z/(1-maturity)))
}

// drawWeight is lognormal, with the weight as its mean.
func drawWeight(weight, cv, z float64) float64 {
	sd := random.LogSD(cv)
	return weight * math.Exp(sd*z-sd*sd/2)
}
