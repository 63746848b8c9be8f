package risk

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Year is one year of a projection, over the replicates.
type Year struct {
	Year     int                  `json:"year"`
	SSB      fishref.Distribution `json:"ssb"`
	Recruits fishref.Distribution `json:"recruits"`
	Landings fishref.Distribution `json:"landings"`
	Catch    fishref.Distribution `json:"catch"`
	F        fishref.Distribution `json:"f"`
	Below    []Risk               `json:"below"`
	// Unmet is the share of replicates in which the target could not be met, and
	// F was zero or the most allowed.
	Unmet float64 `json:"unmet"`
}

func (y *Year) distribution(v variable) *fishref.Distribution {
	switch v {
	case varSSB:
		return &y.SSB
	case varRecruits:
		return &y.Recruits
	case varLandings:
		return &y.Landings
	case varCatch:
		return &y.Catch
	default:
		return &y.F
	}
}

// largestSummable keeps the sum over all replicates from overflowing.
const largestSummable = 1e300

// Summarise returns the yearly distributions of equally long trajectories.
func Summarise(runs []Trajectory, firstYear int, thresholds []float64) ([]Year, error) {
	if len(runs) == 0 {
		return nil, check.Invalid("there are no trajectories")
	}
	if err := check.Each("thresholds", thresholds, check.Positive); err != nil {
		return nil, err
	}
	years := make([]Year, len(runs[0].SSB))
	values := make([]float64, len(runs))
	for t := range years {
		y := &years[t]
		y.Year = firstYear + t
		for v := range variable(variableCount) {
			for i := range runs {
				series := runs[i].series(v)
				if len(series) != len(years) || !(series[t] >= 0 && series[t] < largestSummable) {
					return nil, check.Invalid(
						"trajectory %d differs in length from the first, or is negative or not finite in %d", i, y.Year)
				}
				values[i] = series[t]
			}
			*y.distribution(v) = stats.Summarise(values)
			if v == varSSB {
				y.Below = risksBelow(values, thresholds)
			}
		}
	}
	return years, nil
}
