package dls_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

// risingIndicators has one that improves and, with a third of its weight, one that worsens.
func risingIndicators() []dls.Indicator {
	rising := series(1, 2, 3, 4, 5)
	return []dls.Indicator{
		{Name: "abundance", Series: rising, Weight: fishref.Defined(3)},
		{Name: "mortality", Series: rising, HighIsBad: true},
	}
}

func TestTrafficLight(t *testing.T) {
	card, err := dls.TrafficLight(risingIndicators())
	require.NoError(t, err)
	require.Equal(t, []int{dls.Red, dls.Yellow, dls.Yellow, dls.Yellow, dls.Green}, card.Indicators[0].Grades)
	expect.InDeltaSlice(t, []float64{0.25, 0.5, 0.5, 0.5, 0.75}, card.Score.Values, 1e-12)
}

func TestQuintiles(t *testing.T) {
	card, err := dls.Quintiles(risingIndicators())
	require.NoError(t, err)
	require.Equal(t, []int{5, 4, 3, 2, 1}, card.Indicators[1].Grades)
}
