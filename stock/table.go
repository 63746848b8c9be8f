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

// TableFromAges returns a table that has the same values at age in every year, such as
// one vector of M.
func TableFromAges(ages, years fishref.Range, atAge []float64) (Table, error) {
	if err := atage.CheckExtent(ages, years); err != nil {
		return Table{}, err
	}
	if len(atAge) != ages.Len() {
		return Table{}, check.Invalid("there are %d values for the %d ages %v", len(atAge), ages.Len(), ages)
	}
	return tableOf(ages, years, func(_, column int) float64 { return atAge[column] })
}

// TableFromRows returns a table with a copy of the rows, which are one for each year and
// have a value for each age. NaN marks a missing value.
func TableFromRows(ages, years fishref.Range, rows [][]float64) (Table, error) {
	if err := atage.CheckExtent(ages, years); err != nil {
		return Table{}, err
	}
	if len(rows) != years.Len() {
		return Table{}, check.Invalid("there are %d rows for the %d years %v", len(rows), years.Len(), years)
	}
	for i, row := range rows {
		if len(row) != ages.Len() {
			return Table{}, check.Invalid("the row of %d has %d values for the %d ages %v",
				years.First+i, len(row), ages.Len(), ages)
		}
	}
	return tableOf(ages, years, func(row, column int) float64 { return rows[row][column] })
}

// A Matrix has rows and columns, which count from zero. Any of gonum's is one.
type Matrix interface {
	Dims() (rows, columns int)
	At(row, column int) float64
}

// TableFromMatrix returns a table with a copy of a matrix, which has a row for each year and
// a column for each age. FLR and many assessments have ages in the rows: give the transpose
// of such a matrix, as gonum's T method makes it. NaN marks a missing value.
func TableFromMatrix(ages, years fishref.Range, m Matrix) (Table, error) {
	if err := atage.CheckExtent(ages, years); err != nil {
		return Table{}, err
	}
	if check.IsNil(m) {
		return Table{}, check.Invalid("the matrix is nil")
	}
	rows, columns := m.Dims()
	if rows == years.Len() && columns == ages.Len() {
		return tableOf(ages, years, m.At)
	}
	if rows == ages.Len() && columns == years.Len() {
		return Table{}, check.Invalid("the matrix has a row for each age; give its transpose, with one for each year")
	}
	return Table{}, check.Invalid("the matrix is %d by %d, and there are %d years and %d ages",
		rows, columns, years.Len(), ages.Len())
}

// tableOf fills a table from cells that count from zero.
func tableOf(ages, years fishref.Range, cell func(row, column int) float64) (Table, error) {
	if years.IsZero() {
		return Table{}, check.Invalid("the table's years are not given")
	}
	t := atage.Build(ages, years, func(age, year int) float64 { return cell(year-years.First, age-ages.First) })
	if err := t.Validate("the table", math.MaxFloat64); err != nil {
		return Table{}, err
	}
	return Table(t), nil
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
