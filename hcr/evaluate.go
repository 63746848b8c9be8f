package hcr

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/dynamics"
	"github.com/fishref/fishref/internal/parallel"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/risk"
)

// A Run is one replicate, from the start's year on.
type Run struct {
	risk.Trajectory
	// Advice is the catch that was advised.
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
	stock, err := dynamics.Compile(dynamics.Model(m))
	if err != nil {
		return Evaluation{}, err
	}
	if p.Assessment == nil {
		p.Assessment = &Shortcut{}
	}
	if isNil(p.Rule) || isNil(p.Assessment) {
		return Evaluation{}, check.Invalid("the procedure's rule is nil, or its assessment a nil pointer")
	}
	if err := cmp.Or(dynamics.Start(start).Validate(len(stock.Mean.M), stock.Lag), o.resolve(start, len(stock.Mean.M))); err != nil {
		return Evaluation{}, err
	}
	l := &loop{stock: stock, start: start, options: o, procedure: p}
	for pairing := range stock.Years {
		l.reported = append(l.reported, l.reportedPart(pairing))
	}
	runs, unmet, failed := make([]Run, o.Replicates), make([]int, o.Replicates), make([]int, o.Replicates)
	if err := (parallel.Pool{Workers: o.Workers, Progress: o.Progress}).For(ctx, o.Replicates, func(i int) error {
		r, err := l.newReplicate(i)
		if err == nil {
			err = r.run()
		}
		runs[i], unmet[i], failed[i] = Run{Trajectory: risk.Trajectory(r.truth), Advice: r.advice}, r.unmet, r.notConverged
		if o.KeepRuns {
			runs[i].Data = r.upTo(len(r.years))
		}
		return err
	}); err != nil {
		return Evaluation{}, err
	}
	return l.summarise(runs, total(unmet), total(failed))
}

func total(counts []int) (sum int) {
	for _, n := range counts {
		sum += n
	}
	return sum
}

func (l *loop) summarise(runs []Run, unmet, failed int) (e Evaluation, err error) {
	o := &l.options
	var thresholds []float64
	if o.Blim > 0 {
		thresholds = []float64{o.Blim}
	}
	e = Evaluation{Name: l.procedure.Name, NotConverged: failed, Settings: *o, Notes: l.stock.Unbounded(o.Replicates)}
	if e.Years, err = risk.Summarise(stats.Map(runs, func(r Run) risk.Trajectory { return r.Trajectory }), l.start.Year, thresholds); err != nil {
		return Evaluation{}, err
	}
	e.Performance = l.performance(runs)
	for t := range o.Years {
		e.Advice = append(e.Advice, stats.Summarise(stats.Map(runs, func(r Run) float64 { return r.Advice.Values[t] })))
	}
	if unmet > 0 {
		e.Notes = e.Notes.With(fishref.NoteShortfall, "in %d of %d years the advice could not be taken at F = %g or less", unmet, o.Replicates*o.Years, o.MaxF)
	}
	if failed > 0 {
		e.Notes = e.Notes.With(fishref.NoteNotConverged, "%d of %d assessments did not converge, and the last advice stood", failed, o.Replicates*o.Years)
	}
	if o.KeepRuns {
		e.Runs = runs
	}
	return e, nil
}

// Compare evaluates several procedures on the same random draws.
func Compare(ctx context.Context, m risk.Model, start risk.Start, procedures []Procedure, o Options) ([]Evaluation, error) {
	if len(procedures) == 0 {
		return nil, check.Invalid("there are no procedures to compare")
	}
	all, progress := make([]Evaluation, len(procedures)), o.Progress
	for i, p := range procedures {
		var err error
		o.Progress = parallel.Stage(progress, i, len(procedures))
		if all[i], err = Evaluate(ctx, m, start, p, o); err != nil {
			return nil, fmt.Errorf("procedure %q: %w", p.Name, err)
		}
	}
	return all, nil
}
