package apitest

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock/xsa"
)

func TestATargetThatNoFCanMove(t *testing.T) {
	m, start := noisyModel(t) // it spawns on 1 January
	target := risk.Target{Quantity: risk.SSB, Value: 1}

	p, err := risk.Project(t.Context(), m, start, []risk.Target{target}, risk.ProjectOptions{Replicates: 2})
	require.NoError(t, err)
	require.Zero(t, p.Years[0].F.Median)
	require.NotEmpty(t, p.Notes)

	rule := hcr.RuleFunc(func(*hcr.Situation) (risk.Target, error) { return target, nil })
	_, err = hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: rule}, hcr.Options{Replicates: 2})
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestSSBThatIsSteeredToBlimIsNotBelowIt(t *testing.T) {
	m, start := noisyModel(t)
	m.Recruitment[0].Sigma = 0
	balanced, err := refpoints.EquilibriumAt(schedule, hockey, 0.3)
	require.NoError(t, err)

	// Whether SSB lands a bit above Blim or a bit below is chance, so try many.
	for i := range 20 {
		blim := balanced.SSB * (0.9 + float64(i)/210)
		o := hcr.Options{Years: 10, Replicates: 1, Blim: blim}
		e, err := hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: hcr.Escapement{Blim: blim}}, o)
		require.NoError(t, err)
		require.InEpsilon(t, blim, e.Years[len(e.Years)-1].SSB.Median, 1e-9)
		require.Zero(t, e.Performance.Risks.Risk1.Value, "Blim %g", blim)
	}
}

// capped is a user's rule that embeds one of ours, and so inherits its Fresh.
type capped struct{ hcr.ChangeLimit }

func (capped) Advise(*hcr.Situation) (risk.Target, error) {
	return risk.Target{Quantity: risk.Catch, Value: 7}, nil
}

func TestAnEmbeddingRuleKeepsItsOwnMethod(t *testing.T) {
	m, start := noisyModel(t)
	rule := capped{ChangeLimit: hcr.ChangeLimit{Rule: hcr.ConstantF{F: 0.3}}}
	e, err := hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: rule}, hcr.Options{Years: 2, Replicates: 2})
	require.NoError(t, err)
	require.InDelta(t, 7, e.Advice[1].Median, 1e-9)
}

func TestXSAGoesOnThroughAClosure(t *testing.T) {
	m, start := noisyModel(t)
	closure := []float64{0.3, 0, 0, 0, 0.3, 0.3, 0.3}
	o := hcr.Options{History: slices.Repeat([]float64{0.3}, 15), FixedF: closure, Replicates: 1, KeepRuns: true}
	procedure := hcr.Procedure{Rule: hcr.ConstantF{F: 0.3}, Assessment: hcr.XSA{}}
	e, err := hcr.Evaluate(t.Context(), m, start, procedure, o)
	require.NoError(t, err)

	run := e.Runs[0]
	fit, err := xsa.Fit(run.Data.Stock(), xsa.Options{Baranov: true})
	require.NoError(t, err)
	assessed, err := fit.Stock.History()
	require.NoError(t, err)
	for year := 15; year < 21; year++ {
		require.InEpsilon(t, run.SSB[year], assessed.SSB.Values[year], 0.02, "year %d", year)
	}
}
