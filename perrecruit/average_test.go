package perrecruit_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
)

func TestAverageScalesEachYearFirst(t *testing.T) {
	flat := toy.Schedule()
	steep := toy.Schedule()
	steep.Landings.Selectivity = []float64{0, 10, 20}
	steep.M = []float64{0.4, 0.4, 0.4}

	mean, err := perrecruit.Average([]perrecruit.Schedule{flat, steep}, nil)
	require.NoError(t, err)
	expect.InDeltaSlice(t, []float64{0.5, 1, 1.5}, mean.Landings.Selectivity, 1e-12)
	require.InDelta(t, 0.3, mean.M[0], 1e-12)
}

func TestAverageLeavesOutUnknownWeights(t *testing.T) {
	known := toy.Schedule()
	unknown := toy.Schedule()
	unknown.StockWeight = []float64{0, 4, 5}

	mean, err := perrecruit.Average([]perrecruit.Schedule{known, unknown}, nil)
	require.NoError(t, err)
	expect.InDeltaSlice(t, []float64{1, 3, 4}, mean.StockWeight, 1e-12)
}
