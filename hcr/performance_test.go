package hcr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/risk"
)

func TestThreeRisks(t *testing.T) {
	ssb := [][]float64{{1, 9}, {9, 1}, {9, 1}, {9, 9}}
	risks, err := hcr.RisksOf(ssb, 5)
	require.NoError(t, err)
	require.Equal(t, 0.375, risks.Risk1.Value)
	require.Equal(t, 0.75, risks.Risk2.Value)
	require.Equal(t, 0.5, risks.Risk3.Value)
	require.InDelta(t, 0.25, risks.Risk2.SE.Or(0), 1e-12)
}

func TestCatchVariability(t *testing.T) {
	// The rule begins in year 2, and the window in year 4.
	catches := map[int]float64{2: 5, 3: 10, 4: 30, 5: 20, 6: 25}
	rule := hcr.RuleFunc(func(s *hcr.Situation) (risk.Target, error) {
		return risk.Target{Quantity: risk.Catch, Value: catches[s.Year]}, nil
	})
	o := hcr.Options{Years: 5, Window: fishref.Range{First: 4, Last: 6}, Replicates: 1}
	e := evaluate(t, 0, hcr.Procedure{Rule: rule}, o)
	require.InDelta(t, (20.0+10+5)/(30+20+25), e.Performance.CatchVariability.Value, 1e-9)
}
