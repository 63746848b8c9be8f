package srr

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
)

// FTestOptions are the settings of [FTest].
type FTestOptions struct {
	// Replicates is the number of resamples: 10,000 by default.
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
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
	if err := cmp.Or(d.Validate(), check.Count("Replicates", &o.Replicates, 10_000, check.MaxReplicates)); err != nil {
		return ANOVA{}, err
	}
	s := newSample(d)
	a := s.anova()
	a.Settings = o
	best := s.sticks(nil)
	residuals := make([]float64, d.Len())
	for i, p := range s.pairs {
		residuals[i] = p.y - best.level - min(p.x, best.at)
	}
	var asLarge atomic.Int64
	err := parallel.Pool{Workers: o.Workers, Progress: o.Progress}.ForEach(ctx, o.Replicates, func() func(int) error {
		null := sample{pairs: slices.Clone(s.pairs)}
		return func(i int) error {
			rng := random.Stream(o.Seed, random.Null, i)
			for j := range null.pairs {
				null.pairs[j].y = residuals[rng.IntN(len(residuals))]
			}
			if null.anova().FStatistic >= a.FStatistic-1e-9 {
				asLarge.Add(1)
			}
			return nil
		}
	})
	if err != nil {
		return ANOVA{}, err
	}
	a.PValue = float64(1+asLarge.Load()) / float64(1+o.Replicates)
	return a, nil
}

func (s sample) anova() ANOVA {
	var flat moments
	for _, p := range s.pairs {
		flat.add(1, p.y)
	}
	a := ANOVA{RSSMean: flat.rss(), RSSHockey: s.sticks(nil).rss, DFMean: len(s.pairs) - 1, DFHockey: len(s.pairs) - 2}
	if gain := a.RSSMean - a.RSSHockey; gain > 1e-12 {
		a.FStatistic = gain / max(a.RSSHockey/float64(a.DFHockey), 1e-14)
	}
	return a
}
