// Package atage holds a table by year and age, for the file readers and for
// package stock alike.
package atage

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Table has the fields of stock.Table, to which it converts. NaN marks a
// missing value.
type Table struct {
	Ages   fishref.Range
	Years  fishref.Range
	Values [][]float64
}

// CheckExtent requires ages and years that are in order and within the limits.
func CheckExtent(ages, years fishref.Range) error {
	if ages.First < 0 || ages.Last < ages.First || years.Last < years.First {
		return check.Invalid("ages %d to %d and years %d to %d are not in order, or an age is negative", ages.First, ages.Last, years.First, years.Last)
	}
	if ages.Last > check.MaxAges || ages.Len() > check.MaxAges {
		return check.TooLarge("the ages run from %d to %d; the limit is %d ages, none past %[3]d", ages.First, ages.Last, check.MaxAges)
	}
	if years.First < -check.MaxYear || years.Last > check.MaxYear || years.Len() > check.MaxYears {
		return check.TooLarge("the years run from %d to %d; the limit is %d years, none past %d", years.First, years.Last, check.MaxYears, check.MaxYear)
	}
	return nil
}

// Build returns the table of a function over a valid extent.
func Build(ages, years fishref.Range, cell func(age, year int) float64) Table {
	t := Table{Ages: ages, Years: years, Values: make([][]float64, years.Len())}
	for y := range t.Values {
		t.Values[y] = make([]float64, ages.Len())
		for a := range t.Values[y] {
			t.Values[y][a] = cell(ages.First+a, years.First+y)
		}
	}
	return t
}

// FirstAge returns the first column as a series.
func (t Table) FirstAge() fishref.Series {
	return fishref.NewSeries(t.Years.First, stats.Map(t.Values, func(row []float64) float64 { return row[0] }))
}

// Size returns the number of cells.
func (t Table) Size() int { return len(t.Values) * t.Ages.Len() }
