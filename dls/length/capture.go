package length

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// Lc returns the length at first capture of the catch rules, with the given years
// pooled; the zero range pools all. It is the midpoint of the first class that has at
// least half of the [HighestMode]'s numbers per unit of length.
func Lc(d Data, years fishref.Range) (float64, error) {
	if err := d.Validate(); err != nil {
		return 0, err
	}
	pooled := make([]float64, len(d.Classes))
	for _, s := range d.Samples {
		if years.IsZero() || years.Contains(s.Year) {
			floats.Add(pooled, s.Numbers)
		}
	}
	total := floats.Sum(pooled)
	if total == 0 {
		return 0, check.Invalid("no fish were measured in %v", years)
	}
	if err := check.Positive("the number of fish", total); err != nil {
		return 0, err
	}
	densities := d.densities(Sample{Numbers: pooled}.shares())
	return d.Classes[halfwayUp(densities, slices.Max(densities))].Midpoint, nil
}

// MeanLength returns each year's mean length in the classes whose midpoint is lc or
// more. A year with no such fish is left out.
func MeanLength(d Data, lc float64) (fishref.Series, error) {
	if err := cmp.Or(
		d.Validate(),
		check.NonNegative("Lc", lc),
	); err != nil {
		return fishref.Series{}, err
	}
	midpoints := d.midpoints()
	first := slices.IndexFunc(midpoints, func(length float64) bool { return !edge.Below(length, lc) })
	var mean fishref.Series
	for _, s := range d.Samples {
		shares := s.shares()
		if first >= 0 && floats.Sum(shares[first:]) > 0 {
			mean.Years = append(mean.Years, s.Year)
			mean.Values = append(mean.Values, stat.Mean(midpoints[first:], shares[first:]))
		}
	}
	if mean.Len() == 0 {
		return fishref.Series{}, check.Invalid("no fish are as long as Lc, %g", lc)
	}
	return mean, nil
}
