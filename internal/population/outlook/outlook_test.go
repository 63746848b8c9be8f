package outlook_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/population/outlook"
	"github.com/fishref/fishref/internal/testsupport/toy"
)

func TestTheScheduleAveragesThreeYearsOfFishing(t *testing.T) {
	for _, c := range []struct {
		name         string
		last, closed int
		// weight is the mean of the years that count, less 2000.
		weight float64
	}{
		{name: "at the end", last: 2016, weight: 15},
		{name: "up to an earlier year", last: 2010, weight: 9},
		{name: "beyond the data", last: 2020, weight: 15},
		{name: "reaching back past a closure", last: 2016, closed: 2015, weight: (13.0 + 14 + 16) / 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			// The recruits weigh 1 in 2001, 2 in 2002, and so on.
			s := toy.Steady(1)
			for y, weights := range s.StockWeight.Values {
				weights[0] = float64(y + 1)
			}
			if c.closed != 0 {
				clear(s.F.Values[c.closed-2001])
				clear(s.Catch.Numbers.Values[c.closed-2001])
			}
			got, err := outlook.Of(s, c.last)
			require.NoError(t, err)
			require.InDelta(t, c.weight, got.Schedule.StockWeight[0], 1e-12)
		})
	}
}

func TestRecruitmentIsTheGeometricMean(t *testing.T) {
	// One of the 16 year classes is nine times the rest.
	s := toy.Steady(1)
	s.N.Values[3][0] *= 9
	got, err := outlook.Of(s, 2016)
	require.NoError(t, err)
	require.InEpsilon(t, toy.SteadyRecruits*math.Pow(9, 1.0/16), got.Recruitment.Recruits, 1e-12)
}

func TestBefore(t *testing.T) {
	series := fishref.NewSeries(2001, []float64{1, 2, 3})
	for _, c := range []struct {
		name   string
		year   int
		values []float64
	}{
		{name: "a year within", year: 2003, values: []float64{1, 2}},
		{name: "the first year", year: 2001, values: []float64{}},
		{name: "no year", values: []float64{1, 2, 3}},
	} {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.values, outlook.Before(series, c.year).Values)
		})
	}
}
