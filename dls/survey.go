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
	if len(strata) == 0 || !(power > 0 && power <= 2) {
		return SurveyMean{}, check.Invalid("there are %d strata and the power is %g; a mean needs a stratum, and a power above 0 and at most 2", len(strata), power)
	}
	var area, sum, variance float64
	single := false
	for i, s := range strata {
		if err := cmp.Or(check.Positive("Area", s.Area), check.Between("the number of stations", len(s.Catches), 1, math.MaxInt32),
			check.Each("Catches", s.Catches, check.NonNegative)); err != nil {
			return SurveyMean{}, fmt.Errorf("stratum %d: %w", i, err)
		}
		mean, spread := stat.MeanVariance(stats.Map(s.Catches, func(c float64) float64 { return math.Pow(c, power) }), nil)
		area, sum, variance = area+s.Area, sum+s.Area*mean, variance+s.Area*s.Area*spread/float64(len(s.Catches))
		single = single || len(s.Catches) == 1
	}
	if single {
		return SurveyMean{sum / area, fishref.Undefined("a stratum has only one station")}, nil
	}
	return SurveyMean{sum / area, fishref.Defined(math.Sqrt(variance) / area)}, nil
}
