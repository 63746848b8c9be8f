// Package parallel spreads numbered tasks over goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/fishref/fishref/internal/base/check"
)

// A Pool says how to run tasks. Zero workers means one for each processor.
// Progress may be nil, and is never called from two goroutines at once.
type Pool struct {
	Workers  int
	Progress func(done, total int)
}

// maxWorkers refuses a count that is far beyond any machine's processors.
const maxWorkers = 4096

// Workers take tasks in chunks, so that they seldom meet at the counter. Each gets
// many small chunks, so that all finish at about the same time.
const (
	chunksPerWorker = 32
	largestChunk    = 64
)

// Busy returns how many goroutines would work on n tasks, each with its buffers.
func (p Pool) Busy(n int) int {
	if p.Workers <= 0 {
		return min(runtime.GOMAXPROCS(0), n)
	}
	return min(p.Workers, n)
}

// For calls task for each i below n. See [Pool.ForEach].
func (p Pool) For(ctx context.Context, n int, task func(i int) error) error {
	return p.ForEach(ctx, n, func() func(int) error { return task })
}

// ForEach gives each goroutine a task of its own from newTask, so that it can
// keep buffers. It returns the error of the lowest i that failed, which is the
// same for any number of workers.
func (p Pool) ForEach(ctx context.Context, n int, newTask func() func(i int) error) error {
	if err := check.Context(ctx); err != nil {
		return err
	}
	if err := check.Count("Workers", &p.Workers, runtime.GOMAXPROCS(0), maxWorkers); err != nil {
		return err
	}
	chunk := min(max(n/(chunksPerWorker*p.Workers), 1), largestChunk)
	r := run{ctx: ctx, total: n, chunk: chunk, progress: p.Progress}
	r.failedAt.Store(int64(n))
	var group sync.WaitGroup
	for range min(p.Workers, n) - 1 {
		group.Go(func() { r.work(newTask) })
	}
	r.work(newTask) // the caller's goroutine is one of the workers
	group.Wait()
	if err := ctx.Err(); err != nil {
		return err
	}
	return r.err
}

// A run is what the workers of one call share.
type run struct {
	ctx          context.Context
	total, chunk int
	progress     func(done, total int)
	// next is the first task that no worker has taken.
	next atomic.Int64
	// failedAt is the lowest task that has failed, or total if none has.
	failedAt atomic.Int64

	mu   sync.Mutex
	done int
	err  error
}

func (r *run) work(newTask func() func(int) error) {
	var task func(int) error
	i := 0
	defer func() {
		// A caller cannot recover from a panic in its own code on our goroutine.
		if cause := recover(); cause != nil {
			r.fail(min(i, r.total-1), check.Invalid("replicate %d panicked: %v", i, cause))
		}
	}()
	for {
		from := int(r.next.Add(int64(r.chunk))) - r.chunk
		to := min(from+r.chunk, r.total)
		if from >= to {
			return
		}
		if task == nil {
			i = from
			task = newTask() // only now, so that a worker that finds no work holds no buffers
		}
		for i = from; i < to; i++ {
			if int64(i) > r.failedAt.Load() || r.ctx.Err() != nil {
				return
			}
			if err := task(i); err != nil {
				r.fail(i, err)
				return
			}
		}
		r.report(to - from)
	}
}

func (r *run) fail(i int, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if int64(i) < r.failedAt.Load() {
		r.failedAt.Store(int64(i))
		r.err = err
	}
}

func (r *run) report(finished int) {
	if r.progress == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done += finished
	r.progress(r.done, r.total)
}

// Stage returns a progress callback for one of several equal stages of a job,
// which reports the whole job in thousandths of a stage.
func Stage(progress func(done, total int), stage, stages int) func(done, total int) {
	if progress == nil {
		return nil
	}
	const stepsPerStage = 1000
	return func(done, total int) {
		inStage := int(stepsPerStage * float64(done) / float64(total))
		progress(stepsPerStage*stage+inStage, stepsPerStage*stages)
	}
}
