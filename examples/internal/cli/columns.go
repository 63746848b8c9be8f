package cli

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/stock"
)

// UnusedColumns notes the columns that none of some series came from.
func UnusedColumns(s stock.Stock, used ...fishref.Series) (notes fishref.Notes) {
	var unused []string
	for _, c := range s.Columns {
		if !slices.ContainsFunc(used, func(series fishref.Series) bool { return cameFrom(series, c) }) {
			unused = append(unused, strconv.Quote(c.Name))
		}
	}
	if len(unused) == 0 {
		return nil
	}
	return notes.With(fishref.NoteLeftOut, "these columns are not used: %s", format.List(unused))
}

// cameFrom allows for what a reader does: it may mend zeros, and change the unit by
// a power of 1000.
func cameFrom(series fishref.Series, c stock.Column) bool {
	matches := 0
	for i, year := range series.Years {
		x, known := c.Series.At(year)
		if !known || (x == 0 && series.Values[i] != 0) {
			continue
		}
		if x != series.Values[i] && !isPowerOf1000(series.Values[i]/x) {
			return false
		}
		matches++
	}
	return matches > 0
}

func isPowerOf1000(ratio float64) bool {
	const rounding = 1e-9
	power := math.Log10(ratio) / 3
	return math.Abs(power-math.Round(power)) < rounding
}

// Column returns the column with a name, whatever its units, or none if there is none.
func Column(s stock.Stock, name string) (stock.Column, error) {
	var found stock.Column
	for _, c := range s.Columns {
		if names.Key(c.Name) != names.Key(name) || reflect.DeepEqual(c.Series, found.Series) {
			continue
		}
		if found.Name != "" {
			err := fmt.Errorf("both %q and %q could be the %s, and they differ", found.Name, c.Name, name)
			return stock.Column{}, err
		}
		found = c
	}
	return found, nil
}

// OtherUnit returns the header of the catch, if its unit is not that of a column.
func OtherUnit(s stock.Stock, c stock.Column) string {
	catch := s.Summary.Catch
	if catch.Len() == 0 {
		catch = s.Summary.Landings
	}
	unit := names.Tonnes(c.Name)
	for _, other := range s.Columns {
		otherUnit := names.Tonnes(other.Name)
		bothAreKnown := unit != 0 && otherUnit != 0
		if bothAreKnown && otherUnit != unit && cameFrom(catch, other) {
			return other.Name
		}
	}
	return ""
}
