package risk

import (
	"context"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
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

// A simulator holds the random draws, which every F shares.
type simulator struct {
	stock   *dynamics.Stock
	options ScanOptions
	pool    parallel.Pool
	notes   fishref.Notes

	// The draws are by replicate and then year. The errors are multipliers, and
	// ssbError is nil if SSB is seen exactly.
	drawnYear                   []uint16
	deviation, fError, ssbError []float64
	// keptFError summarises fError over the kept years.
	keptFError fishref.Distribution
	// initial has one state for each recruitment draw in use.
	initial []initialState

	// recorded leaves out catch if it equals landings, and realised F if it is
	// a multiple of fError.
	recorded []variable
	// samples holds one block of lanes, by variable, lane, replicate and year.
	samples    []float64
	blockLanes int

	// topF is the highest F of the default grid.
	topF float64
	// done and total count values of F, for the progress callback.
	done, total int
}

func newSimulator(ctx context.Context, m Model, o ScanOptions) (*simulator, error) {
	stock, err := dynamics.NewStock(dynamics.Model(m))
	if err != nil {
		return nil, err
	}
	if err := o.resolve(); err != nil {
		return nil, err
	}
	s := &simulator{
		stock:    stock,
		options:  o,
		pool:     parallel.Pool{Workers: o.Workers},
		recorded: []variable{varSSB, varRecruits, varLandings},
	}
	if !stock.AllLanded {
		s.recorded = append(s.recorded, varCatch)
	}
	if o.Btrigger > 0 {
		s.recorded = append(s.recorded, varF)
	}

	// A scan that is too large is refused before any long work.
	if err := s.fitInMemory(); err != nil {
		return nil, err
	}
	if err := stock.Compile(ctx); err != nil {
		return nil, err
	}
	if err := s.findInitialStates(ctx); err != nil {
		return nil, err
	}
	s.topF, err = s.defaultTopF()
	if err != nil {
		return nil, err
	}
	notes, err := stock.Review(ctx, o.Replicates)
	if err != nil {
		return nil, err
	}
	s.notes = notes.Merge(o.unused()).Merge(s.noteShortRun())
	isFSteady := o.Fcv == 0 && o.Btrigger == 0
	if o.LikeEqSim && (isFSteady || !stock.MeanYear.EarlyFishing) {
		s.notes = s.notes.With(fishref.NoteLeftOut,
			"EqSim's time of spawning changes nothing, unless F varies and some fishing precedes spawning")
	}
	if err := s.draw(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// noteShortRun notes a burn-in that may be too short for the stock to forget its start.
func (s *simulator) noteShortRun() (notes fishref.Notes) {
	const settlingGenerations = 5
	generation, err := perrecruit.GenerationTime(s.stock.Mean)
	if err != nil {
		return nil // there is nothing to judge the burn-in by
	}
	if burnIn := s.options.burnIn(); float64(burnIn) < settlingGenerations*generation {
		return notes.With(fishref.NoteShortRun, "the %d years before those kept are under five generations "+
			"of %.0f years, so the stock may not have settled; raise Years", burnIn, generation)
	}
	return nil
}

// draw makes the random draws of every year of every replicate.
func (s *simulator) draw(ctx context.Context) error {
	o := &s.options
	cells := o.Replicates * o.Years
	s.drawnYear = make([]uint16, cells)
	s.deviation = make([]float64, cells)
	s.fError = make([]float64, cells)
	if o.Btrigger > 0 && o.SSBcv > 0 {
		s.ssbError = make([]float64, cells)
	}
	keptFError := make([]float64, o.Replicates*o.KeptYears)

	// Fcv is the innovations' standard deviation, and AR1 takes the marginal one.
	marginalSD := o.Fcv / math.Sqrt(1-o.Fphi*o.Fphi)
	err := s.pool.For(ctx, o.Replicates, func(i int) error {
		from, to := i*o.Years, (i+1)*o.Years
		s.stock.DrawYears(s.drawnYear[from:to], o.Seed, i)

		fError := s.fError[from:to]
		random.AR1(fError, random.Stream(o.Seed, random.Implementation, i), marginalSD, o.Fphi)
		cohort.Exp(fError)
		copy(keptFError[i*o.KeptYears:], fError[o.burnIn():])

		if s.ssbError != nil {
			ssbError := s.ssbError[from:to]
			random.AR1(ssbError, random.Stream(o.Seed, random.Assessment, i), o.SSBcv, 0)
			cohort.Exp(ssbError)
		}
		return s.stock.Deviations(s.deviation[from:to], o.Seed, i)
	})
	if err != nil {
		return err
	}
	s.keptFError, err = parallel.Detach(ctx, func() (fishref.Distribution, error) {
		return s.summarise(keptFError), nil
	})
	return err
}
