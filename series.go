package fishref

import (
	"fmt"
	"math"
	"slices"
)

// A Series is one number a year. Years ascend, and a year without a value is
// left out, so that series are always matched by calendar.
type Series struct {
	Years  []int     `json:"years"`
	Values []float64 `json:"values"`
}

// NewSeries returns the series of consecutive years that starts at firstYear.
// A NaN among the values is a gap.
func NewSeries(firstYear int, values []float64) Series {
	var s Series
	for i, x := range values {
		if !math.IsNaN(x) {
			s.Years = append(s.Years, firstYear+i)
			s.Values = append(s.Values, x)
		}
	}
	return s
}

// Len returns the number of years that have a value.
func (s Series) Len() int { return min(len(s.Years), len(s.Values)) }

// At returns the value in a year, and whether there is one.
func (s Series) At(year int) (float64, bool) {
	i, found := slices.BinarySearch(s.Years[:s.Len()], year)
	if !found {
		return 0, false
	}
	return s.Values[i], true
}

// Span returns the first and last year, or the zero Range if there are none.
func (s Series) Span() Range {
	if s.Len() == 0 {
		return Range{}
	}
	return Range{First: s.Years[0], Last: s.Years[s.Len()-1]}
}

// Within returns a copy of the part of the series that lies in the years.
func (s Series) Within(years Range) Series {
	var out Series
	for i, year := range s.Years[:s.Len()] {
		if years.Contains(year) {
			out.Years = append(out.Years, year)
			out.Values = append(out.Values, s.Values[i])
		}
	}
	return out
}

// Clone returns a copy that shares no memory with the original.
func (s Series) Clone() Series {
	return Series{Years: slices.Clone(s.Years), Values: slices.Clone(s.Values)}
}

// Validate checks that the years ascend and that each has a finite value.
func (s Series) Validate() error {
	if len(s.Years) != len(s.Values) {
		return fmt.Errorf("%w: %d years but %d values", ErrInvalid, len(s.Years), len(s.Values))
	}
	for i, year := range s.Years {
		if i > 0 && year <= s.Years[i-1] {
			return fmt.Errorf("%w: year %d follows %d; years must ascend", ErrInvalid, year, s.Years[i-1])
		}
		if x := s.Values[i]; math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("%w: the value in %d is %g; leave out a year that has none", ErrInvalid, year, x)
		}
	}
	return nil
}
