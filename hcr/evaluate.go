package hcr

import (
	"context"
	"fmt"
	"sync"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/risk"
)

// A Run is one replicate, from the start's year on.
type Run struct {
	risk.Trajectory
	// Advice is the catch that was advised: the landings, if discards are unreported.
	Advice fishref.Series `json:"advice"`
	Data   Observations   `json:"data"`
}

// An Evaluation is the result of [Evaluate].
type Evaluation struct {
	Name        string      `json:"name"`
	Performance Performance `json:"performance"`
	// Years are the true stock's, from the start's year on.
	Years []risk.Year `json:"years"`
	// Advice is the catch advised for each year of the rule.
	Advice []fishref.Distribution `json:"advice"`
	// NotConverged counts the assessments that failed, over all replicates and
	// years.
	NotConverged int           `json:"not_converged"`
	Runs         []Run         `json:"runs,omitempty"`
	Settings     Options       `json:"settings"`
	Notes        fishref.Notes `json:"notes"`
}

// Evaluate runs a procedure against a simulated stock. Each year the stock is
// observed and assessed, the rule gives advice, and the fleet acts on it.
// Recruitment, biology and every error have their own random streams, so any
// two procedures meet the same draws under one seed.
func Evaluate(ctx context.Context, m risk.Model, start risk.Start, p Procedure, o Options) (Evaluation, error) {
	return evaluate(ctx, m, start, p, o, 1)
}

// evaluate is one of a number of evaluations whose results are held together.
func evaluate(
	ctx context.Context, m risk.Model, start risk.Start, p Procedure, o Options, evaluations int,
) (Evaluation, error) {
	l, err := newLoop(ctx, m, start, p, o, evaluations)
	if err != nil {
		return Evaluation{}, err
	}
	notes, err := l.stock.Review(ctx, l.options.Replicates)
	if err != nil {
		return Evaluation{}, err
	}
	notes = notes.Merge(l.options.unused(l.span()))
	notes = notes.Merge(l.stock.ReviewStart(dynamics.Start(l.start), l.options.Replicates, l.options.RelativeHistory))
	if len(o.History) == 0 && len(start.FDraws) == 0 {
		notes = notes.Merge(dynamics.ReviewStatusQuo(start.F))
	}

	runs, total, err := l.runAll(ctx)
	if err != nil {
		return Evaluation{}, err
	}
	return parallel.Detach(ctx, func() (Evaluation, error) {
		e, err := l.summarise(runs)
		if err != nil {
			return Evaluation{}, err
		}
		e.NotConverged = total.notConverged
		e.Notes = notes.Merge(total.notes(l.options))
		return e, nil
	})
}

// runAll runs every replicate, and adds up their tallies.
func (l *loop) runAll(ctx context.Context) ([]Run, tally, error) {
	o := &l.options
	runs := make([]Run, o.Replicates)
	var total tally
	var adding sync.Mutex

	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err := pool.For(ctx, o.Replicates, func(i int) error {
		own, err := l.forReplicate(ctx, i)
		if err != nil {
			return err
		}
		r, err := own.newReplicate(i)
		if err != nil {
			return err
		}
		if err := r.run(ctx); err != nil {
			return err
		}
		runs[i] = Run{Trajectory: risk.Trajectory(r.truth), Advice: r.advice}
		if o.KeepRuns {
			runs[i].Data = r.firstData(len(r.years))
		}

		adding.Lock()
		defer adding.Unlock()
		total.add(r.tally)
		return nil
	})
	if err != nil {
		return nil, tally{}, err
	}
	return runs, total, nil
}

func (l *loop) summarise(runs []Run) (Evaluation, error) {
	o := &l.options
	var thresholds []float64
	if o.Blim > 0 {
		thresholds = []float64{o.Blim}
	}
	trajectories := stats.Map(runs, func(r Run) risk.Trajectory { return r.Trajectory })
	years, err := risk.Summarise(trajectories, l.start.Year, thresholds)
	if err != nil {
		return Evaluation{}, err
	}

	e := Evaluation{
		Name:        l.procedure.Name,
		Performance: l.performance(runs),
		Years:       years,
		Settings:    *o,
	}
	for t := range o.Years {
		advised := stats.Map(runs, func(r Run) float64 { return r.Advice.Values[t] })
		e.Advice = append(e.Advice, stats.Summarise(advised))
	}
	if o.KeepRuns {
		e.Runs = runs
	}
	return e, nil
}

// Compare evaluates several procedures on the same random draws.
func Compare(
	ctx context.Context, m risk.Model, start risk.Start, procedures []Procedure, o Options,
) ([]Evaluation, error) {
	if len(procedures) == 0 {
		return nil, check.Invalid("there are no procedures to compare")
	}
	evaluations := make([]Evaluation, len(procedures))
	progress := o.Progress
	for i, p := range procedures {
		o.Progress = parallel.Stage(progress, i, len(procedures))
		e, err := evaluate(ctx, m, start, p, o, len(procedures))
		if err != nil {
			return nil, fmt.Errorf("procedure %q: %w", p.Name, err)
		}
		evaluations[i] = e
	}
	return evaluations, nil
}
