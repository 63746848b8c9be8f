package dls_test

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
)

// series starts in 2011. A NaN is a gap.
func series(values ...float64) fishref.Series { return fishref.NewSeries(2011, values) }

// history has a last catch of 110, a mean of 100 in the last three years, and a
// last mean length of 36.
func history(index ...float64) dls.History {
	return dls.History{
		Catch:      series(80, 80, 90, 100, 110),
		Index:      series(index...),
		MeanLength: series(41, 42, 38, 37, 36),
	}
}
