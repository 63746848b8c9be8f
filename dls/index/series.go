package index

import "github.com/fishref/fishref"

// withoutZeros returns the part of a series that has a logarithm, and the other years.
func withoutZeros(s fishref.Series) (positive fishref.Series, zeroYears []int) {
	for i, year := range s.Years {
		if s.Values[i] == 0 {
			zeroYears = append(zeroYears, year)
			continue
		}
		positive.Years = append(positive.Years, year)
		positive.Values = append(positive.Values, s.Values[i])
	}
	return positive, zeroYears
}

// yearsLacking returns the years of a span in which a series has no value.
func yearsLacking(s fishref.Series, span fishref.Range) (years []int) {
	for year := span.First; year <= span.Last; year++ {
		if _, ok := s.At(year); !ok {
			years = append(years, year)
		}
	}
	return years
}
