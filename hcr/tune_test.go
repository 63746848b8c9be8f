package hcr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/hcr"
)

// tuneHarvestRate tunes in the world whose recruitment errors have the correlation rho.
func tuneHarvestRate(t *testing.T, rho float64, goal hcr.Goal) hcr.Tuned {
	t.Helper()
	m, start := world(t, 0.5, rho)
	harvestRate := func(rate float64) hcr.Procedure {
		return hcr.Procedure{Rule: hcr.HarvestRate{Rate: rate}}
	}
	tuned, err := hcr.Tune(t.Context(), m, start, harvestRate, hcr.TuneOptions{
		Low:        0.02,
		High:       0.4,
		Goal:       goal,
		Evaluation: hcr.Options{Years: 40, Blim: 100, Replicates: 100},
	})
	require.NoError(t, err)
	return tuned
}

func TestTuneAHarvestRate(t *testing.T) {
	safe := tuneHarvestRate(t, 0, hcr.LimitRisk1)
	performance := safe.Evaluation.Performance

	t.Run("the risk is just within its limit", func(t *testing.T) {
		require.InDelta(t, 0.048, performance.Risks.Risk1.Value, 0.002)
	})
	t.Run("autocorrelation lowers the safe rate", func(t *testing.T) {
		correlated := tuneHarvestRate(t, 0.8, hcr.LimitRisk1)
		require.Less(t, correlated.Parameter, 0.9*safe.Parameter)
	})
	t.Run("the best rate yields no less", func(t *testing.T) {
		best := tuneHarvestRate(t, 0, hcr.MaxYield)
		require.GreaterOrEqual(t, best.Evaluation.Performance.MeanYield.Value, performance.MeanYield.Value)
	})
}
