package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/textfile"
)

// PlainYear reads a year, which R writes as X1990 in a header.
func PlainYear(cell string) (int, bool) { return textfile.Integer(strings.TrimLeft(cell, "Xx")) }

// IsCalendarYear tells a year from a count that has no header to say which it is.
func IsCalendarYear(n int) bool { return n >= 1800 && n <= 2200 }

var formattedYear = regexp.MustCompile(`^([12])[ ,.'’\x{a0}\x{202f}]([0-9]{3})(?:[.,]?0*[eE]\+0?3|[.,]0+)?$`)

// Year reads a cell that is known to hold a year, even if a spreadsheet has
// formatted it as a number, such as 1,990 or 1.990E+03.
func Year(cell string) (int, bool) {
	if year, ok := PlainYear(cell); ok {
		return year, true
	}
	return textfile.Integer(formattedYear.ReplaceAllString(cell, "$1$2"))
}

// IsYear reports whether [Year] can read a cell.
func IsYear(cell string) bool {
	_, ok := Year(cell)
	return ok
}

var ageCell = regexp.MustCompile(`(?i)^(?:x|age|a)?[ _.]*([0-9]{1,3})(?:\.0)? *(\+|\.|plus)?$`)

// Age reads an age such as 3, "age 3", X3 or 10+.
func Age(cell string) (age int, ok bool) {
	m := ageCell.FindStringSubmatch(cell)
	if m == nil {
		return 0, false
	}
	return textfile.Integer(m[1])
}

// IsAge reports whether [Age] can read a cell.
func IsAge(cell string) bool {
	_, ok := Age(cell)
	return ok
}

// Labels are the ages or the years across the top of a table.
type Labels struct {
	Values   []int
	AreYears bool
}

// sideKeys are the columns that people add after the last age or year.
var sideKeys = strings.Fields("total totals sum mean average fbar remark remarks comment comments note notes")

// Across reads cells that are all ages or all years, but for any totals or remarks
// at the end.
func Across(cells []string) (Labels, bool) {
	for len(cells) > 0 {
		last := cells[len(cells)-1]
		if last != "" && !slices.Contains(sideKeys, names.Key(last)) {
			break
		}
		cells = cells[:len(cells)-1]
	}
	var labels Labels
	for i, cell := range cells {
		label, isAge := Age(cell)
		if !isAge {
			var isYear bool
			label, isYear = PlainYear(cell)
			if !isYear {
				return Labels{}, false
			}
		}
		if i > 0 && labels.AreYears == isAge {
			return Labels{}, false
		}
		labels.Values = append(labels.Values, label)
		labels.AreYears = !isAge
	}
	return labels, len(labels.Values) > 0
}
