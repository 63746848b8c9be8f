package length

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// An Estimate is a value with its 90% interval. The interval allows for the sampling
// of lengths, and takes the life history as known.
type Estimate struct {
	Value    fishref.Value    `json:"value"`
	Interval fishref.Interval `json:"interval"`
}

// intervalTail is the chance on each side of an interval.
const intervalTail = 0.05

// reach returns the half-width of a normal interval.
func reach(standardError float64) float64 {
	return stats.NormalQuantile(1-intervalTail) * standardError
}

func noEstimate(reason string) Estimate {
	return Estimate{Value: fishref.Undefined(reason), Interval: noInterval(reason)}
}

func noInterval(reason string) fishref.Interval {
	return fishref.Interval{Lower: fishref.Undefined(reason), Upper: fishref.Undefined(reason)}
}
