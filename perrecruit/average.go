package perrecruit

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/check"
)

// CV holds the coefficients of variation of a schedule's vectors at age, as
// fractions. A nil vector is known exactly.
type CV struct {
	M           []float64 `json:"m"`
	Maturity    []float64 `json:"maturity"`
	StockWeight []float64 `json:"stock_weight"`
	Landings    Fleet     `json:"landings"`
	Discards    Fleet     `json:"discards"`
	Bycatch     Fleet     `json:"bycatch"`
}

// Clone returns a copy that shares no memory with the original.
func (cv CV) Clone() CV {
	return CV{
		M:           slices.Clone(cv.M),
		Maturity:    slices.Clone(cv.Maturity),
		StockWeight: slices.Clone(cv.StockWeight),
		Landings:    cv.Landings.clone(),
		Discards:    cv.Discards.clone(),
		Bycatch:     cv.Bycatch.clone(),
	}
}

// Average returns the mean of several years' schedules. M, maturity, weights
// and MBeforeSpawning come from biology. Selectivity, scaled in each year, and
// FBeforeSpawning come from selectivity, or from biology if that is nil. A
// weight of zero is unknown, and is left out of its mean.
func Average(biology, selectivity []Schedule) (Schedule, error) {
	if len(biology) == 0 {
		return Schedule{}, check.Invalid("there are no schedules")
	}
	if len(selectivity) == 0 {
		selectivity = biology
	}
	first := biology[0]
	if err := checkAlike("biology", biology, first); err != nil {
		return Schedule{}, err
	}
	if err := checkAlike("selectivity", selectivity, first); err != nil {
		return Schedule{}, err
	}

	mean := Schedule{FirstAge: first.FirstAge, PlusGroup: first.PlusGroup, Fbar: first.Fbar, Yield: first.Yield}
	for _, s := range biology {
		share := 1 / float64(len(biology))
		addScaled(&mean.M, share, s.M)
		addScaled(&mean.Maturity, share, s.Maturity)
		addScaled(&mean.MBeforeSpawning, share, s.MBeforeSpawning)
	}
	for _, s := range selectivity {
		share := 1 / float64(len(selectivity))
		addScaled(&mean.FBeforeSpawning, share, s.FBeforeSpawning)
		// Each year counts alike, however hard it was fished.
		scale := share / s.meanSelectivity()
		addScaled(&mean.Landings.Selectivity, scale, s.Landings.Selectivity)
		addScaled(&mean.Discards.Selectivity, scale, s.Discards.Selectivity)
		addScaled(&mean.Bycatch.Selectivity, scale, s.Bycatch.Selectivity)
	}
	// Rounding can carry a mean of ones just past 1.
	for _, fractions := range [][]float64{mean.Maturity, mean.MBeforeSpawning, mean.FBeforeSpawning} {
		for i, x := range fractions {
			fractions[i] = min(x, 1)
		}
	}
	mean.StockWeight = meanWeight(biology, func(s Schedule) []float64 { return s.StockWeight })
	mean.Landings.Weight = meanWeight(biology, func(s Schedule) []float64 { return s.Landings.Weight })
	mean.Discards.Weight = meanWeight(biology, func(s Schedule) []float64 { return s.Discards.Weight })
	mean.Bycatch.Weight = meanWeight(biology, func(s Schedule) []float64 { return s.Bycatch.Weight })
	return mean, check.In("the mean schedule", mean.Validate())
}

// checkAlike requires valid schedules that can be averaged with the first.
func checkAlike(kind string, schedules []Schedule, first Schedule) error {
	for i, s := range schedules {
		if err := s.Validate(); err != nil {
			return fmt.Errorf("%s schedule %d: %w", kind, i, err)
		}
		sameAges := s.Ages() == first.Ages() && s.Fbar == first.Fbar && s.PlusGroup == first.PlusGroup
		sameYield := (s.Yield == Catch) == (first.Yield == Catch) // the empty Yield is Landings
		if !sameAges || !sameYield {
			return check.Invalid("%s schedule %d differs from the first in its ages, Fbar ages, plus group or yield",
				kind, i)
		}
	}
	return nil
}

// addScaled adds scale x values to sum, which stays nil until there are values.
func addScaled(sum *[]float64, scale float64, values []float64) {
	if len(values) == 0 {
		return
	}
	if *sum == nil {
		*sum = make([]float64, len(values))
	}
	floats.AddScaled(*sum, scale, values)
}

// meanWeight averages each age over the schedules in which its weight is known.
func meanWeight(schedules []Schedule, weightOf func(Schedule) []float64) []float64 {
	var sum []float64
	known := make([]float64, len(schedules[0].M))
	for _, s := range schedules {
		weights := weightOf(s)
		addScaled(&sum, 1, weights)
		for i, w := range weights {
			if w > 0 {
				known[i]++
			}
		}
	}
	for i := range sum {
		sum[i] /= max(known[i], 1)
	}
	return sum
}
