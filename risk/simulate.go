package risk

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// Simulate returns the long-term distributions at just the F values of the
// options, and looks for no reference point. A row depends on its own F and the
// seed, and not on the other values of F.
func Simulate(ctx context.Context, m Model, o ScanOptions) ([]Row, fishref.Notes, error) {
	if len(o.F) == 0 {
		return nil, nil, check.Invalid("there are no values of F to simulate")
	}
	s, err := newSimulator(ctx, m, o)
	if err != nil {
		return nil, nil, err
	}
	points, err := s.run(ctx, s.options.F, detail{trajectories: o.KeepTrajectories})
	if err != nil {
		return nil, nil, err
	}
	if len(o.Risks) > 0 {
		s.notes = s.notes.With(fishref.NoteLeftOut, "Risks are not used, as only Scan looks for the F at a risk")
	}
	return rowsOf(points), s.notes, nil
}

// The variables that a scan records.
const (
	varSSB = iota
	varRecruits
	varLandings
	varCatch
	varF
	variables
)

// A simulator holds the random draws, which every F shares.
type simulator struct {
	stock   *dynamics.Stock
	options ScanOptions
	pool    parallel.Pool
	// By replicate and then year. perceived is nil with no error in SSB.
	deviation, effort, perceived []float64
	year                         []uint16
	starts                       []start
	// recorded leaves out catch if it equals landings, and realised F if it is
	// a multiple of effortSpread.
	recorded     []int
	effortSpread fishref.Distribution
	// top is the highest F of the default grid, and width the lanes in a block.
	top   float64
	width int
	// samples holds one block of lanes, by variable, lane, replicate and year.
	samples     []float64
	done, total int
	notes       fishref.Notes
}

// A start says where a replicate's lanes begin: at equilibrium, but with SPR
// taken as no less than leastSPR, so that lanes near or past Fcrash begin with a
// stock to lose. If there is no equilibrium they begin with the given recruits.
type start struct{ leastSPR, recruits float64 }

// A point is a row, and each replicate's mean yield at its F.
type point struct {
	Row
	means []float64
}

func rowsOf(points []point) []Row { return stats.Map(points, func(p point) Row { return p.Row }) }

// A detail says what a run keeps beside its rows.
type detail struct{ trajectories, means bool }

var rowsOnly = detail{}

func newSimulator(ctx context.Context, m Model, o ScanOptions) (*simulator, error) {
	stock, err := dynamics.NewStock(dynamics.Model(m))
	if err == nil {
		err = o.resolve()
	}
	if err != nil {
		return nil, err
	}
	s := &simulator{stock: stock, options: o, pool: parallel.Pool{Workers: o.Workers}, recorded: []int{varSSB, varRecruits, varLandings}}
	if !stock.AllLanded {
		s.recorded = append(s.recorded, varCatch)
	}
	if o.Btrigger > 0 {
		s.recorded = append(s.recorded, varF)
	}
	if err := s.fitInMemory(); err != nil {
		return nil, err
	}
	if err := stock.Compile(ctx); err != nil {
		return nil, err
	}
	if err := s.findStarts(ctx); err != nil {
		return nil, err
	}
	s.top, err = s.defaultTop()
	if err != nil {
		return nil, err
	}
	notes, err := stock.Review(ctx, o.Replicates)
	if err != nil {
		return nil, err
	}
	s.notes = notes.Merge(o.unused())
	if generation, err := perrecruit.GenerationTime(stock.Mean); err == nil && float64(o.Years-o.KeptYears) < 5*generation {
		s.notes = s.notes.With(fishref.NoteShortRun, "the %d years before those kept are under five generations of %.0f years, so the stock may not have settled; raise Years",
			o.Years-o.KeptYears, generation)
	}
	return s, s.draw(ctx)
}

func (s *simulator) findStarts(ctx context.Context) error {
	unfished, err := s.stock.Mean.At(0)
	if err != nil {
		return err
	}
	s.starts = make([]start, min(len(s.stock.Recruitment), s.options.Replicates))
	if err := s.pool.For(ctx, len(s.starts), func(i int) error {
		curve, err := s.stock.Curve(i)
		if err != nil {
			return err
		}
		b0, err := srr.EquilibriumSSB(curve, unfished.SPR)
		switch {
		case errors.Is(err, fishref.ErrUndefined):
			s.starts[i].recruits = math.Inf(1)
		case err != nil:
			return fmt.Errorf("recruitment draw %d: %w", i, err)
		case b0 > 0:
			s.starts[i].recruits = b0 / unfished.SPR
			if slope, err := srr.MaxSurvival(curve); err == nil {
				s.starts[i].leastSPR = min(1.5, math.Cbrt(slope*unfished.SPR)) / slope
			}
		}
		return nil
	}); err != nil {
		return err
	}
	all := stats.Map(s.starts, func(st start) float64 { return st.recruits })
	usable := slices.DeleteFunc(slices.Clone(all), func(r float64) bool { return r == 0 || math.IsInf(r, 1) })
	if len(usable) == 0 && slices.Max(all) == 0 {
		return check.Undefined("the stock cannot replace itself even with no fishing; check that recruits, SSB and weights are in matching units")
	}
	if len(usable) == 0 {
		return check.Undefined("recruitment has no upper limit, so the stock has no long-term state; cap it, or use a hockey stick")
	}
	typical := stats.Median(usable)
	for i, r := range all {
		if r == 0 || math.IsInf(r, 1) {
			s.starts[i].recruits = typical
		}
	}
	return nil
}

