package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// predictionSSQ sums the squared errors of the Cauchy kernel's mean, with each pair
// predicted from the others.
func predictionSSQ(d srr.Data, bandwidth float64) float64 {
	var ssq float64
	for i := range d.SSB {
		var weighted, total float64
		for j := range d.SSB {
			if j == i {
				continue
			}
			distance := (d.SSB[i] - d.SSB[j]) / bandwidth
			weight := 1 / (1 + distance*distance)
			weighted += weight * d.Recruits[j]
			total += weight
		}
		miss := d.Recruits[i] - weighted/total
		ssq += miss * miss
	}
	return ssq
}

func TestBandwidthMinimisesPredictionError(t *testing.T) {
	d := sample.CodPairs()
	chosen := fitKernel(t, d, srr.KernelOptions{}).Settings.Bandwidth
	for _, other := range solve.Geometric(3e3, 4e5, 100) {
		require.LessOrEqual(t, predictionSSQ(d, chosen), predictionSSQ(d, other)*(1+1e-9), "bandwidth %g", other)
	}
}

func TestBandwidthByMedianIsTheBestThatPasses(t *testing.T) {
	k := fitKernel(t, sample.CodPairs(), srr.KernelOptions{CrossValidation: srr.ByMedian})
	best := srr.BandwidthScore{MedianSSQ: math.Inf(1)}
	for _, score := range k.Scores {
		if score.KolmogorovP >= 0.05 && score.MedianSSQ < best.MedianSSQ {
			best = score
		}
	}
	require.InDelta(t, best.Bandwidth, k.Settings.Bandwidth, 0)
}
