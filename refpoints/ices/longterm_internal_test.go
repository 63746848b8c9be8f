package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
)

// With constant recruitment, SSB varies only by the lognormal error in F.
func TestLongTermPoints(t *testing.T) {
	const blim = 20
	marginalSD := 0.212 / math.Sqrt(1-0.423*0.423)
	fpa := spawnOnceF(blim) * math.Exp(-z95*marginalSD)

	got, err := findLongTermPoints(t.Context(), spawnOnce(0), blim, testSimulation())
	require.NoError(t, err)
	require.InEpsilon(t, fpa, number(t, got.fpa), 0.02)
	require.InEpsilon(t, spawnOnceSSB(fpa*math.Exp(z75*marginalSD)), number(t, got.bpa), 0.02)
}

// Realised F was always twice that intended, and assessed SSB 1.5 times the truth.
func TestAversePoints(t *testing.T) {
	const sigma, chance = 0.2, 0.1
	m := spawnOnce(sigma)
	fErrors := refpoints.Margin{Ratios: fishref.NewSeries(2000, []float64{2})}
	ssbErrors := refpoints.Margin{Ratios: fishref.NewSeries(2000, []float64{1.5})}

	t.Run("to Blim", func(t *testing.T) {
		got, err := findFpaAverseToBlim(t.Context(), m, 30, fErrors, chance, testSimulation())
		require.NoError(t, err)
		require.InEpsilon(t, (spawnOnceF(30)-z90*sigma)/2, number(t, got.point), 0.02)
	})
	t.Run("to Bpa", func(t *testing.T) {
		bpa := measuredPoint{point: givenPoint(60), margin: ssbErrors}
		got, err := findFpaAverseToBpa(t.Context(), m, bpa, fErrors, chance, testSimulation())
		require.NoError(t, err)
		require.InEpsilon(t, (spawnOnceF(60/1.5)-z90*sigma)/2, number(t, got.point), 0.02)
	})
	t.Run("with no past errors", func(t *testing.T) {
		got, err := findFpaAverseToBlim(t.Context(), m, 30, refpoints.Margin{}, chance, testSimulation())
		require.NoError(t, err)
		require.Equal(t, "there are no past errors in F", got.point.Value.Reason())
	})
}
