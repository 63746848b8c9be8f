package atage

import "github.com/fishref/fishref"

// Collapse replaces the ages from plus on by one value a year.
func (t Table) Collapse(plus int, group func(year int) float64) Table {
	if t.IsZero() || t.Ages.Last <= plus || t.Ages.First > plus {
		return t
	}
	return Build(fishref.Range{First: t.Ages.First, Last: plus}, t.Years, func(age, year int) float64 {
		if age == plus {
			return group(year)
		}
		return t.Cell(age, year)
	})
}

// Average takes the weighted mean of the ages from plus on. With no fish to weigh
// by, the value at the plus age stands.
func (t Table) Average(plus int, weight func(age, year int) float64) Table {
	return t.Collapse(plus, func(year int) float64 {
		var sum, total float64
		for age := plus; age <= t.Ages.Last; age++ {
			x, known := t.At(age, year)
			if w := weight(age, year); known && w > 0 {
				sum += w * x
				total += w
			}
		}
		if total == 0 {
			return t.Cell(plus, year)
		}
		return sum / total
	})
}

// AverageKnown is [Table.Average] for weights at age, of which a zero is not known.
func (t Table) AverageKnown(plus int, weight func(age, year int) float64) Table {
	return t.Average(plus, func(age, year int) float64 {
		if t.Cell(age, year) == 0 {
			return 0
		}
		return weight(age, year)
	})
}
