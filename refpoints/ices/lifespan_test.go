package ices_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/stock"
)

// lifeOf returns a schedule from age 0, with a plus group, in which all ages are fished alike.
func lifeOf(m, maturity, weight []float64) perrecruit.Schedule {
	return perrecruit.Schedule{
		PlusGroup:   true,
		Fbar:        fishref.Range{First: 1, Last: 2},
		M:           m,
		Maturity:    maturity,
		StockWeight: weight,
		Landings:    perrecruit.Fleet{Selectivity: slices.Repeat([]float64{1}, len(m)), Weight: weight},
	}
}

func TestLifespanByHand(t *testing.T) {
	// All spawners weigh the same and die at one rate, so their ages are geometric from 1.
	const m = 0.9
	s := lifeOf([]float64{m, m, m}, []float64{0, 1, 1}, []float64{1, 1, 1})
	survival := math.Exp(-m)

	t.Run("with a plus group", func(t *testing.T) {
		got, err := ices.LifespanOf(s)
		require.NoError(t, err)
		require.InDelta(t, 1/(1-survival), got.GenerationTime, 1e-12)
		require.InDelta(t, survival, got.SpawnerSurvival, 1e-12)
		require.Contains(t, got.Reason, "1.7 years")
		require.Contains(t, got.Reason, "41%")
	})
	t.Run("with none, the oldest all die", func(t *testing.T) {
		mortal := s
		mortal.PlusGroup = false
		got, err := ices.LifespanOf(mortal)
		require.NoError(t, err)
		require.InDelta(t, survival/(1+survival), got.SpawnerSurvival, 1e-12)
	})
	t.Run("with no spawners", func(t *testing.T) {
		barren := s
		barren.Maturity = []float64{0, 0, 0}
		_, err := ices.LifespanOf(barren)
		require.Error(t, err)
	})
}

// The lives are made up, with rates of the size that each kind of fish has.
func TestWhichLivesAreShort(t *testing.T) {
	capelin := lifeOf([]float64{0.5, 0.5, 0.5, 0.5, 0.5}, []float64{0, 0, 0.05, 0.7, 1}, []float64{1, 3, 10, 19, 25})
	capelin.PlusGroup = false
	cases := []struct {
		name string
		life perrecruit.Schedule
		want bool
	}{
		{
			name: "sandeel",
			life: lifeOf([]float64{0.6, 1, 0.7, 0.6, 0.55}, []float64{0, 0, 0.8, 1, 1}, []float64{3, 5, 8, 10, 12}),
			want: true,
		},
		{
			name: "sprat",
			life: lifeOf([]float64{1.1, 1, 0.8, 0.6}, []float64{0, 0.4, 0.9, 1}, []float64{6, 8, 11, 14}),
			want: true,
		},
		{
			name: "Norway pout",
			life: lifeOf([]float64{1.2, 1.2, 1.6, 1.8}, []float64{0, 0.2, 1, 1}, []float64{4, 9, 25, 40}),
			want: true,
		},
		{
			name: "anchovy",
			life: lifeOf([]float64{1.3, 0.8, 1.2, 1.2}, []float64{0, 1, 1, 1}, []float64{5, 15, 28, 35}),
			want: true,
		},
		{name: "capelin", life: capelin, want: true},
		{
			name: "sardine, which spawn young and live on",
			life: lifeOf([]float64{1, 0.7, 0.5, 0.45}, []float64{0, 0.7, 1, 1}, []float64{15, 35, 50, 60}),
		},
		{
			name: "whiting, which die fast and grow on",
			life: lifeOf(
				[]float64{1.1, 0.8, 0.7, 0.6, 0.55, 0.55},
				[]float64{0, 0, 1, 1, 1, 1},
				[]float64{1, 5, 15, 28, 42, 60},
			),
		},
		{name: "cod", life: toy.Grown(1, 10, 0.2)},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got, err := ices.LifespanOf(c.life)
			require.NoError(t, err)
			require.Equal(t, c.want, got.ShortLived, got.Reason)
		})
	}
}

func TestRealGroundfishAndHerringAreNotShortLived(t *testing.T) {
	for _, name := range conformance.Stocks {
		t.Run(name, func(t *testing.T) {
			s := conformance.Stock(t, name)
			s.Fbar = fishref.Range{First: s.Ages().First + 2, Last: s.Ages().First + 3} // it plays no part
			schedule, _, err := s.Schedule(stock.ScheduleOptions{Fill: true})
			require.NoError(t, err)
			got, err := ices.LifespanOf(schedule)
			require.NoError(t, err)
			require.False(t, got.ShortLived, got.Reason)
		})
	}
}
