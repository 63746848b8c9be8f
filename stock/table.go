package stock

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/atage"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Table is one quantity by year and age. The zero Table holds nothing.
type Table struct {
	Ages  fishref.Range `json:"ages"`
	Years fishref.Range `json:"years"`
	// Values has a row for each year and a column for each age. NaN marks a
	// missing value, which is null in JSON.
	Values [][]float64 `json:"values"`
}

// NewTable returns a table in which every cell holds the value.
func NewTable(ages, years fishref.Range, value float64) (Table, error) {
	if err := atage.CheckExtent(ages, years); err != nil {
		return Table{}, err
	}
	return buildTable(ages, years, func(int, int) float64 { return value }), nil
}

func buildTable(ages, years fishref.Range, cell func(age, year int) float64) Table {
	return Table(atage.Build(ages, years, cell))
}

func (t Table) clone() Table {
	t.Values = slices.Clone(t.Values)
	for y, row := range t.Values {
		t.Values[y] = slices.Clone(row)
	}
	return t
}

// IsZero reports whether the table has no rows.
func (t Table) IsZero() bool { return len(t.Values) == 0 }

// At returns the value at an age in a year, and whether there is one.
func (t Table) At(age, year int) (float64, bool) {
	if x := t.cell(age, year); !math.IsNaN(x) {
		return x, true
	}
	return 0, false
}

// cell returns NaN where there is no value, so that a gap spreads through sums.
func (t Table) cell(age, year int) float64 {
	y, a := year-t.Years.First, age-t.Ages.First
	if y < 0 || y >= len(t.Values) || a < 0 || a >= len(t.Values[y]) {
		return math.NaN()
	}
	return t.Values[y][a]
}

// Within returns a copy of the rows that lie in the years.
func (t Table) Within(years fishref.Range) Table { return t.cut(t.Ages, years) }

func (t Table) cut(ages, years fishref.Range) Table {
	ages, years = overlap(ages, t.Ages), overlap(years, t.Years)
	if t.IsZero() || atage.CheckExtent(ages, years) != nil {
		return Table{}
	}
	return buildTable(ages, years, t.cell)
}

func overlap(a, b fishref.Range) fishref.Range {
	return fishref.Range{First: max(a.First, b.First), Last: min(a.Last, b.Last)}
}

// filledYears returns the span of years that hold any value.
func (t Table) filledYears() (years fishref.Range, found bool) {
	for y, row := range t.Values {
		if slices.ContainsFunc(row, func(x float64) bool { return !math.IsNaN(x) }) {
			if !found {
				years.First = t.Years.First + y
			}
			years.Last, found = t.Years.First+y, true
		}
	}
	return years, found
}

func (t Table) hasValues() bool {
	_, found := t.filledYears()
	return found
}

// A rowState says whether a year of a table holds anything.
type rowState int

const (
	missingRow rowState = iota // no value at all
	zeroRow                    // values, but none above zero
	positiveRow
)

func (t Table) row(year int) rowState {
	state := missingRow
	if t.IsZero() || !t.Years.Contains(year) {
		return state
	}
	for _, x := range t.Values[year-t.Years.First] {
		if x > 0 {
			return positiveRow
		}
		if x == 0 {
			state = zeroRow
		}
	}
	return state
}

// yearsWhere returns the table's years for which a condition holds.
func (t Table) yearsWhere(holds func(year int) bool) (years []int) {
	for y := range t.Values {
		if holds(t.Years.First + y) {
			years = append(years, t.Years.First+y)
		}
	}
	return years
}

// lastPositiveYear returns the last year with a value above zero.
func (t Table) lastPositiveYear() (year int, found bool) {
	for y := len(t.Values) - 1; y >= 0; y-- {
		if t.row(t.Years.First+y) == positiveRow {
			return t.Years.First + y, true
		}
	}
	return 0, false
}

// with returns a copy in which a function gives each cell from its old value.
func (t Table) with(change func(age, year int, x float64) float64) Table {
	if t.IsZero() {
		return t
	}
	return buildTable(t.Ages, t.Years, func(age, year int) float64 { return change(age, year, t.cell(age, year)) })
}

// withoutYears returns the table with some ascending years missing.
func (t Table) withoutYears(years []int) Table {
	if len(years) == 0 {
		return t
	}
	return t.with(func(_, year int, x float64) float64 {
		if _, found := slices.BinarySearch(years, year); found {
			return math.NaN()
		}
		return x
	})
}

// byYear returns a value for each of the table's years; NaN is a gap.
func (t Table) byYear(of func(year int) float64) fishref.Series {
	values := make([]float64, len(t.Values))
	for y := range values {
		values[y] = of(t.Years.First + y)
	}
	return fishref.NewSeries(t.Years.First, values)
}

func (t Table) validate(name string, most float64) error {
	if t.IsZero() {
		return nil
	}
	if err := atage.CheckExtent(t.Ages, t.Years); err != nil {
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
				return check.Invalid("%s at age %d in %d is %g; it must be from 0 to %g", name, t.Ages.First+a, t.Years.First+y, x, most)
			}
		}
	}
	return nil
}

type jsonTable struct {
	Ages   fishref.Range     `json:"ages"`
	Years  fishref.Range     `json:"years"`
	Values [][]fishref.Value `json:"values"`
}

// MarshalJSON writes missing values as null.
func (t Table) MarshalJSON() ([]byte, error) {
	return json.Marshal(jsonTable{t.Ages, t.Years, stats.Map(t.Values, func(row []float64) []fishref.Value { return stats.Map(row, fishref.Defined) })})
}

// UnmarshalJSON reads null as a missing value.
func (t *Table) UnmarshalJSON(data []byte) error {
	if t == nil {
		return check.Invalid("the table to fill is nil")
	}
	var j jsonTable
	if err := json.Unmarshal(data, &j); err != nil {
		return check.Invalid("table: %v", err)
	}
	*t = Table{Ages: j.Ages, Years: j.Years}
	for _, row := range j.Values {
		t.Values = append(t.Values, stats.Map(row, func(v fishref.Value) float64 { return v.Or(math.NaN()) }))
	}
	return nil
}
