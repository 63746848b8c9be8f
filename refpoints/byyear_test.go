package refpoints_test

import (
	"fmt"
	"log"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// The toy stock's published figures.
const (
	flatSPR0 = 12.731236
	flatFmax = 0.502558
)

func TestPointsByYear(t *testing.T) {
	// Weights double in year 2, which is closed. Year 4 is missing, and year 5 spares age 1.
	years := []perrecruit.Year{flatYear(1, 3), flatYear(2, 3), flatYear(3, 5), flatYear(5, 5)}
	years[1].Schedule.StockWeight = []float64{2, 4, 6}
	years[1].Schedule.Landings = perrecruit.Fleet{Selectivity: make([]float64, 3)}
	years[3].Schedule.Landings.Selectivity[0] = 0
	first := fishref.Range{First: 1, Last: 1}
	cases := []struct {
		name    string
		options refpoints.YearlyOptions
		index   int
		// fmax is zero where it is undefined.
		year       int
		spr0, fmax float64
	}{
		{name: "a younger plus group", year: 1, spr0: flatSPR0, fmax: flatFmax},
		{name: "a closed year", index: 1, year: 2, spr0: 2 * flatSPR0},
		{name: "an older plus group", index: 2, year: 3, spr0: flatSPR0, fmax: flatFmax},
		{
			name:    "a window has a closed year's biology",
			options: refpoints.YearlyOptions{Window: 2},
			year:    2, spr0: 1.5 * flatSPR0, fmax: flatFmax,
		},
		{
			name:    "held selectivity serves a closed year",
			options: refpoints.YearlyOptions{HoldSelectivity: first},
			index:   1, year: 2, spr0: 2 * flatSPR0, fmax: flatFmax,
		},
		{
			name:    "held selectivity hides its change",
			options: refpoints.YearlyOptions{HoldSelectivity: first},
			index:   3, year: 5, spr0: flatSPR0, fmax: flatFmax,
		},
		{
			name:    "held biology hides its change",
			options: refpoints.YearlyOptions{Window: 2, HoldBiology: first},
			year:    2, spr0: flatSPR0, fmax: flatFmax,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			r, err := refpoints.ByYear(years, srr.Constant{Recruits: 10}, c.options)
			require.NoError(t, err)
			p := r.Years[c.index]
			require.Equal(t, c.year, p.Year)
			require.InDelta(t, c.spr0, p.SPR0.Or(0), 1e-5)
			require.InDelta(t, 10*c.spr0, p.B0.Or(0), 1e-4)
			require.InDelta(t, c.fmax, p.Fmax.Or(0), 1e-5)
			require.InDelta(t, c.fmax, p.Fmsy.Or(0), 1e-5)
			require.True(t, r.Notes.Has(fishref.NoteLeftOut))
		})
	}

	t.Run("Flim", func(t *testing.T) {
		r, err := refpoints.ByYear(years, srr.Constant{Recruits: 10}, refpoints.YearlyOptions{Blim: 40.17952})
		require.NoError(t, err)
		require.InDelta(t, 0.3, r.Years[0].Flim.Or(0), 1e-6)
	})
	t.Run("a closed year's selectivity cannot be held", func(t *testing.T) {
		o := refpoints.YearlyOptions{HoldSelectivity: fishref.Range{First: 2, Last: 2}}
		_, err := refpoints.ByYear(years, nil, o)
		require.ErrorIs(t, err, fishref.ErrInvalid)
	})
}

func ExampleByYear() {
	year := func(year int, weight []float64) perrecruit.Year {
		return perrecruit.Year{Year: year, Schedule: perrecruit.Schedule{
			FirstAge:    1,
			PlusGroup:   true,
			Fbar:        fishref.Range{First: 1, Last: 3},
			M:           []float64{0.2, 0.2, 0.2},
			Maturity:    []float64{0, 1, 1},
			StockWeight: weight,
			Landings:    perrecruit.Fleet{Selectivity: []float64{0.3, 0.3, 0.3}, Weight: weight},
		}}
	}
	years := []perrecruit.Year{year(2023, []float64{1, 2, 3}), year(2024, []float64{0.5, 1, 1.5})}
	r, err := refpoints.ByYear(years, nil, refpoints.YearlyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range r.Years {
		fmt.Printf("%d: SPR0 %.2f, Fmax %.2f\n", p.Year, p.SPR0.Or(0), p.Fmax.Or(0))
	}
	// Output:
	// 2023: SPR0 12.73, Fmax 0.50
	// 2024: SPR0 6.37, Fmax 0.50
}

func ExampleDynamicB0() {
	schedule := perrecruit.Schedule{
		FirstAge:    1,
		PlusGroup:   true,
		M:           []float64{0.2, 0.2, 0.2},
		Maturity:    []float64{0, 1, 1},
		StockWeight: []float64{1, 2, 3},
		Landings:    perrecruit.Fleet{Selectivity: []float64{0.3, 0.3, 0.3}}, // F at age
	}
	years := []perrecruit.Year{
		{Year: 2023, Schedule: schedule, N: []float64{1000, 606.5, 935}},
		{Year: 2024, Schedule: schedule, N: []float64{1000, 606.5, 935}},
	}
	d, err := refpoints.DynamicB0(years, nil, refpoints.DynamicOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("SSB %.0f is %.2f of dynamic B0\n", d.SSB.Values[1], d.Depletion.Values[1])
	// Output: SSB 4018 is 0.32 of dynamic B0
}
