package index

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// resample adds resampled residuals to the smoothed logs, and smooths them again with
// the same theta. It sets the distributions, and the chances of being below the point.
func (r *ARIMA) resample(ctx context.Context, s smoother, smoothed fishref.Series, reference fishref.Range) error {
	o := &r.Settings
	years := len(r.Years)
	if err := check.Memory("the resamples", float64(years)*float64(o.Replicates)); err != nil {
		return err
	}
	points := make([]float64, o.Replicates)
	byYear := make([][]float64, years)
	for t := range byYear {
		byYear[t] = make([]float64, o.Replicates)
	}

	// A trend gives the residuals a mean, which would shift every year and the point alike.
	residuals := stats.Map(r.Years, func(y ARIMAYear) float64 { return y.Residual })
	floats.AddConst(-stats.Mean(residuals), residuals)

	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err := pool.For(ctx, o.Replicates, func(i int) error {
		rng := random.Stream(o.Seed, random.Resample, i)
		logs := slices.Clone(smoothed.Values)
		for t := range logs {
			logs[t] += residuals[rng.IntN(years)]
		}
		again := fishref.Series{Years: smoothed.Years, Values: s.smooth(logs)}
		points[i] = stats.Quantile(again.Within(reference).Values, o.Quantile.Or(0))
		for t, x := range again.Values {
			byYear[t][i] = x
		}
		return nil
	})
	if err != nil {
		return err
	}

	r.Resampled = stats.Summarise(stats.Map(points, o.unlog))
	ascending := slices.Sorted(slices.Values(points))
	for t, logs := range byYear {
		r.Years[t].Resampled = stats.Summarise(stats.Map(logs, o.unlog))
		r.Years[t].ChanceBelow = shareOfAllPairsBelow(logs, ascending)
		r.Years[t].PairedChanceBelow = shareOfOwnPairsBelow(logs, points)
		if math.IsInf(r.Years[t].Resampled.Mean, 0) {
			return check.Invalid("the index spans too many powers of ten to be resampled")
		}
	}
	return nil
}

// shareOfAllPairsBelow compares each of the logs with every one of the points.
func shareOfAllPairsBelow(logs, ascendingPoints []float64) float64 {
	pairs := 0.0
	for _, x := range logs {
		notAbove, _ := slices.BinarySearch(ascendingPoints, x+logRounding)
		pairs += float64(len(ascendingPoints) - notAbove)
	}
	return pairs / float64(len(logs)) / float64(len(ascendingPoints))
}

// shareOfOwnPairsBelow compares each of the logs with the point of its own resample.
func shareOfOwnPairsBelow(logs, points []float64) float64 {
	pairs := 0.0
	for i, x := range logs {
		if x+logRounding <= points[i] {
			pairs++
		}
	}
	return pairs / float64(len(logs))
}
