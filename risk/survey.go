package risk

import (
	"cmp"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/perrecruit"
)

// A Survey sees numbers at age at a time of the year.
type Survey struct {
	// Catchability is the index per fish, for each age of the schedule.
	Catchability []float64 `json:"catchability"`
	// Timing is the fraction of the year gone.
	Timing float64 `json:"timing"`
}

// Predict returns the index at age, q N exp(-Timing x Z), that the survey should
// find in a year of a forecast; and the index of biomass, which is its sum
// weighted by stock weights.
func (v Survey) Predict(s perrecruit.Schedule, year Outcome) (atAge []float64, biomass float64, err error) {
	selectivity, err := s.Selectivity()
	if err != nil {
		return nil, 0, err
	}
	if err := cmp.Or(
		check.Each("Catchability", v.Catchability, check.NonNegative),
		check.Fraction("Timing", v.Timing),
		check.Each("Numbers", year.Numbers, check.NonNegative),
		check.NonNegative("F", year.F),
	); err != nil {
		return nil, 0, err
	}
	if len(v.Catchability) != len(s.M) || len(year.Numbers) != len(s.M) {
		return nil, 0, check.Invalid("the schedule has %d ages, the catchability %d and the numbers %d",
			len(s.M), len(v.Catchability), len(year.Numbers))
	}

	for a, n := range year.Numbers {
		z := year.F*selectivity[a] + s.M[a]
		index := v.Catchability[a] * n * math.Exp(-v.Timing*z)
		atAge = append(atAge, index)
		biomass += index * s.StockWeight[a]
	}
	return atAge, biomass, nil
}
