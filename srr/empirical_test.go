package srr_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// Recruits are even from 10 to 20 half of the time, and from 20 to 100 the other half.
func TestEmpiricalInterpolatesBetweenYearClasses(t *testing.T) {
	d, err := srr.Empirical{Recruits: []float64{100, 10, 20}}.Draw()
	require.NoError(t, err)
	require.InDelta(t, 20, d.Curve.Recruitment(1), 0)

	multipliers := make([]float64, 40_000)
	require.NoError(t, d.Errors.Multipliers(multipliers, rand.New(rand.NewPCG(1, 2))))
	require.InEpsilon(t, (15+60)/2.0, 20*stats.Mean(multipliers), 0.012)
	require.InEpsilon(t, 60, 20*stats.Quantile(multipliers, 0.75), 0.02)
}

func TestBadEmpiricalRecruitmentIsRefused(t *testing.T) {
	some := []float64{1, 2}
	cases := map[string]srr.Empirical{
		"no recruits":        {},
		"a zero":             {Recruits: []float64{0, 1}},
		"no cut-off":         {Recruits: some, LowRecruits: some},
		"no second stanza":   {Recruits: some, Cutoff: 5},
		"a negative cut-off": {Recruits: some, LowRecruits: some, Cutoff: -5},
	}
	for name, e := range cases {
		t.Run(name, func(t *testing.T) {
			_, err := e.Draw()
			require.ErrorIs(t, err, fishref.ErrInvalid)
		})
	}
}