func (s *simulator) draw(ctx context.Context) error {
	o := &s.options
	cells := o.Replicates * o.Years
	s.deviation, s.effort, s.year = make([]float64, cells), make([]float64, cells), make([]uint16, cells)
	if o.Btrigger > 0 && o.SSBcv > 0 {
		s.perceived = make([]float64, cells)
	}
	kept := make([]float64, o.Replicates*o.KeptYears)
	err := s.pool.For(ctx, o.Replicates, func(i int) error {
		from, to := i*o.Years, (i+1)*o.Years
		s.stock.DrawYears(s.year[from:to], o.Seed, i)
		random.AR1(s.effort[from:to], random.Stream(o.Seed, random.Implementation, i), o.Fcv/math.Sqrt(1-o.Fphi*o.Fphi), o.Fphi)
		cohort.Exp(s.effort[from:to])
		copy(kept[i*o.KeptYears:], s.effort[to-o.KeptYears:to])
		if s.perceived != nil {
			random.AR1(s.perceived[from:to], random.Stream(o.Seed, random.Assessment, i), o.SSBcv, 0)
			cohort.Exp(s.perceived[from:to])
		}
		return s.stock.Deviations(s.deviation[from:to], o.Seed, i)
	})
	if err != nil {
		return err
	}
	s.effortSpread, err = parallel.Detach(ctx, func() (fishref.Distribution, error) { return s.summarise(kept), nil })
	return err
}

func (s *simulator) summarise(xs []float64) fishref.Distribution {
	d := stats.Summarise(xs, s.options.Quantiles...)
	if s.options.Trim > 0 {
		d.Mean = stats.TrimmedMean(xs, s.options.Trim)
	}
	return d
}

// sampleBuffers lets one scan reuse another's block, which is overwritten whole.
// Fresh pages would cost a tenth of the run.
var sampleBuffers sync.Pool

// run simulates some values of F, a block of lanes at a time.
func (s *simulator) run(ctx context.Context, fs []float64, keep detail) ([]point, error) {
	o := &s.options
	need := min(s.width, len(fs)) * len(s.recorded) * o.Replicates * o.KeptYears
	buffer, ok := sampleBuffers.Get().(*[]float64)
	if !ok || len(*buffer) < need {
		buffer = new(make([]float64, need))
	}
	s.samples = *buffer

	points := make([]point, len(fs))
	s.total += len(fs)
	done := 0
	for block := range slices.Chunk(points, s.width) {
		for k := range block {
			block[k] = s.newPoint(fs[done+k], keep)
		}
		if err := s.runBlock(ctx, block); err != nil {
			return nil, err // and the buffer may still be in use
		}
		done += len(block)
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
	if keep.means {
		p.means = make([]float64, s.options.Replicates)
	}
	if keep.trajectories {
		p.Trajectories = make([]Trajectory, s.options.Replicates)
	}
	return p
}

func (s *simulator) runBlock(ctx context.Context, block []point) error {
	err := s.pool.ForEach(ctx, s.options.Replicates, func() func(int) error {
		l := s.newLanes(block)
		return func(replicate int) error { return l.run(ctx, replicate) }
	})
	if err != nil {
		return err
	}
	// One lane's quantiles can take longer than a caller should wait.
	_, err = parallel.Detach(ctx, func() ([]point, error) {
		return block, s.pool.For(ctx, len(block), func(k int) error { return s.describe(&block[k], k, len(block)) })
	})
	return err
}

// sample returns the pooled years of the i-th recorded variable in one lane.
func (s *simulator) sample(i, lane, lanes int) []float64 {
	size := s.options.Replicates * s.options.KeptYears
	return s.samples[(i*lanes+lane)*size:][:size]
}

func (s *simulator) describe(p *point, lane, lanes int) error {
	targets := [variables]*fishref.Distribution{&p.SSB, &p.Recruits, &p.Landings, &p.Catch, &p.RealisedF}
	yield := varLandings
	if s.stock.Mean.Yield == perrecruit.Catch && !s.stock.AllLanded {
		yield = varCatch
	}
	p.RealisedF = stats.Scale(s.effortSpread, p.F)
	for i, v := range s.recorded {
		xs := s.sample(i, lane, lanes)
		*targets[v] = s.summarise(xs)
		if !(targets[v].Mean <= math.MaxFloat64) {
			return check.Invalid("the stock overflows at F = %g; check the units and the recruitment curve", p.F)
		}
		switch v {
		case varSSB:
			p.Below = stats.Map(s.options.thresholds(), func(b float64) Risk { return Risk{b, stats.ShareBelow(xs, b)} })
		case yield:
			for r := range p.means {
				p.means[r] = floats.Sum(xs[r*s.options.KeptYears:][:s.options.KeptYears]) / float64(s.options.KeptYears)
			}
		}
	}
	if s.stock.AllLanded {
		p.Catch = p.Landings
	}
	return nil
}
