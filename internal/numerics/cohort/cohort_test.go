package cohort

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestStepAgainstBaranovByHand(t *testing.T) {
	y := &Year{PlusGroup: true, Ages: []Age{{1, 0.2, 0, 0, 1, 2}, {1, 0.2, 3, 0, 1, 2}}}
	n, landings, catch := []float64{100, 50}, []float64{0}, []float64{0}
	require.InDelta(t, 150, y.SSB(n, 0.3), 1e-12)
	y.Fish(n, []float64{0.3}, landings, catch)
	require.InDeltaSlice(t, []float64{0, 150 * math.Exp(-0.5)}, n, 1e-12)
	require.InDelta(t, 150*0.6*(1-math.Exp(-0.5)), landings[0], 1e-12)
	require.InDelta(t, 2*landings[0], catch[0], 1e-12)
}

func TestPerRecruitIsAFixedPoint(t *testing.T) {
	y := &Year{PlusGroup: true, Ages: []Age{{Selectivity: 0.2, M: 0.4}, {Selectivity: 1, M: 0.2}, {Selectivity: 0.8, M: 0.1}}}
	want, n := make([]float64, 3), make([]float64, 3)
	y.PerRecruit(want, 0.3)
	for range 400 {
		y.Fish(n, []float64{0.3}, nil, nil)
		n[0] = 1
	}
	require.InDeltaSlice(t, want, n, 1e-12)
}
