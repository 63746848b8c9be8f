package risk

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// A point is a row, and each replicate's mean yield at its F.
type point struct {
	Row
	meanYields []float64
}

func rowsOf(points []point) []Row { return stats.Map(points, func(p point) Row { return p.Row }) }

// A detail says what a run keeps beside its rows.
type detail struct{ trajectories, meanYields bool }

var rowsOnly = detail{}

// sampleBuffers lets one scan reuse another's block, which is overwritten whole.
// Fresh pages would cost a tenth of the run.
var sampleBuffers sync.Pool

// run simulates some values of F, a block of lanes at a time.
func (s *simulator) run(ctx context.Context, fs []float64, keep detail) ([]point, error) {
	o := &s.options
	need := min(s.blockLanes, len(fs)) * len(s.recorded) * o.Replicates * o.KeptYears
	buffer, ok := sampleBuffers.Get().(*[]float64)
	if !ok || len(*buffer) < need {
		fresh := make([]float64, need)
		buffer = &fresh
	}
	s.samples = *buffer

	points := make([]point, len(fs))
	s.total += len(fs)
	first := 0
	for block := range slices.Chunk(points, s.blockLanes) {
		for k := range block {
			block[k] = s.newPoint(fs[first+k], keep)
		}
		if err := s.runBlock(ctx, block); err != nil {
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

func (s *simulator) newPoint(f float64, keep detail) point {
	p := point{Row: Row{F: f}}
	if keep.meanYields {
		p.meanYields = make([]float64, s.options.Replicates)
	}
	if keep.trajectories {
		p.Trajectories = make([]Trajectory, s.options.Replicates)
	}
	return p
}

// runBlock runs every replicate at a block's values of F, and then fills in its points.
func (s *simulator) runBlock(ctx context.Context, block []point) error {
	err := s.pool.ForEach(ctx, s.options.Replicates, func() func(int) error {
		l := s.newLanes(block)
		return func(replicate int) error { return l.run(ctx, replicate) }
	})
	if err != nil {
		return err
	}
	// One lane's quantiles can take longer than a caller should wait.
	_, err = parallel.Detach(ctx, func() (struct{}, error) {
		err := s.pool.For(ctx, len(block), func(lane int) error { return s.describe(block, lane) })
		return struct{}{}, err
	})
	return err
}

// sample returns the pooled years of the i-th recorded variable in one lane.
func (s *simulator) sample(i, lane, lanes int) []float64 {
	size := s.options.Replicates * s.options.KeptYears
	return s.samples[(i*lanes+lane)*size:][:size]
}

// describe fills in one lane's point from its samples.
func (s *simulator) describe(block []point, lane int) error {
	p := &block[lane]
	yield := varLandings
	if s.stock.Mean.Yield == perrecruit.Catch && !s.stock.AllLanded {
		yield = varCatch
	}

	// This stands unless a trigger made it necessary to record realised F.
	p.RealisedF = stats.Scale(s.keptFError, p.F)
	for i, v := range s.recorded {
		pooled := s.sample(i, lane, len(block))
		d := s.summarise(pooled)
		if !(d.Mean <= math.MaxFloat64) {
			return check.Invalid("the stock overflows at F = %g; check the units and the recruitment curve", p.F)
		}
		*p.distribution(v) = d

		switch v {
		case varSSB:
			p.Below = risksBelow(pooled, s.options.thresholds())
		case yield:
			kept := s.options.KeptYears
			for r := range p.meanYields {
				p.meanYields[r] = stats.Mean(pooled[r*kept:][:kept])
			}
		}
	}
	if s.stock.AllLanded {
		p.Catch = p.Landings
	}
	return nil
}

// summarise returns a distribution with the quantiles and the trim of the options.
func (s *simulator) summarise(xs []float64) fishref.Distribution {
	d := stats.Summarise(xs, s.options.Quantiles...)
	if s.options.Trim > 0 {
		d.Mean = stats.TrimmedMean(xs, s.options.Trim)
	}
	return d
}
