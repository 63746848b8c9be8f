package dls

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

func validateLengths(frequencies []stock.LengthFrequency) error {
	if len(frequencies) == 0 {
		return check.Invalid("there are no length frequencies")
	}
	for _, f := range frequencies {
		if len(f.Lengths) != len(f.Numbers) {
			return check.Invalid("%d has %d lengths and %d numbers", f.Year, len(f.Lengths), len(f.Numbers))
		}
		if err := cmp.Or(
			check.Each("Lengths", f.Lengths, check.NonNegative),
			check.Each("Numbers", f.Numbers, check.NonNegative),
		); err != nil {
			return fmt.Errorf("in %d: %w", f.Year, err)
		}
	}
	return nil
}

// Lc returns the length at first capture: the first class with at least half of
// the modal count, when the given years are pooled. The zero range pools all.
func Lc(frequencies []stock.LengthFrequency, years fishref.Range) (float64, error) {
	if err := validateLengths(frequencies); err != nil {
		return 0, err
	}
	pooled := map[float64]float64{} // numbers by length
	modalCount := 0.0
	for _, f := range frequencies {
		if !years.IsZero() && !years.Contains(f.Year) {
			continue
		}
		for i, length := range f.Lengths {
			pooled[length] += f.Numbers[i]
			modalCount = max(modalCount, pooled[length])
		}
	}
	if modalCount == 0 {
		return 0, check.Invalid("no fish were measured in those years")
	}
	lengths := slices.Sorted(maps.Keys(pooled))
	first := slices.IndexFunc(lengths, func(length float64) bool {
		return !edge.Below(pooled[length], modalCount/2)
	})
	return lengths[first], nil
}

// MeanLength returns each year's mean length from lc upward, lc included. A year
// with no such fish is left out.
func MeanLength(frequencies []stock.LengthFrequency, lc float64) (fishref.Series, error) {
	if err := cmp.Or(
		validateLengths(frequencies),
		check.NonNegative("Lc", lc),
	); err != nil {
		return fishref.Series{}, err
	}
	// Both are by year.
	totalLength := map[int]float64{}
	count := map[int]float64{}
	for _, f := range frequencies {
		for i, length := range f.Lengths {
			if !edge.Below(length, lc) && f.Numbers[i] > 0 {
				totalLength[f.Year] += length * f.Numbers[i]
				count[f.Year] += f.Numbers[i]
			}
		}
	}
	if len(count) == 0 {
		return fishref.Series{}, check.Invalid("no fish are as long as Lc, %g", lc)
	}
	years := slices.Sorted(maps.Keys(count))
	means := stats.Map(years, func(year int) float64 { return totalLength[year] / count[year] })
	return fishref.Series{Years: years, Values: means}, nil
}

// Lref returns the mean length expected at F = M when M/K is 1.5: 0.75 Lc + 0.25
// Linf (Beverton and Holt 1957).
func Lref(lc, linf float64) (float64, error) {
	if err := cmp.Or(
		check.NonNegative("Lc", lc),
		check.Positive("Linf", linf),
	); err != nil {
		return 0, err
	}
	if linf <= lc {
		return 0, check.Invalid("Linf, %g, is not above Lc, %g; check that they are in the same units", linf, lc)
	}
	// (2 (M/K) Lc + Linf) / (2 (M/K) + 1), at that M/K.
	return 0.75*lc + 0.25*linf, nil
}
