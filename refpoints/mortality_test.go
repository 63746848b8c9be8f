package refpoints_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

func TestZmbp(t *testing.T) {
	z := fishref.NewSeries(1, []float64{0.2, 0.4, 0.9})

	t.Run("catch rate 10 - 10 Z", func(t *testing.T) {
		peak, err := refpoints.Zmbp(z, fishref.NewSeries(1, []float64{8, 6, 1}))
		require.NoError(t, err)
		require.InDelta(t, 0.5, peak, 1e-9)
	})
	t.Run("catch rate rises with Z", func(t *testing.T) {
		_, err := refpoints.Zmbp(z, z)
		require.ErrorIs(t, err, fishref.ErrUndefined)
	})
}

// With R/SSB of 1 to 11, the 10th, 50th and 90th percentiles are 2, 6 and 10.
func TestReplacementAtPercentilesOfSurvival(t *testing.T) {
	var pairs srr.Data
	for survival := 1.0; survival <= 11; survival++ {
		ssb := 20 - survival
		pairs.SSB = append(pairs.SSB, ssb)
		pairs.Recruits = append(pairs.Recruits, survival*ssb)
	}
	// Only age 2 spawns, at a weight of 2, so SPR is 2 exp(-F - 0.2).
	s := toy.Schedule()
	s.Maturity = []float64{0, 1, 0}

	cases := []struct {
		name     string
		find     func(perrecruit.Schedule, srr.Data) (float64, error)
		survival float64
	}{
		{name: "Flow", find: refpoints.Flow, survival: 2},
		{name: "Fmed", find: refpoints.Fmed, survival: 6},
		{name: "Fhigh", find: refpoints.Fhigh, survival: 10},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f, err := c.find(s, pairs)
			require.NoError(t, err)
			require.InDelta(t, math.Log(2*c.survival)-0.2, f, 1e-9)
		})
	}
}
