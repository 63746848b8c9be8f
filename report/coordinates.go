package report

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
)

func floatsOf(years []int) []float64 {
	return stats.Map(years, func(y int) float64 { return float64(y) })
}

func medians(ds []fishref.Distribution) []float64 {
	return stats.Map(ds, func(d fishref.Distribution) float64 { return d.Median })
}

// positions returns where the marks stand, with zero for one that is undefined.
func positions(marks []Mark) []float64 {
	return stats.Map(marks, func(m Mark) float64 { return m.Value.Or(0) })
}

// paired returns two series' values in the years that both have.
func paired(a, b fishref.Series) (xs, ys []float64, years []int) {
	for i, year := range a.Years[:a.Len()] {
		if y, ok := b.At(year); ok {
			xs = append(xs, a.Values[i])
			ys = append(ys, y)
			years = append(years, year)
		}
	}
	return xs, ys, years
}

// largest returns the largest of all the values, and at least zero.
func largest(xs ...[]float64) float64 {
	return slices.Max(append(slices.Concat(xs...), 0))
}
