package found

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A Cell is one value of a table, with its place in the file.
type Cell struct {
	Age, Year    int32
	Line, Column int32
	Value        float64
}

// NewCell returns the cell for an age and a year in a column of a row, from 0.
func NewCell(age, year int, row textfile.Row, column int, value float64) Cell {
	return Cell{Age: int32(age), Year: int32(year), Line: int32(row.Line), Column: int32(column + 1), Value: value}
}

// IsRounding reports whether x is below zero by no more than rounding, in a table
// with such a largest value. A difference of two rounded numbers often is.
func IsRounding(x, largest float64) bool {
	const (
		ofPrinting   = 1e-3 // of the largest value
		ofArithmetic = 1e-9
	)
	isSmall := x < 0 && -x <= ofPrinting*largest
	return isSmall && (x > -1 || -x <= ofArithmetic*largest)
}

// Amounts clears the negative values of a quantity that cannot have any. A code
// becomes a missing value, as does a sum of codes, and a flaw of rounding zero.
func (c *Content) Amounts(f textfile.File, what string, cells []Cell) error {
	var largest float64
	var oldest int32
	var youngest int32 = math.MaxInt32
	const mostCodes = 8 // a file has one or two
	var codes []float64
	for _, cell := range cells {
		if cell.Value > largest {
			largest = cell.Value
		}
		youngest = min(youngest, cell.Age)
		oldest = max(oldest, cell.Age)
		if textfile.IsCode(cell.Value) && len(codes) < mostCodes && !slices.Contains(codes, cell.Value) {
			codes = append(codes, cell.Value)
		}
	}

	var summed, rounded int
	for i, cell := range cells {
		isPlusGroup := cell.Age == oldest && oldest > youngest
		switch {
		case !(cell.Value < 0):
		case textfile.IsCode(cell.Value):
			cells[i].Value = math.NaN()
		case isSumOfCodes(cell.Value, codes) || (isPlusGroup && isSumOfCodes(cell.Value, []float64{-1})):
			cells[i].Value = math.NaN()
			summed++
		case IsRounding(cell.Value, largest):
			cells[i].Value = 0
			rounded++
		default:
			return f.Errorf(int(cell.Line), int(cell.Column),
				"%v is negative; a missing value is NA, an empty cell, -1 or -999", cell.Value)
		}
	}
	if summed > 0 {
		c.Note(fishref.NoteAssumed,
			"%d negative values of %s are sums of the codes for a missing value, and are taken as missing",
			summed, what)
	}
	if rounded > 0 {
		c.Note(fishref.NoteCapped, "%d values of %s are below zero by no more than rounding, and are taken as zero",
			rounded, what)
	}
	return nil
}

// isSumOfCodes reports whether x is what adding up the ages of a plus group makes
// of a code.
func isSumOfCodes(x float64, codes []float64) bool {
	const mostAges = 50
	return slices.ContainsFunc(codes, func(code float64) bool {
		count := x / code
		return count >= 2 && count <= mostAges && count == math.Trunc(count)
	})
}

// TableOf puts amounts in their places; those that are absent are missing. There
// must be at least one.
func (c *Content) TableOf(f textfile.File, what string, cells []Cell) (atage.Table, error) {
	if err := c.Amounts(f, what, cells); err != nil {
		return atage.Table{}, err
	}
	ages := spanOf(cells, func(cell Cell) int32 { return cell.Age })
	years := spanOf(cells, func(cell Cell) int32 { return cell.Year })
	if err := atage.CheckExtent(ages, years); err != nil {
		return atage.Table{}, check.In(f.Name, err)
	}

	t := atage.Build(ages, years, func(int, int) float64 { return math.NaN() })
	seen := make([]bool, t.Size())
	for _, cell := range cells {
		y := int(cell.Year) - years.First
		a := int(cell.Age) - ages.First
		if seen[y*ages.Len()+a] {
			return atage.Table{}, f.Errorf(int(cell.Line), 0, "age %d in %d was given before", cell.Age, cell.Year)
		}
		seen[y*ages.Len()+a] = true
		t.Values[y][a] = cell.Value
	}
	return t, nil
}

func spanOf(cells []Cell, of func(Cell) int32) fishref.Range {
	first := of(cells[0])
	last := first
	for _, cell := range cells {
		first = min(first, of(cell))
		last = max(last, of(cell))
	}
	return fishref.Range{First: int(first), Last: int(last)}
}
