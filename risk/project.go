package risk

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
)

// ProjectOptions are the settings of [Project].
type ProjectOptions struct {
	// Replicates is 1000 by default.
	Replicates int `json:"replicates"`
	// Thresholds are the SSBs whose risk is wanted.
	Thresholds []float64 `json:"thresholds"`
	// MaxF is the most that the fleet can fish: [perrecruit.MaxF] by default.
	MaxF             float64               `json:"max_f"`
	KeepTrajectories bool                  `json:"keep_trajectories"`
	Seed             uint64                `json:"seed"`
	Workers          int                   `json:"-"`
	Progress         func(done, total int) `json:"-"`
}

// A Projection is the result of [Project].
type Projection struct {
	Years        []Year         `json:"years"`
	Trajectories []Trajectory   `json:"trajectories,omitempty"`
	Settings     ProjectOptions `json:"settings"`
	Notes        fishref.Notes  `json:"notes"`
}

// Project runs a stock on from a start, for one year for each target.
func Project(ctx context.Context, m Model, start Start, targets []Target, o ProjectOptions) (Projection, error) {
	stock, err := dynamics.NewStock(dynamics.Model(m))
	if err != nil {
		return Projection{}, err
	}
	years := len(targets)
	if err := cmp.Or(
		dynamics.Start(start).Validate(len(stock.Mean.M), stock.Lag),
		validateTargets(targets),
		check.Size("the number of targets", years, 1, check.MaxYears),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
		check.Each("Thresholds", o.Thresholds, check.Positive),
		check.Default("MaxF", &o.MaxF, perrecruit.MaxF, check.Positive),
	); err != nil {
		return Projection{}, err
	}
	if err := check.Memory("the projection", stock.Words()+o.words(years)); err != nil {
		return Projection{}, err
	}
	if err := stock.Compile(ctx); err != nil {
		return Projection{}, err
	}
	o.Thresholds = slices.Clone(o.Thresholds)
	notes, err := stock.Review(ctx, o.Replicates)
	if err != nil {
		return Projection{}, err
	}
	notes = notes.Merge(noteImmovable(targets, stock.Years...))

	runs := make([]Trajectory, o.Replicates)
	unmet := make([]bool, o.Replicates*years)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err = pool.ForEach(ctx, o.Replicates, func() func(int) error {
		p := projector{
			stock:   stock,
			start:   dynamics.Start(start),
			targets: targets,
			options: &o,
			// The last year's target may be the SSB of the year after.
			drawnYear: make([]uint16, years+1),
			deviation: make([]float64, years+1),
		}
		return func(i int) (err error) {
			runs[i], err = p.run(ctx, i, unmet[i*years:][:years])
			return err
		}
	})
	if err != nil {
		return Projection{}, err
	}
	return parallel.Detach(ctx, func() (Projection, error) {
		r := Projection{Settings: o, Notes: notes}
		if err := r.summarise(runs, unmet, start.Year); err != nil {
			return Projection{}, err
		}
		return r, nil
	})
}

// A projector runs the replicates of a projection. It belongs to one goroutine.
type projector struct {
	stock   *dynamics.Stock
	start   dynamics.Start
	targets []Target
	options *ProjectOptions
	// The draws of the replicate in hand, by year.
	drawnYear []uint16
	deviation []float64
}

func (p *projector) conditions(t int) dynamics.Conditions {
	return dynamics.Conditions{Year: &p.stock.Years[p.drawnYear[t]], Deviation: p.deviation[t]}
}

// run projects one replicate, and marks in unmet the years that miss their target.
func (p *projector) run(ctx context.Context, replicate int, unmet []bool) (Trajectory, error) {
	seed := p.options.Seed
	p.stock.DrawYears(p.drawnYear, seed, replicate)
	if err := p.stock.Deviations(p.deviation, seed, replicate); err != nil {
		return Trajectory{}, err
	}
	population, err := p.stock.Populate(p.start, p.deviation[0], seed, replicate)
	if err != nil {
		return Trajectory{}, err
	}

	run := dynamics.NewTrajectory(len(p.targets))
	for t, target := range p.targets {
		if err := ctx.Err(); err != nil {
			return Trajectory{}, err
		}
		now, next := p.conditions(t), p.conditions(t+1)
		f, met := population.Solve(target.internal(), now, next, p.options.MaxF)
		run.Set(t, population.Step(now, f))
		unmet[t] = !met
	}
	if population.Err != nil {
		return Trajectory{}, fmt.Errorf("replicate %d: %w", replicate, population.Err)
	}
	return Trajectory(run), nil
}

// words is the memory of the trajectories and of their summary.
func (o *ProjectOptions) words(years int) float64 {
	const (
		perRunYear = variableCount + 1 // each variable, and whether the target was met
		perRun     = 20                // a Trajectory's five slices, and some to spare
	)
	perReplicate := float64(perRunYear*years + perRun)
	perYear := float64(riskWords*len(o.Thresholds) + summaryWords)
	return float64(o.Replicates)*perReplicate + float64(years)*perYear
}

// summarise takes unmet by replicate and then by year.
func (r *Projection) summarise(runs []Trajectory, unmet []bool, firstYear int) error {
	years, err := Summarise(runs, firstYear, r.Settings.Thresholds)
	if err != nil {
		return err
	}
	var shortYears []int
	for t := range years {
		count := 0
		for i := t; i < len(unmet); i += len(years) {
			if unmet[i] {
				count++
			}
		}
		years[t].Unmet = float64(count) / float64(len(runs))
		if count > 0 {
			shortYears = append(shortYears, firstYear+t)
		}
	}
	r.Years = years
	if len(shortYears) > 0 {
		r.Notes = r.Notes.With(fishref.NoteShortfall,
			"in some replicates the target cannot be met in %s", format.Years(shortYears))
	}
	if r.Settings.KeepTrajectories {
		r.Trajectories = runs
	}
	return nil
}
