package dls

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/smooth"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// intervalTail is the share of the resamples on each side of the 90% interval.
const intervalTail = 0.05

// resample sets Interval by the bootstrap, and PValue by randomisation.
func (r *Replacement) resample(ctx context.Context, logF, logRatio []float64) error {
	o := &r.Settings
	thresholds := make([]float64, o.Replicates)
	correlations := make([]float64, o.Replicates)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err := pool.For(ctx, o.Replicates, func(i int) error {
		rng := random.Stream(o.Seed, random.Resample, i)
		thresholds[i] = r.resampledThreshold(logF, logRatio, rng).Or(0)
		correlations[i] = r.chanceCorrelation(rng)
		return nil
	})
	if err != nil {
		return err
	}

	// The real series counts as one of the random ones, so the p-value is never zero.
	lower := float64(o.Replicates) * stats.ShareBelow(correlations, r.Correlation)
	r.PValue = (1 + lower) / float64(1+o.Replicates)

	if r.Threshold.IsDefined() {
		r.Interval = thresholdInterval(thresholds)
	} else {
		r.Interval = fishref.Interval{Lower: r.Threshold, Upper: r.Threshold}
	}
	return nil
}

// resampledThreshold fits the line again, with its residuals drawn with replacement.
func (r *Replacement) resampledThreshold(logF, logRatio []float64, rng *rand.Rand) fishref.Value {
	resampled := make([]float64, len(logF))
	for i := range resampled {
		// Sliding point j along the line gives point i the residual of j.
		j := rng.IntN(len(logF))
		resampled[i] = logRatio[j] + r.Slope*(logF[i]-logF[j])
	}
	// A fit that does not settle counts where it stopped.
	intercept, slope, _ := smooth.RobustLine(logF, resampled, r.Settings.Tuning)
	return replacementThreshold(intercept, slope)
}

// chanceCorrelation returns the correlation of the two logs when the catch and the
// index are each drawn at random from their own values.
func (r *Replacement) chanceCorrelation(rng *rand.Rand) float64 {
	catch := drawWithReplacement(r.Catch, rng)
	index := drawWithReplacement(r.Index, rng)
	logF, logRatio := pairedLogs(relativeF(catch, index), replacementRatios(index, r.Settings.Window))
	correlation, _ := stats.Correlation(logF, logRatio) // zero if either is constant
	return correlation
}

func drawWithReplacement(s fishref.Series, rng *rand.Rand) fishref.Series {
	values := make([]float64, s.Len())
	for i := range values {
		values[i] = s.Values[rng.IntN(s.Len())]
	}
	return fishref.Series{Years: s.Years, Values: values}
}

// thresholdInterval returns the 90% interval of resampled thresholds, among which a
// zero stands for none. Such a resample could lie on either side, so it counts on both.
func thresholdInterval(thresholds []float64) fishref.Interval {
	lacking := stats.ShareBelow(thresholds, math.SmallestNonzeroFloat64)
	oneResample := 1 / float64(len(thresholds))
	if lacking >= intervalTail-oneResample {
		none := fishref.Undefined("in 5% or more of the resamples there is no threshold")
		return fishref.Interval{Lower: none, Upper: none}
	}
	// The zeros already lie in the lower tail.
	return fishref.Interval{
		Lower: fishref.Defined(stats.Quantile(thresholds, intervalTail)),
		Upper: fishref.Defined(stats.Quantile(thresholds, 1-intervalTail+lacking)),
	}
}
