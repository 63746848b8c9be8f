package hcr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/hcr"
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
