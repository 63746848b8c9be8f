package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestKernelWeightsByHand(t *testing.T) {
	d := srr.Data{SSB: []float64{1, 2, 3, 4}, Recruits: []float64{10, 30, 20, 40}}
	for kernel, want := range map[srr.Kernel][]float64{
		srr.Cauchy:      {1, 0.5, 0.2, 0.1},
		srr.Gaussian:    {1, math.Exp(-0.5), math.Exp(-2), math.Exp(-4.5)},
		srr.Exponential: {1, math.Exp(-1), math.Exp(-2), math.Exp(-3)},
	} {
		k := must.Get(srr.FitKernel(d, srr.KernelOptions{Kernel: kernel, Bandwidth: 1}))
		floats.Scale(1/floats.Sum(want), want)
		require.InDeltaSlice(t, want, must.Get(k.Weights(1)), 1e-12)
		require.InDelta(t, want[0]+want[2], must.Get(k.ProbabilityPoor(1, 20)), 1e-12)
		require.InDelta(t, want[1]+want[3], must.Get(k.ProbabilityGood(1, 30)), 1e-12)
		require.InDelta(t, 10, must.Get(k.Quantile(1, 0.5)), 0)
	}
}

func TestBandwidthMinimisesPredictionError(t *testing.T) {
	d := sample.CodPairs()
	press := func(bandwidth float64) (ssq float64) {
		for i := range d.SSB {
			var sum, total float64
			for j := range d.SSB {
				if w := 1 / (1 + (d.SSB[i]-d.SSB[j])/bandwidth*((d.SSB[i]-d.SSB[j])/bandwidth)); i != j {
					sum, total = sum+w*d.Recruits[j], total+w
				}
			}
			ssq += (d.Recruits[i] - sum/total) * (d.Recruits[i] - sum/total)
		}
		return ssq
	}
	chosen := must.Get(srr.FitKernel(d, srr.KernelOptions{})).Settings.Bandwidth
	for _, b := range solve.Geometric(3e3, 4e5, 100) {
		require.LessOrEqual(t, press(chosen), press(b)*(1+1e-9))
	}
	k := must.Get(srr.FitKernel(d, srr.KernelOptions{CrossValidation: srr.ByMedian}))
	var best srr.BandwidthScore
	for _, s := range k.Scores {
		if s.KolmogorovP >= 0.05 && (best.Bandwidth == 0 || s.MedianSSQ < best.MedianSSQ) {
			best = s
		}
	}
	require.InDelta(t, best.Bandwidth, k.Settings.Bandwidth, 0)
}

func TestKernelPointsOfAKnownCurve(t *testing.T) {
	k := must.Get(srr.FitKernel(toy.Pairs(1, 600, srr.HockeyStick{Slope: 1, Breakpoint: 120}, 0.1), srr.KernelOptions{Kernel: srr.Gaussian, Bandwidth: 6}))
	// A median of 50 recruits needs an SSB of 50; half the plateau needs 60.
	require.InEpsilon(t, 50, must.Get(k.SSBAtProbability(50, 0.5)), 0.08)
	require.InEpsilon(t, 60, must.Get(k.NP50()), 0.25)
	require.InDelta(t, 85, must.Get(k.ClimbPoint(60)), 20)

	flat := must.Get(srr.FitKernel(toy.Pairs(1, 200, srr.Constant{Recruits: 9}, 0.1), srr.KernelOptions{Bandwidth: 200}))
	_, err := flat.NP50()
	require.ErrorIs(t, err, fishref.ErrUndefined)
	_, err = flat.ClimbPoint(8)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

func TestCovariateShiftsTheDistribution(t *testing.T) {
	d := srr.Data{SSB: []float64{1, 1, 2, 2}, Recruits: []float64{1, 9, 1, 9}}
	warm := srr.Covariate{Name: "temperature", Values: []float64{0, 1, 0, 1}, Bandwidth: 1, At: fishref.Defined(1)}
	k := must.Get(srr.FitKernel(d, srr.KernelOptions{Kernel: srr.Gaussian, Bandwidth: 1, Covariates: []srr.Covariate{warm}}))
	require.InDelta(t, 1/(1+math.Exp(-0.5)), must.Get(k.ProbabilityGood(1.5, 9)), 1e-12)
}
