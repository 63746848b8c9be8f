package stock_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/stock"
)

func TestYearlyKeepsClosedYearsAndOwnPlusGroups(t *testing.T) {
	s := toy.Steady(1).Clone()
	for y := range 4 { // the plus group is 4 until 2004
		s.N.Values[y][3] += s.N.Values[y][4]
		s.N.Values[y][4] = math.NaN()
		s.F.Values[y][4] = math.NaN()
	}
	s.Catch.Numbers = stock.Table{}
	s.Fbar = fishref.Range{First: 2, Last: 3}
	clear(s.F.Values[7])
	s.F.Values[9] = slices.Repeat([]float64{math.NaN()}, 5)

	years, notes, err := s.Yearly(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.Len(t, years, 15)
	require.Len(t, years[3].N, 4)
	require.Len(t, years[4].N, 5)
	require.Equal(t, make([]float64, 5), years[7].Schedule.Landings.Selectivity)
	require.Equal(t, 2011, years[9].Year)
	require.Contains(t, conformance.NoteText(notes), "F is missing in 2010")
}

func TestYearlySpawnersFollowTheSexThatSpawns(t *testing.T) {
	s := toy.Detailed().Clone()
	for _, row := range s.Sexes[1].Maturity.Values {
		clear(row)
	}
	years, _, err := s.YearlySpawners(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.Equal(t, s.Sexes[0].N.Values[3], years[3].N)
	require.InEpsilonSlice(t, s.F.Values[3], years[3].Schedule.Landings.Selectivity, 1e-12)
}

func TestDynamicB0OfRealStocks(t *testing.T) {
	for _, name := range conformance.Stocks {
		t.Run(name, func(t *testing.T) {
			years, _, err := conformance.Stock(t, name).Yearly(stock.ScheduleOptions{Fill: true})
			require.NoError(t, err)
			d, err := refpoints.DynamicB0(years, nil, refpoints.DynamicOptions{})
			require.NoError(t, err)
			require.LessOrEqual(t, slices.Max(d.Depletion.Values), 1.0)
			_, err = refpoints.ByYear(years, nil, refpoints.YearlyOptions{})
			require.NoError(t, err)
		})
	}
}
