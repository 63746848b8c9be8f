package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

func fitKernel(t *testing.T, d srr.Data, o srr.KernelOptions) srr.KernelFit {
	t.Helper()
	k, err := srr.FitKernel(d, o)
	require.NoError(t, err)
	return k
}

func TestKernelWeightsByHand(t *testing.T) {
	// The pairs lie 0, 1, 2 and 3 bandwidths from this SSB.
	const ssb = 1
	d := srr.Data{SSB: []float64{1, 2, 3, 4}, Recruits: []float64{10, 30, 20, 40}}
	for _, c := range []struct {
		kernel  srr.Kernel
		heights []float64
	}{
		{kernel: srr.Cauchy, heights: []float64{1, 0.5, 0.2, 0.1}},
		{kernel: srr.Gaussian, heights: []float64{1, math.Exp(-0.5), math.Exp(-2), math.Exp(-4.5)}},
		{kernel: srr.Exponential, heights: []float64{1, math.Exp(-1), math.Exp(-2), math.Exp(-3)}},
	} {
		t.Run(string(c.kernel), func(t *testing.T) {
			k := fitKernel(t, d, srr.KernelOptions{Kernel: c.kernel, Bandwidth: 1})
			want := slices.Clone(c.heights)
			floats.Scale(1/floats.Sum(want), want)

			weights, err := k.Weights(ssb)
			require.NoError(t, err)
			expect.InDeltaSlice(t, want, weights, 1e-12)

			poor, err := k.ProbabilityPoor(ssb, 20)
			require.NoError(t, err)
			require.InDelta(t, want[0]+want[2], poor, 1e-12)

			good, err := k.ProbabilityGood(ssb, 30)
			require.NoError(t, err)
			require.InDelta(t, want[1]+want[3], good, 1e-12)

			median, err := k.Quantile(ssb, 0.5)
			require.NoError(t, err)
			require.InDelta(t, 10, median, 0)
		})
	}
}

func TestKernelPointsOfAKnownCurve(t *testing.T) {
	d := toy.Pairs(1, 600, srr.HockeyStick{Slope: 1, Breakpoint: 120}, 0.1)
	k := fitKernel(t, d, srr.KernelOptions{Kernel: srr.Gaussian, Bandwidth: 6})

	// A median of 50 recruits needs an SSB of 50.
	ssb, err := k.SSBAtProbability(50, 0.5)
	require.NoError(t, err)
	require.InEpsilon(t, 50, ssb, 0.08)

	// Half the plateau needs 60.
	np50, err := k.NP50()
	require.NoError(t, err)
	require.InEpsilon(t, 60, np50, 0.25)

	climb, err := k.ClimbPoint(60)
	require.NoError(t, err)
	require.InDelta(t, 85, climb, 20)
}

func TestConstantRecruitmentHasNoKernelPoints(t *testing.T) {
	k := fitKernel(t, toy.Pairs(1, 200, srr.Constant{Recruits: 9}, 0.1), srr.KernelOptions{Bandwidth: 200})
	_, err := k.NP50()
	require.ErrorIs(t, err, fishref.ErrUndefined)
	_, err = k.ClimbPoint(8)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

func TestCovariateShiftsTheDistribution(t *testing.T) {
	d := srr.Data{SSB: []float64{1, 1, 2, 2}, Recruits: []float64{1, 9, 1, 9}}
	warm := srr.Covariate{
		Name:      "temperature",
		Values:    []float64{0, 1, 0, 1},
		Bandwidth: 1,
		At:        fishref.Defined(1),
	}
	k := fitKernel(t, d, srr.KernelOptions{Kernel: srr.Gaussian, Bandwidth: 1, Covariates: []srr.Covariate{warm}})
	good, err := k.ProbabilityGood(1.5, 9)
	require.NoError(t, err)
	// The poor year classes are one bandwidth colder.
	require.InDelta(t, 1/(1+math.Exp(-0.5)), good, 1e-12)
}

func TestKernelDegreesOfFreedomByHand(t *testing.T) {
	d := srr.Data{SSB: []float64{1, 2, 3, 4}, Recruits: []float64{10, 30, 20, 40}}
	k := fitKernel(t, d, srr.KernelOptions{Kernel: srr.Cauchy, Bandwidth: 1})

	// A pair's weight at its own SSB is 1 over the sum of the kernel's heights.
	const atAnEnd = 1 / (1 + 0.5 + 0.2 + 0.1)
	const inside = 1 / (0.5 + 1 + 0.5 + 0.2)
	require.InDelta(t, 2*atAnEnd+2*inside, k.Fit.Parameters, 1e-12)
}
