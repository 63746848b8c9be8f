package outlook

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// YearsWithoutCatch counts the years up to last that have an F but no catch behind it.
// SAM gives such an F for the year of its last survey. The count is zero if the stock
// has no catch at all.
func YearsWithoutCatch(s stock.Stock, last int) int {
	// Where the catch at age stops just a year short, that year's total is a prediction.
	if WasFished(s, last) && !hasCatchAtAge(s, last) && hasCatchAtAge(s, last-1) {
		return 1
	}
	for year := last; year >= s.F.Years.First; year-- {
		if hasCatchAtAge(s, year) || hasTotalCatch(s, year) || !WasFished(s, year) {
			return last - year
		}
	}
	return 0
}

func hasTotalCatch(s stock.Stock, year int) bool {
	for _, total := range []fishref.Series{s.Summary.Catch, s.Summary.Landings} {
		if weight, _ := total.At(year); weight > 0 {
			return true
		}
	}
	return false
}

func hasCatchAtAge(s stock.Stock, year int) bool {
	for _, caught := range []stock.Table{s.Catch.Numbers, s.Landings.Numbers} {
		for age := caught.Ages.First; age <= caught.Ages.Last; age++ {
			if n, _ := caught.At(age, year); n > 0 {
				return true
			}
		}
	}
	return false
}
