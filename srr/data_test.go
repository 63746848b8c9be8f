package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestYearLeftOutIsNeverLookedAt(t *testing.T) {
	const year = 1980
	fitWithoutYear := func(d srr.Data) srr.Fit[srr.HockeyStick] {
		rest, err := d.Without(year)
		require.NoError(t, err)
		fit, err := srr.FitHockeyStick(rest)
		require.NoError(t, err)
		return fit
	}
	spoiled := sample.CodPairs()
	i := slices.Index(spoiled.Years, year)
	spoiled.Recruits[i] = math.NaN()
	spoiled.SSB[i] = -1
	require.Equal(t, fitWithoutYear(sample.CodPairs()), fitWithoutYear(spoiled))
}

func TestYearLeftOutMustExist(t *testing.T) {
	_, err := sample.CodPairs().Without(1880)
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestBadPairs(t *testing.T) {
	for _, c := range []struct {
		name    string
		data    srr.Data
		message string
	}{
		{
			name:    "too few",
			data:    srr.Data{SSB: []float64{1, 2}, Recruits: []float64{1, 2}},
			message: "at least 4",
		},
		{
			name:    "zero SSB",
			data:    srr.Data{SSB: []float64{1, 0, 3, 4}, Recruits: []float64{1, 2, 3, 4}},
			message: "pair 2: SSB",
		},
		{
			name:    "negative recruits",
			data:    srr.Data{SSB: []float64{1, 2, 3, 4}, Recruits: []float64{1, 2, -3, 4}},
			message: "pair 3: Recruit",
		},
		{
			name: "NaN in a named year",
			data: srr.Data{
				Years:    []int{1990, 1991, 1992, 1993},
				SSB:      []float64{1, 2, 3, math.NaN()},
				Recruits: []float64{1, 2, 3, 4},
			},
			message: "year class 1993",
		},
		{
			name:    "constant SSB",
			data:    srr.Data{SSB: []float64{2, 2, 2, 2}, Recruits: []float64{1, 2, 3, 4}},
			message: "the same SSB",
		},
		{
			name:    "unequal lengths",
			data:    srr.Data{SSB: []float64{1, 2, 3, 4}, Recruits: []float64{1, 2, 3}},
			message: "3 recruitments",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			forEachModel(t, allModels(), func(t *testing.T, m srr.Model) {
				_, err := m.Fit(c.data)
				require.ErrorIs(t, err, fishref.ErrInvalid)
				require.ErrorContains(t, err, c.message)
			})
		})
	}
}
