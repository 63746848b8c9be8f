package risk

import (
	"cmp"
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/stats"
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
	defer s.release(ctx)
	points, err := s.run(ctx, s.options.F, o.onGrid(detail{}))
	if err != nil {
		return nil, nil, err
	}
	if len(o.Risks) > 0 {
		s.notes = s.notes.With(fishref.NoteLeftOut, "Risks are not used, as only Scan looks for the F at a risk")
	}
	if o.Precision > 0 {
		s.notes = s.notes.With(fishref.NoteLeftOut, "Precision is not used, as only Scan has points; set Replicates")
	}
	return o.gridRows(points), s.notes, nil
}

// A simulator runs a model's replicates, whose random draws every F shares.
type simulator struct {
	stock   *dynamics.Stock
	options ScanOptions
	pool    parallel.Pool
	notes   fishref.Notes

	// unfishedSPR and typicalRecruits set where the replicates begin.
	unfishedSPR, typicalRecruits float64
	// batch holds the draws of the replicates in hand.
	batch batch
	*workspace
	runners runnerPool

	// recorded leaves out catch if it equals landings, and realised F if it is
	// a multiple of the error in F.
	recorded []variable
	// fErrors summarises the errors in F.
	fErrors tally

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
	s.fErrors.digest = new(stats.Digest)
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
	if err := s.findTypicalRecruits(ctx); err != nil {
		return nil, err
	}
	s.topF, err = s.defaultTopF()
	if err != nil {
		return nil, err
	}
	notes, err := stock.Review(ctx, s.ownDraws())
	if err != nil {
		return nil, err
	}
	s.notes = notes.Merge(o.unused()).Merge(s.noteShortRun())
	isFSteady := o.Fcv == 0 && o.Btrigger == 0
	if o.LikeEqSim && (isFSteady || !stock.MeanYear.EarlyFishing) {
		s.notes = s.notes.With(fishref.NoteLeftOut,
			"EqSim's time of spawning changes nothing, unless F varies and some fishing precedes spawning")
	}
	s.workspace = takeWorkspace()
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
			"of %.0f years, so the stock may not have settled; risk.Scan can run more Years", burnIn, generation)
	}
	return nil
}

// ownDraws is how many of the model's own recruitment draws the rows use.
func (s *simulator) ownDraws() int { return min(len(s.stock.Recruitment), s.options.Replicates) }

func (s *simulator) yield() perrecruit.Yield { return cmp.Or(s.stock.Mean.Yield, perrecruit.Landings) }
