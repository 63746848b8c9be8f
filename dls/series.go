package dls

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// needYears requires a sound series with at least so many years.
func needYears(s fishref.Series, least int) error {
	if s.Len() < least {
		return check.Invalid("the series has %d years; at least %d are needed", s.Len(), least)
	}
	return check.Series("the series", s, check.Finite)
}

// referenceValues returns a series' values in some years, or all for the zero
// range. There must be two, or they would have no spread.
func referenceValues(s fishref.Series, years fishref.Range) ([]float64, error) {
	const least = 2
	if err := needYears(s, least); err != nil {
		return nil, err
	}
	values := s.Within(cmp.Or(years, s.Span())).Values
	if len(values) < least {
		return nil, check.Invalid("the series has %d of the years %v; at least %d are needed",
			len(values), years, least)
	}
	return values, nil
}

// appendYear adds a value to the end of a series.
func appendYear(s *fishref.Series, year int, value float64) {
	s.Years = append(s.Years, year)
	s.Values = append(s.Values, value)
}

// ifOnlyMissing ends the note on zeros.
const ifOnlyMissing = "if it is only missing, leave it out"

// noteZeros says where a series is zero, as that may be no more than padding.
func noteZeros(name string, s fishref.Series) (notes fishref.Notes) {
	var years []int
	for i, x := range s.Values {
		if x == 0 {
			years = append(years, s.Years[i])
		}
	}
	if len(years) == 0 {
		return nil
	}
	return notes.With(fishref.NoteAssumed,
		"the %s is zero in %s, and is taken as it stands; %s", name, format.Years(years), ifOnlyMissing)
}
