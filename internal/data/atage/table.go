// Package atage holds a table by year and age, for the file readers and for
// package stock alike. No method changes a table.
package atage

import (
	"math"
	"slices"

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
		return check.Invalid("ages %d to %d and years %d to %d are not in order, or an age is negative",
			ages.First, ages.Last, years.First, years.Last)
	}
	if ages.Last > check.MaxAges || ages.Len() > check.MaxAges {
		return check.TooLarge("the ages run from %d to %d; the limit is %d ages, none past %[3]d",
			ages.First, ages.Last, check.MaxAges)
	}
	if years.First < -check.MaxYear || years.Last > check.MaxYear || years.Len() > check.MaxYears {
		return check.TooLarge("the years run from %d to %d; the limit is %d years, none past %d",
			years.First, years.Last, check.MaxYears, check.MaxYear)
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
	return t.ByYear(func(year int) float64 { return t.Cell(t.Ages.First, year) })
}

// Size returns the number of cells.
func (t Table) Size() int { return len(t.Values) * t.Ages.Len() }

// Clone returns a copy that shares no memory.
func (t Table) Clone() Table {
	t.Values = slices.Clone(t.Values)
	for y, row := range t.Values {
		t.Values[y] = slices.Clone(row)
	}
	return t
}

// Cell returns NaN where there is no value, so that a gap spreads through sums.
func (t Table) Cell(age, year int) float64 {
	y := year - t.Years.First
	a := age - t.Ages.First
	if y < 0 || y >= len(t.Values) || a < 0 || a >= len(t.Values[y]) {
		return math.NaN()
	}
	return t.Values[y][a]
}

// Cut returns a copy of the cells within some ages and years, or the zero Table if there are none.
func (t Table) Cut(ages, years fishref.Range) Table {
	ages = Overlap(ages, t.Ages)
	years = Overlap(years, t.Years)
	if t.IsZero() || CheckExtent(ages, years) != nil {
		return Table{}
	}
	return Build(ages, years, t.Cell)
}

// With returns a copy in which a function gives each cell from its old value.
func (t Table) With(change func(age, year int, x float64) float64) Table {
	if t.IsZero() {
		return t
	}
	return Build(t.Ages, t.Years, func(age, year int) float64 { return change(age, year, t.Cell(age, year)) })
}

// WithoutYears returns the table with some ascending years missing.
func (t Table) WithoutYears(years []int) Table {
	if len(years) == 0 {
		return t
	}
	return t.With(func(_, year int, x float64) float64 {
		if _, found := slices.BinarySearch(years, year); found {
			return math.NaN()
		}
		return x
	})
}

// ByYear returns a value for each of the table's years; NaN is a gap.
func (t Table) ByYear(of func(year int) float64) fishref.Series {
	values := make([]float64, len(t.Values))
	for y := range values {
		values[y] = of(t.Years.First + y)
	}
	return fishref.NewSeries(t.Years.First, values)
}

// Validate requires a regular shape, and values from 0 to most or missing.
func (t Table) Validate(name string, most float64) error {
	if t.IsZero() {
		return nil
	}
	if err := CheckExtent(t.Ages, t.Years); err != nil {
		return check.In(name, err)
	}
	if len(t.Values) != t.Years.Len() {
		return check.Invalid("%s has %d rows for the years %v", name, len(t.Values), t.Years)
	}
	for y, row := range t.Values {
		if len(row) != t.Ages.Len() {
			return check.Invalid("%s has %d values in %d for the ages %v", name, len(row), t.Years.First+y, t.Ages)
		}
		for a, x := range row {
			if x < 0 || x > most {
				return check.Invalid("%s at age %d in %d is %g; it must be from 0 to %g",
					name, t.Ages.First+a, t.Years.First+y, x, most)
			}
		}
	}
	return nil
}

// Positive reads a table of weights, in which zero means missing.
func (t Table) Positive(age, year int) float64 {
	if x := t.Cell(age, year); x > 0 {
		return x
	}
	return math.NaN()
}

// Mean returns the mean over some ages in a year.
func (t Table) Mean(ages fishref.Range, year int) float64 {
	var sum float64
	for age := ages.First; age <= ages.Last; age++ {
		sum += t.Cell(age, year)
	}
	return sum / float64(ages.Len())
}

// MedianOf returns the median of those values, over a table's cells, that are above zero and finite.
func (t Table) MedianOf(value func(age, year int) float64) (float64, bool) {
	var values []float64
	for y, row := range t.Values {
		for a := range row {
			if x := value(t.Ages.First+a, t.Years.First+y); x > 0 && x < math.MaxFloat64 {
				values = append(values, x)
			}
		}
	}
	if len(values) == 0 {
		return 0, false
	}
	return stats.Median(values), true
}

// Overlap returns what two ranges have in common. It is out of order if that is nothing.
func Overlap(a, b fishref.Range) fishref.Range {
	return fishref.Range{First: max(a.First, b.First), Last: min(a.Last, b.Last)}
}

// IsZero reports whether the table has no rows.
func (t Table) IsZero() bool { return len(t.Values) == 0 }

// At returns the value at an age in a year, and whether there is one.
func (t Table) At(age, year int) (float64, bool) {
	x := t.Cell(age, year)
	if math.IsNaN(x) {
		return 0, false
	}
	return x, true
}

// Within is [Table.Cut] for all ages.
func (t Table) Within(years fishref.Range) Table { return t.Cut(t.Ages, years) }
