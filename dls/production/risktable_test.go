package production_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/production"
)

// With K and r fixed and hardly any process error, every draw follows Schaefer's curve.
func TestRiskTableOfAKnownStock(t *testing.T) {
	data := simulation{}.data()
	data.Indices = data.Indices[:1]
	posterior, err := production.StateSpace(t.Context(), data, production.StateSpaceOptions{
		Priors: production.Priors{
			K:                production.LogUniform{Low: trueK, High: trueK},
			R:                production.LogUniform{Low: trueR, High: trueR},
			ProcessPrecision: production.LogUniform{Low: 1e12, High: 1e12},
		},
		Replicates: 40,
		BurnIn:     200,
	})
	require.NoError(t, err)

	// This catch takes the stock through Bmsy, and in the last year under Blim.
	const (
		catch   = 150
		horizon = 13
		bmsy    = trueK / 2
	)
	table, err := posterior.RiskTable([]float64{catch}, production.RiskOptions{Years: horizon})
	require.NoError(t, err)
	require.Len(t, table[0].Years, horizon)

	_, biomass := lastBiomass(data)
	for i, got := range table[0].Years {
		wantYear := firstYear + years + i
		t.Run(fmt.Sprint(wantYear), func(t *testing.T) {
			require.Equal(t, wantYear, got.Year)
			require.InEpsilon(t, biomass/bmsy, got.BOverBmsy.Median, 1e-3)
			require.InDelta(t, certainIf(biomass < bmsy), got.BelowBmsy, 0)
			require.InDelta(t, certainIf(biomass < 0.3*bmsy), got.BelowBlim, 0)
		})
		biomass += schaefer(biomass) - catch
	}
}

// certainIf returns the probability of something that is known.
func certainIf(happens bool) float64 {
	if happens {
		return 1
	}
	return 0
}
