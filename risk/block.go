package risk

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/cohort"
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
	// onlyErrors says that the rows are never returned, and that nothing is read from them
	// but those figures and, with one of SSB, the risks.
	onlyErrors bool
}

// variablesFor returns those that a run must summarise.
func (s *simulator) variablesFor(keep detail) []variable {
	if !keep.onlyErrors {
		return s.recorded
	}
	return slices.Compact(slices.Sorted(slices.Values(stats.Map(keep.errors, s.variableOf))))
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

// run simulates some values of F, a block of lanes at a time.
func (s *simulator) run(ctx context.Context, fs []float64, keep detail) ([]point, error) {
	o := &s.options
	keep.replicates = cmp.Or(keep.replicates, o.Replicates)
	points := make([]point, len(fs))
	s.total += len(fs)
	first := 0
	for block := range slices.Chunk(points, blockLanes) {
		for k := range block {
			block[k] = newPoint(fs[first+k], keep)
		}
		if err := s.runBlock(ctx, block, keep); err != nil {
			return nil, err
		}
		first += len(block)
		s.done += len(block)
		if o.Progress != nil {
			o.Progress(s.done, s.total)
		}
	}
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
// Its vectors share the draws of each batch, and take turns to use the room for samples.
func (s *simulator) runBlock(ctx context.Context, block []point, keep detail) error {
	variables := s.variablesFor(keep)
	tallies := s.newTallies(block, variables, keep)
	var vectors []*lanes
	for points := range slices.Chunk(block, cohort.Width) {
		vectors = append(vectors, s.newLanes(points, variables))
	}

	// The samples are the larger buffer, and come first so that the draws start no second collection.
	series := len(variables) * len(vectors[0].points)
	s.samples = withRoom(s.samples, series*s.options.batchSize(keep.replicates)*s.options.KeptYears)

	for first := 0; first < keep.replicates; first += s.batch.count {
		if err := s.draw(ctx, first, keep.replicates); err != nil {
			return err
		}
		for i, l := range vectors {
			if err := s.simulateBatch(ctx, l); err != nil {
				return err
			}
			if err := s.tallyBatch(ctx, l, tallies[i*cohort.Width:]); err != nil {
				return err
			}
		}
	}
	for _, t := range tallies {
		t.finish()
	}
	return nil
}

// simulateBatch fills the samples with the batch in hand.
func (s *simulator) simulateBatch(ctx context.Context, l *lanes) error {
	defer s.runners.release()
	return s.pool.ForEach(ctx, s.batch.count, func() func(int) error {
		r := s.runners.take(s)
		return func(i int) error { return r.simulate(ctx, l, i) }
	})
}

// sampleSize is how many years the batch pools for one variable in one lane.
func (s *simulator) sampleSize() int { return s.batch.count * s.options.KeptYears }

// samplesFrom returns the samples of the j-th variable, lane by lane, and all that follow.
func (s *simulator) samplesFrom(l *lanes, j int) []float64 {
	return s.samples[j*len(l.points)*s.sampleSize():]
}

// tallyBatch adds the samples to the lanes' tallies.
func (s *simulator) tallyBatch(ctx context.Context, l *lanes, tallies []*laneTally) error {
	// With many thresholds, one sample can take longer than a caller should wait.
	_, err := parallel.Detach(ctx, func() (struct{}, error) {
		series := len(l.points) * len(l.variables)
		return struct{}{}, s.pool.For(ctx, series+1, func(i int) error {
			if i == series {
				s.tallyFErrors(tallies[0].keep)
				return nil
			}
			lane, j := i/len(l.variables), i%len(l.variables)
			size := s.sampleSize()
			return tallies[lane].add(j, s.samplesFrom(l, j)[lane*size:][:size])
		})
	})
	return err
}

// A runnerPool lets the workers of each batch use the buffers of the batch before.
type runnerPool struct {
	mu    sync.Mutex
	all   []*runner
	taken int
}

func (p *runnerPool) take(s *simulator) *runner {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.taken == len(p.all) {
		p.all = append(p.all, s.newRunner())
	}
	p.taken++
	return p.all[p.taken-1]
}

// release takes all the runners back, once no worker is left.
func (p *runnerPool) release() { p.taken = 0 }
