package dls

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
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

// classesOf reads valid frequencies as [length.Classify] does by default. Those that
// share a year are added up.
func classesOf(frequencies []stock.LengthFrequency) (length.Data, error) {
	var joined []stock.LengthFrequency
	var lengths []float64
	for _, f := range frequencies {
		i := slices.IndexFunc(joined, func(other stock.LengthFrequency) bool {
			return other.Year == f.Year && other.LowerEdges == f.LowerEdges
		})
		if i < 0 {
			i = len(joined)
			joined = append(joined, stock.LengthFrequency{Year: f.Year, LowerEdges: f.LowerEdges})
		}
		joined[i].Lengths = append(joined[i].Lengths, f.Lengths...)
		joined[i].Numbers = append(joined[i].Numbers, f.Numbers...)
		if floats.Sum(f.Numbers) > 0 {
			lengths = append(lengths, f.Lengths...)
		}
	}
	var o length.ClassOptions
	if len(slices.Compact(lengths)) == 1 && !hasLowerEdges(frequencies) {
		o.ClassWidth = 1 // a lone class has the same midpoint at any width
	}
	return length.Classify(joined, o)
}

func hasLowerEdges(frequencies []stock.LengthFrequency) bool {
	return slices.ContainsFunc(frequencies, func(f stock.LengthFrequency) bool { return f.LowerEdges })
}

// Lc returns the length at first capture: the midpoint of the first class with at least
// half of the mode's numbers per unit of length, when the given years are pooled. The
// zero range pools all.
//
// The classes are those that [length.Classify] finds by default, so unrounded lengths
// are binned. To choose the classes, or to see what was assumed, use [length.Lc].
func Lc(frequencies []stock.LengthFrequency, years fishref.Range) (float64, error) {
	if err := validateLengths(frequencies); err != nil {
		return 0, err
	}
	classes, err := classesOf(frequencies)
	if err != nil {
		return 0, err
	}
	return length.Lc(classes, years)
}

// MeanLength returns each year's mean length from lc upward, lc included. A year
// with no such fish is left out. The classes are those of [Lc]; to choose others, use
// [length.MeanLength].
func MeanLength(frequencies []stock.LengthFrequency, lc float64) (fishref.Series, error) {
	if err := cmp.Or(
		validateLengths(frequencies),
		check.NonNegative("Lc", lc),
	); err != nil {
		return fishref.Series{}, err
	}
	classes, err := classesOf(frequencies)
	switch {
	case err == nil:
		return length.MeanLength(classes, lc)
	case hasLowerEdges(frequencies):
		return fishref.Series{}, err
	default:
		return meanAsListed(frequencies, lc)
	}
}

// meanAsListed is for lengths that fall in no classes. They have no mode, but still a mean.
func meanAsListed(frequencies []stock.LengthFrequency, lc float64) (fishref.Series, error) {
	// Both are by year.
	totalLength := map[int]float64{}
	count := map[int]float64{}
	for _, f := range frequencies {
		for i, listed := range f.Lengths {
			if !edge.Below(listed, lc) && f.Numbers[i] > 0 {
				totalLength[f.Year] += listed * f.Numbers[i]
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
