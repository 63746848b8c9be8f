package apitest

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func lastError[T any](_ T, err error) error { return err }

func ended() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

func noisyModel(t *testing.T) (risk.Model, risk.Start) {
	t.Helper()
	m := risk.Model{Biology: []perrecruit.Schedule{schedule}, Recruitment: []srr.Draw{{Curve: hockey, Sigma: 0.3}}}
	start, err := risk.EquilibriumStart(m, 0.3)
	require.NoError(t, err)
	return m, start
}

// TestLimitsAreExact tries each stated limit and one more. Where the work would be
// long the context has ended, which counts only once the limits have passed.
func TestLimitsAreExact(t *testing.T) {
	m, start := noisyModel(t)
	constant := hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}}
	for _, c := range []struct {
		name  string
		limit int
		try   func(n int) error
	}{
		{"ages of a schedule", 300, func(n int) error { return toy.Grown(1, n, 0.2).Validate() }},
		{"ages of a table", 300, func(n int) error {
			return lastError(stock.NewTable(fishref.Range{First: 1, Last: n}, fishref.Range{First: 1, Last: 2}, 0))
		}},
		{"ages of a table from 0", 300, func(n int) error {
			return lastError(stock.NewTable(fishref.Range{Last: n - 1}, fishref.Range{First: 1, Last: 2}, 0))
		}},
		{"years of a table", 10_000, func(n int) error {
			return lastError(stock.NewTable(fishref.Range{First: 1, Last: 2}, fishref.Range{First: 1, Last: n}, 0))
		}},
		{"years of a scan", 10_000, func(n int) error {
			return lastError(risk.Scan(ended(), m, risk.ScanOptions{Years: n, Replicates: 2}))
		}},
		{"years of a projection", 10_000, func(n int) error {
			targets := slices.Repeat([]risk.Target{{Quantity: risk.F}}, n)
			return lastError(risk.Project(ended(), m, start, targets, risk.ProjectOptions{Replicates: 2}))
		}},
		{"years of a closed loop", 10_000, func(n int) error {
			return lastError(hcr.Evaluate(ended(), m, start, constant, hcr.Options{Years: n, Replicates: 2}))
		}},
		{"resamples", 10_000_000, func(n int) error {
			return lastError(srr.FTest(ended(), pairs, srr.FTestOptions{Replicates: n}))
		}},
		{"bytes in a line", 1 << 20, func(n int) error {
			text := strings.Repeat("x", n) + "\nYear,SSB\n2001,5\n"
			return lastError(stock.Read(strings.NewReader(text), "long.csv", stock.ReadOptions{}))
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if err := c.try(c.limit); !errors.Is(err, context.Canceled) {
				require.NoError(t, err)
			}
			require.ErrorIs(t, c.try(c.limit+1), fishref.ErrTooLarge)
		})
	}
}

func liveBytes() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// TestTheLimitOnMemoryHolds measures what a replicate holds, at the end of the work
// and in the result. The most replicates that are accepted must fit in the limit.
func TestTheLimitOnMemoryHolds(t *testing.T) {
	if testing.Short() {
		t.Skip("measures the heap")
	}
	m, start := noisyModel(t)
	type progress = func(done, total int)
	loop := func(o hcr.Options) func(context.Context, int, progress) (any, error) {
		return func(ctx context.Context, n int, p progress) (any, error) {
			o.Replicates, o.Progress = n, p
			return hcr.Evaluate(ctx, m, start, hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}}, o)
		}
	}
	scan := func(o risk.ScanOptions) func(context.Context, int, progress) (any, error) {
		return func(ctx context.Context, n int, p progress) (any, error) {
			o.Replicates, o.Progress = n, p
			return risk.Scan(ctx, m, o)
		}
	}
	for _, c := range []struct {
		name string
		run  func(context.Context, int, progress) (any, error)
	}{
		{"closed loop", loop(hcr.Options{Years: 40})},
		{"closed loop with its runs", loop(hcr.Options{Years: 40, KeepRuns: true, WeightFactor: hcr.Noise{SD: 0.1}})},
		// A scan that keeps no trajectories narrows its blocks as it grows, so it does not scale in this way.
		{"scan with trajectories", scan(risk.ScanOptions{F: []float64{0, 0.2, 0.4, 0.6}, KeepTrajectories: true})},
		{"projection", func(ctx context.Context, n int, p progress) (any, error) {
			targets := slices.Repeat([]risk.Target{{Quantity: risk.F, Value: 0.2}}, 100)
			return risk.Project(ctx, m, start, targets, risk.ProjectOptions{Replicates: n, KeepTrajectories: true, Progress: p})
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			most := sort.Search(check.MaxReplicates, func(n int) bool {
				return errors.Is(lastError(c.run(ended(), n+1, nil)), fishref.ErrTooLarge)
			})

			const replicates = 500
			before := liveBytes()
			var peak float64
			result, err := c.run(t.Context(), replicates, func(done, total int) {
				if done == total {
					peak = max(peak, liveBytes())
				}
			})
			require.NoError(t, err)
			peak = max(peak, liveBytes())
			runtime.KeepAlive(result)
			require.LessOrEqual(t, (peak-before)/replicates*float64(most), float64(check.MaxBytes))
		})
	}
}
