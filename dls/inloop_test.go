package dls_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
)

// The finding of ICES (2013), table 3.2.1.
func TestOnlyLengthRulesRebuildAnOverfishedStock(t *testing.T) {
	const linf = 50
	life, err := lifehistory.Build(lifehistory.Traits{Linf: linf})
	require.NoError(t, err)
	lref, err := dls.Lref(life.LengthAtAge[0], linf)
	require.NoError(t, err)

	t.Run("HCR1", func(t *testing.T) {
		require.Less(t, finalSSBOverBmsy(t, life, dls.TrendRule{}), 0.6)
	})
	t.Run("HCR2", func(t *testing.T) {
		require.Greater(t, finalSSBOverBmsy(t, life, dls.TrendRule{Lref: lref}), 1.0)
	})
	t.Run("HCR4", func(t *testing.T) {
		require.Greater(t, finalSSBOverBmsy(t, life, dls.TrendRule{Interval: true, Window: 10, Lref: lref}), 1.0)
	})
}

// finalSSBOverBmsy runs a rule for 25 years on a stock that has been fished at twice Fmsy.
func finalSSBOverBmsy(t *testing.T, life lifehistory.Stock, rule dls.Rule) float64 {
	t.Helper()
	model, err := life.Model(0, 0)
	require.NoError(t, err)
	msy, err := refpoints.MSY(life.Schedule, life.Curve)
	require.NoError(t, err)
	start, err := risk.EquilibriumStart(model, 2*msy.F)
	require.NoError(t, err)

	evaluation, err := hcr.Evaluate(t.Context(), model, start, hcr.Procedure{Rule: dls.InLoop(rule)}, hcr.Options{
		History:    slices.Repeat([]float64{2 * msy.F}, 12),
		Years:      25,
		Sampling:   hcr.Sampling{SurveyAtAgeSD: 0.2, LengthAtAge: life.LengthAtAge},
		Replicates: 50,
	})
	require.NoError(t, err)
	last := evaluation.Years[len(evaluation.Years)-1]
	return last.SSB.Median / msy.SSB
}
