package dls

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Stratum is an area, and the catch at each of its stations.
type Stratum struct {
	Area    float64   `json:"area"`
	Catches []float64 `json:"catches"`
}

func (s Stratum) validate() error {
	return cmp.Or(
		check.Positive("Area", s.Area),
		check.Between("the number of stations", len(s.Catches), 1, math.MaxInt32),
		check.Each("Catches", s.Catches, check.NonNegative),
	)
}

// A SurveyMean is an index and its standard error.
type SurveyMean struct {
	Mean float64 `json:"mean"`
	// SE is undefined if any stratum has only one station.
	SE fishref.Value `json:"se"`
}

// StratifiedMean returns the mean of catch^power over the stations, weighted by
// the strata's areas. A power of 1 is the plain mean; one from 0.5 to 0.75 damps
// rare large hauls (ICES 2013), and leaves the index on that scale.
func StratifiedMean(strata []Stratum, power float64) (SurveyMean, error) {
	const highestPower = 2
	if len(strata) == 0 || !(power > 0 && power <= highestPower) {
		return SurveyMean{}, check.Invalid(
			"there are %d strata and the power is %g; a mean needs a stratum, and a power above 0 and at most %d",
			len(strata), power, highestPower)
	}

	// The survey's total is the sum of area x mean, and the strata are independent.
	var area, total, totalVariance float64
	hasLoneStation := false
	for i, s := range strata {
		if err := s.validate(); err != nil {
			return SurveyMean{}, fmt.Errorf("stratum %d: %w", i, err)
		}
		catches := stats.Map(s.Catches, func(catch float64) float64 { return math.Pow(catch, power) })
		mean, variance := stat.MeanVariance(catches, nil)
		area += s.Area
		total += s.Area * mean
		totalVariance += s.Area * s.Area * variance / float64(len(catches))
		if len(catches) == 1 {
			hasLoneStation = true
		}
	}
	if hasLoneStation {
		return SurveyMean{Mean: total / area, SE: fishref.Undefined("a stratum has only one station")}, nil
	}
	return SurveyMean{Mean: total / area, SE: fishref.Defined(math.Sqrt(totalVariance) / area)}, nil
}
