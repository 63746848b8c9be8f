package atage

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
)

// A RowState says whether a year of a table holds anything.
type RowState int

// The states, from the emptiest.
const (
	MissingRow RowState = iota // no value at all
	ZeroRow                    // values, but none above zero
	PositiveRow
)

// Row returns the state of a year.
func (t Table) Row(year int) RowState {
	state := MissingRow
	if t.IsZero() || !t.Years.Contains(year) {
		return state
	}
	for _, x := range t.Values[year-t.Years.First] {
		if x > 0 {
			return PositiveRow
		}
		if x == 0 {
			state = ZeroRow
		}
	}
	return state
}

// FilledYears returns the span of years that hold any value.
func (t Table) FilledYears() (years fishref.Range, found bool) {
	isKnown := func(x float64) bool { return !math.IsNaN(x) }
	for y, row := range t.Values {
		if !slices.ContainsFunc(row, isKnown) {
			continue
		}
		if !found {
			years.First = t.Years.First + y
		}
		years.Last = t.Years.First + y
		found = true
	}
	return years, found
}

// HasValues reports whether any cell is not missing.
func (t Table) HasValues() bool {
	_, found := t.FilledYears()
	return found
}

// YearsWhere returns the table's years for which a condition holds.
func (t Table) YearsWhere(holds func(year int) bool) (years []int) {
	for y := range t.Values {
		if holds(t.Years.First + y) {
			years = append(years, t.Years.First+y)
		}
	}
	return years
}

// LastPositiveYear returns the last year with a value above zero.
func (t Table) LastPositiveYear() (year int, found bool) {
	for y := len(t.Values) - 1; y >= 0; y-- {
		if t.Row(t.Years.First+y) == PositiveRow {
			return t.Years.First + y, true
		}
	}
	return 0, false
}

// YearsWithAny returns the years in which something holds of any age.
func (t Table) YearsWithAny(holds func(age, year int) bool) []int {
	return t.YearsWhere(func(year int) bool {
		for age := t.Ages.First; age <= t.Ages.Last; age++ {
			if holds(age, year) {
				return true
			}
		}
		return false
	})
}

// IsPositiveAt reports whether one of the table's ages is above zero in any year.
func (t Table) IsPositiveAt(age int) bool {
	return slices.ContainsFunc(t.Values, func(row []float64) bool { return row[age-t.Ages.First] > 0 })
}

// HighestBelow returns a year's highest value among the younger ages, or zero.
func (t Table) HighestBelow(age, year int) (highest float64) {
	for younger := t.Ages.First; younger < age; younger++ {
		if x := t.Cell(younger, year); x > highest {
			highest = x
		}
	}
	return highest
}

// OldestFish returns the oldest age of a table that is above zero in a year.
func (t Table) OldestFish(year int) (age int, found bool) {
	for age := t.Ages.Last; age >= t.Ages.First; age-- {
		if t.Cell(age, year) > 0 {
			return age, true
		}
	}
	return 0, false
}
