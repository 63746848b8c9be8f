package cohort

import (
	"math"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/expect"
)

func TestStepAgainstBaranovByHand(t *testing.T) {
	y := &Year{PlusGroup: true, Ages: []Age{
		{Selectivity: 1, M: 0.2, LandedWeight: 1, CaughtWeight: 2},
		{Selectivity: 1, M: 0.2, LandedWeight: 1, CaughtWeight: 2, SpawningWeight: 3},
	}}
	n := []float64{100, 50}
	require.InDelta(t, 150, y.SSB(n, 0.3), 1e-12)

	landings, catch := y.Fish(n, 0.3)
	survival := math.Exp(-0.5)
	expect.InDeltaSlice(t, []float64{0, 150 * survival}, n, 1e-12)
	require.InDelta(t, 150*0.3/0.5*(1-survival), landings, 1e-12)
	require.InDelta(t, 2*landings, catch, 1e-12)
}

func TestYieldOfManyAgesAgainstBaranov(t *testing.T) {
	const (
		ages = 4*Width + 3 // more than Yield takes at a time, and no whole number of vectors
		f    = 0.3
		m    = 0.2
	)
	var y Year
	var n []float64
	var caught float64
	for a := range ages {
		selectivity := float64(a+1) / ages
		y.Ages = append(y.Ages, Age{Selectivity: selectivity, M: m, LandedWeight: 2, CaughtWeight: 3})
		n = append(n, 1000/float64(a+1))
		z := f*selectivity + m
		caught += n[a] * f * selectivity / z * (1 - math.Exp(-z))
	}
	landings, catch := y.Yield(n, f)
	require.InEpsilon(t, 2*caught, landings, 1e-11)
	require.InEpsilon(t, 3*caught, catch, 1e-11)
}

func TestPerRecruitIsAFixedPoint(t *testing.T) {
	y := &Year{PlusGroup: true, Ages: []Age{
		{Selectivity: 0.2, M: 0.4},
		{Selectivity: 1, M: 0.2},
		{Selectivity: 0.8, M: 0.1},
	}}
	want := make([]float64, 3)
	y.PerRecruit(want, 0.3)

	n := make([]float64, 3)
	for range 400 {
		y.Fish(n, 0.3)
		n[0] = 1
	}
	expect.InDeltaSlice(t, want, n, 1e-12)
}

func TestAnAgeIsTheSizeOfAVector(t *testing.T) {
	require.Equal(t, unsafe.Sizeof(Vector{}), unsafe.Sizeof(Age{}))
}
