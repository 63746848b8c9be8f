package apitest

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sort"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/risk"
)

func liveBytes() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// A job is work that holds more memory with more replicates.
type job func(ctx context.Context, replicates int, progress func(done, total int)) (any, error)

// TestTheLimitOnMemoryHolds measures what a replicate holds, at the end of the work
// and in the result. The most replicates that are accepted must fit in the limit.
func TestTheLimitOnMemoryHolds(t *testing.T) {
	if testing.Short() {
		t.Skip("measures the heap")
	}
	m, start := noisyModel(t)
	loop := func(o hcr.Options) job {
		return func(ctx context.Context, replicates int, progress func(done, total int)) (any, error) {
			o.Replicates = replicates
			o.Progress = progress
			return hcr.Evaluate(ctx, m, start, hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}}, o)
		}
	}
	// A scan that keeps no trajectories narrows its blocks as it grows, so it does not scale in this way.
	scan := func(ctx context.Context, replicates int, progress func(done, total int)) (any, error) {
		return risk.Scan(ctx, m, risk.ScanOptions{
			F:                []float64{0, 0.2, 0.4, 0.6},
			KeepTrajectories: true,
			Replicates:       replicates,
			Progress:         progress,
		})
	}
	projection := func(ctx context.Context, replicates int, progress func(done, total int)) (any, error) {
		targets := slices.Repeat([]risk.Target{{Quantity: risk.F, Value: 0.2}}, 100)
		return risk.Project(ctx, m, start, targets, risk.ProjectOptions{
			KeepTrajectories: true,
			Replicates:       replicates,
			Progress:         progress,
		})
	}

	cases := []struct {
		name string
		run  job
	}{
		{name: "closed loop", run: loop(hcr.Options{Years: 40})},
		{
			name: "closed loop with its runs",
			run:  loop(hcr.Options{Years: 40, KeepRuns: true, WeightFactor: hcr.Noise{SD: 0.1}}),
		},
		{name: "scan with trajectories", run: scan},
		{name: "projection", run: projection},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			most := float64(c.run.mostReplicates())
			require.LessOrEqual(t, c.run.bytesPerReplicate(t)*most, float64(check.MaxBytes))
		})
	}
}

// mostReplicates finds the largest job that is not refused, without running any.
func (run job) mostReplicates() int {
	return sort.Search(check.MaxReplicates, func(n int) bool {
		_, err := run(ended(), n+1, nil)
		return errors.Is(err, fishref.ErrTooLarge)
	})
}

func (run job) bytesPerReplicate(t *testing.T) float64 {
	t.Helper()
	const replicates = 500
	before := liveBytes()
	var peak float64
	result, err := run(t.Context(), replicates, func(done, total int) {
		if done == total {
			peak = max(peak, liveBytes())
		}
	})
	require.NoError(t, err)
	peak = max(peak, liveBytes())
	runtime.KeepAlive(result)
	return (peak - before) / replicates
}
