package dls

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Scale is a way of making indices comparable.
type Scale string

// The scales. The empty Scale means ZScore.
const (
	ZScore      Scale = "z"     // less the mean, over the standard deviation
	RatioToMean Scale = "ratio" // over the mean
)

// StandardiseOptions are the settings of [Standardise].
type StandardiseOptions struct {
	Scale Scale `json:"scale"`
	// Years give the mean and the standard deviation: by default all. Series of
	// different lengths compare only over the same years.
	Years fishref.Range `json:"years"`
}

// Standardise puts an index on a common scale.
func Standardise(s fishref.Series, o StandardiseOptions) (fishref.Series, error) {
	// A standard deviation below this share of the mean is only rounding.
	const rounding = 1e-14

	reference, err := referenceValues(s, o.Years)
	if err != nil {
		return fishref.Series{}, err
	}
	if err := check.Choice("Scale", &o.Scale, ZScore, RatioToMean); err != nil {
		return fishref.Series{}, err
	}
	mean, sd := stat.MeanStdDev(reference, nil)
	centre, unit := mean, sd
	if o.Scale == RatioToMean {
		centre, unit = 0, mean
	}
	if unit <= rounding*math.Abs(centre) || unit < 1/check.Huge {
		return fishref.Series{}, check.Undefined("the series does not vary, or its mean is not above zero")
	}
	scaled := stats.Map(s.Values, func(x float64) float64 { return (x - centre) / unit })
	return fishref.Series{Years: slices.Clone(s.Years), Values: scaled}, nil
}

// QuantilePoint returns a quantile of an index over some years, or all for the
// zero range, as a reference point: say the median as a target and the lower
// quartile as a threshold (ASMFC 2008).
func QuantilePoint(s fishref.Series, p float64, years fishref.Range) (float64, error) {
	reference, err := referenceValues(s, years)
	if err != nil {
		return 0, err
	}
	if err := check.Fraction("the quantile", p); err != nil {
		return 0, err
	}
	return stats.Quantile(reference, p), nil
}
