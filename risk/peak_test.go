package risk

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
)

func TestReplicateOptimumOfAParabolaIsItsVertex(t *testing.T) {
	const vertex = 0.27
	var points []point
	for _, f := range []float64{0, 0.2, 0.3, 0.6} {
		yield := 1 - (f-vertex)*(f-vertex)
		points = append(points, point{Row: Row{F: f}, meanYields: []float64{yield}})
	}
	optima := replicateOptima(points)
	require.Zero(t, optima.Undefined)
	require.InDelta(t, vertex, optima.Distribution.Median, 1e-12)
}

func TestReplicateOptimumHasNoMedianIfMostHaveNoPeak(t *testing.T) {
	var points []point
	for _, f := range []float64{0, 0.2, 0.4, 0.6} {
		peaked := f * (0.6 - f)
		points = append(points, point{Row: Row{F: f}, meanYields: []float64{f, 2 * f, peaked}})
	}
	optima := replicateOptima(points)
	require.Equal(t, 2, optima.Undefined)
	require.False(t, optima.Median().IsDefined())
}

// Noise can leave a half-sample's summit a row short, and the nearest row is far from the peak.
func TestFinalRowsGiveAPeakBetweenThem(t *testing.T) {
	const vertex = 0.27
	var rows []Row
	for _, f := range []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6} {
		yield := max(0, 2-math.Pow(math.Log(f/vertex), 2))
		rows = append(rows, Row{F: f, Landings: fishref.Distribution{Median: yield}})
	}
	c := newCurves(rows, perrecruit.Landings)
	c.isFinal = true
	f, _, err := c.peak(c.of(c.medianYield))
	require.NoError(t, err)
	require.InDelta(t, vertex, f, 1e-6)
}

func TestAWindowStaysOnItsSideOfThePeak(t *testing.T) {
	const peak = 0.4
	upper := window{low: 0.42, high: 0.5}
	require.InDelta(t, peak, upper.towards(0.2, false).onSideOf(peak, upper).low, 0)
	lower := window{low: 0.3, high: 0.38}
	require.InDelta(t, peak, lower.towards(0.6, false).onSideOf(peak, lower).high, 0)
}
