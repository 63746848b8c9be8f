package stock

import (
	"encoding/json"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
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
	return Table(atage.Build(ages, years, func(int, int) float64 { return value })), nil
}

// IsZero reports whether the table has no rows.
func (t Table) IsZero() bool { return atage.Table(t).IsZero() }

// At returns the value at an age in a year, and whether there is one.
func (t Table) At(age, year int) (float64, bool) { return atage.Table(t).At(age, year) }

// Within returns a copy of the rows that lie in the years.
func (t Table) Within(years fishref.Range) Table { return Table(atage.Table(t).Within(years)) }

type jsonTable struct {
	Ages   fishref.Range     `json:"ages"`
	Years  fishref.Range     `json:"years"`
	Values [][]fishref.Value `json:"values"`
}

// MarshalJSON writes missing values as null.
func (t Table) MarshalJSON() ([]byte, error) {
	values := stats.Map(t.Values, func(row []float64) []fishref.Value { return stats.Map(row, fishref.Defined) })
	return json.Marshal(jsonTable{Ages: t.Ages, Years: t.Years, Values: values})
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
