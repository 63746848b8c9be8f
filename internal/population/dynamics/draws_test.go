package dynamics

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

func TestBiasCorrectionGivesAMeanOfOne(t *testing.T) {
	cases := []struct {
		name string
		clip float64
	}{
		{name: "no clip", clip: 0},
		{name: "a tight clip", clip: 1},
		{name: "the default clip", clip: defaultClip},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			stock, err := Compiled(Model{
				Biology:        []perrecruit.Schedule{toy.Schedule()},
				Recruitment:    []srr.Draw{{Curve: srr.Constant{Recruits: 1}, Sigma: 0.6}},
				Clip:           fishref.Defined(c.clip),
				BiasCorrection: true,
			})
			require.NoError(t, err)

			// The standard error of their mean is at most 0.0015.
			multipliers := make([]float64, 200_000)
			require.NoError(t, stock.Deviations(multipliers, 1, 0))
			require.InDelta(t, 1, stats.Mean(multipliers), 0.005)
		})
	}
}
