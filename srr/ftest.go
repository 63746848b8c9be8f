package srr

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// defaultTestReplicates gives a p-value near 0.05 a standard error of 0.002.
const defaultTestReplicates = 10_000

// FTestOptions are the settings of [FTest].
type FTestOptions struct {
	// Replicates is the number of resamples: 10,000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// ANOVA compares the hockey stick with constant recruitment, on the log scale.
type ANOVA struct {
	RSSMean   float64 `json:"rss_mean"`
	RSSHockey float64 `json:"rss_hockey"`
	DFMean    int     `json:"df_mean"`
	DFHockey  int     `json:"df_hockey"`
	// FStatistic is (RSSMean - RSSHockey) / (RSSHockey / DFHockey). A perfect
	// fit counts as having a residual variance of 1e-14.
	FStatistic float64 `json:"f_statistic"`
	// PValue is (1 + resamples with as large an F) / (1 + resamples).
	PValue   float64      `json:"p_value"`
	Settings FTestOptions `json:"settings"`
}

// FTest tests for a change point. The statistic has no F distribution, since
// the break is estimated, so the hockey stick's residuals are resampled about
// constant recruitment (Julious 2001; O'Brien, Kell and Smith 2003).
func FTest(ctx context.Context, d Data, o FTestOptions) (ANOVA, error) {
	a, _, err := fTest(ctx, d, o)
	return a, err
}

// fTest also returns the statistic of each resample.
func fTest(ctx context.Context, d Data, o FTestOptions) (ANOVA, []float64, error) {
	// A resample's F that falls short by less than this is a tie, and counts as large.
	const tie = 1e-9

	if err := cmp.Or(
		d.Validate(),
		check.Count("Replicates", &o.Replicates, defaultTestReplicates, check.MaxReplicates),
	); err != nil {
		return ANOVA{}, nil, err
	}
	s := newSample(d)
	observed := s.anova()
	residuals := stats.Map(s.pairs, s.bestStick().residual)

	// Find F in resamples that have no change point.
	statistics := make([]float64, o.Replicates)
	newTask := func() func(int) error {
		null := sample{pairs: slices.Clone(s.pairs)}
		return func(i int) error {
			rng := random.Stream(o.Seed, random.Null, i)
			for j := range null.pairs {
				null.pairs[j].logR = residuals[rng.IntN(len(residuals))]
			}
			statistics[i] = null.anova().FStatistic
			return nil
		}
	}
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	if err := pool.ForEach(ctx, o.Replicates, newTask); err != nil {
		return ANOVA{}, nil, err
	}
	asLarge := 0
	for _, f := range statistics {
		if f >= observed.FStatistic-tie {
			asLarge++
		}
	}
	observed.PValue = float64(1+asLarge) / float64(1+o.Replicates)
	observed.Settings = o
	return observed, statistics, nil
}

// anova returns all of the table but its p-value.
func (s sample) anova() ANOVA {
	const leastGain = 1e-12 // a smaller fall in the sum of squares is rounding

	var constant moments
	for _, p := range s.pairs {
		constant.add(1, p.logR)
	}
	a := ANOVA{
		RSSMean:   constant.rss(),
		RSSHockey: s.bestStick().rss,
		DFMean:    len(s.pairs) - 1,
		DFHockey:  len(s.pairs) - 2,
	}
	gain := a.RSSMean - a.RSSHockey
	if gain > leastGain {
		variance := max(a.RSSHockey/float64(a.DFHockey), minVariance)
		a.FStatistic = gain / variance
	}
	return a
}
