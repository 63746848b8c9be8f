package risk

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A point is a row, with what a scan needs to know of it besides.
type point struct {
	Row
	// meanYields has that of each replicate, up to optimumReplicates.
	meanYields []float64
	// deviations are those of its figures in each half-sample, and belowDeviations those
	// of its risks. They are nil where they were not asked for, or cannot be had.
	deviations      [figureCount][]float64
	belowDeviations [][]float64
}

// optimumReplicates is plenty for the distribution of their optima, and bounds its memory.
const optimumReplicates = 10_000

func rowsOf(points []point) []Row { return stats.Map(points, func(p point) Row { return p.Row }) }

// A detail says what a run keeps beside its rows.
type detail struct {
	trajectories, meanYields bool
	// errors are the figures whose errors are wanted. With any, those of the risks are too.
	errors []figure
	// replicates is by default that of the options.
	replicates int
}

// onGrid adds what the options ask of the grid's rows.
func (o *ScanOptions) onGrid(keep detail) detail {
	keep.trajectories = o.KeepTrajectories
	if o.RowErrors {
		keep.errors = slices.Compact(slices.Sorted(slices.Values(slices.Concat(keep.errors, rowFigures))))
	}
	return keep
}

func (o *ScanOptions) gridRows(points []point) []Row {
	if o.RowErrors {
		return stats.Map(points, point.withErrors)
	}
	return rowsOf(points)
}

// sampleBuffers lets one scan reuse another's block, which is overwritten whole.
// Fresh pages would cost a tenth of the run.
var sampleBuffers sync.Pool

// run simulates some values of F, a block of lanes at a time.
func (s *simulator) run(ctx context.Context, fs []float64, keep detail) ([]point, error) {
	o := &s.options
	keep.replicates = cmp.Or(keep.replicates, o.Replicates)
	need := min(blockLanes, len(fs)) * len(s.recorded) * o.batchSize(keep.replicates) * o.KeptYears
	buffer, ok := sampleBuffers.Get().(*[]float64)
	if !ok || len(*buffer) < need {
		fresh := make([]float64, need)
		buffer = &fresh
	}
	s.samples = *buffer

	points := make([]point, len(fs))
	s.total += len(fs)
	first := 0
	for block := range slices.Chunk(points, blockLanes) {
		for k := range block {
			block[k] = newPoint(fs[first+k], keep)
		}
		if err := s.runBlock(ctx, block, keep); err != nil {
			return nil, err // and the buffer may still be in use
		}
		first += len(block)
		s.done += len(block)
		if o.Progress != nil {
			o.Progress(s.done, s.total)
		}
	}
	sampleBuffers.Put(buffer)
	return points, nil
}

func newPoint(f float64, keep detail) point {
	p := point{Row: Row{F: f}}
	if keep.meanYields {
		p.meanYields = make([]float64, min(keep.replicates, optimumReplicates))
	}
	if keep.trajectories {
		p.Trajectories = make([]Trajectory, keep.replicates)
	}
	return p
}

// runBlock runs every replicate at a block's values of F, and then fills in its points.
func (s *simulator) runBlock(ctx context.Context, block []point, keep detail) error {
	tallies := s.newTallies(block, keep)
	workers := newLanePool(func() *lanes { return s.newLanes(block) })
	for first := 0; first < keep.replicates; first += s.batch.count {
		isNew, err := s.draw(ctx, first, keep.replicates)
		if err != nil {
			return err
		}
		err = s.pool.ForEach(ctx, s.batch.count, func() func(int) error {
			l := workers.take()
			return func(i int) error { return l.run(ctx, i) }
		})
		if err != nil {
			return err
		}
		workers.release()

		// With many thresholds, one lane can take longer than a caller should wait.
		_, err = parallel.Detach(ctx, func() (struct{}, error) {
			if isNew && !slices.Contains(s.recorded, varF) {
				s.fErrors.add(s, s.batch.keptFError)
			}
			err := s.pool.For(ctx, len(block), func(lane int) error { return tallies[lane].add(lane, len(block)) })
			return struct{}{}, err
		})
		if err != nil {
			return err
		}
	}
	for _, t := range tallies {
		t.finish()
	}
	return nil
}

// A lanePool lets the workers of each batch use the buffers of the batch before.
type lanePool struct {
	mu    sync.Mutex
	fresh func() *lanes
	all   []*lanes
	taken int
}

func newLanePool(fresh func() *lanes) *lanePool { return &lanePool{fresh: fresh} }

func (p *lanePool) take() *lanes {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.taken == len(p.all) {
		p.all = append(p.all, p.fresh())
	}
	p.taken++
	return p.all[p.taken-1]
}

// release takes all the buffers back, once no worker is left.
func (p *lanePool) release() { p.taken = 0 }

// sample returns the batch's pooled years of the i-th recorded variable in one lane.
func (s *simulator) sample(i, lane, lanes int) []float64 {
	size := s.batch.count * s.options.KeptYears
	return s.samples[(i*lanes+lane)*size:][:size]
}
