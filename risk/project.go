package risk

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/stats"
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
	MaxF float64 `json:"max_f"`
	// Apical makes F the greatest F at age, in targets, MaxF and results. By default it is Fbar.
	Apical bool `json:"apical,omitempty"`
	// Variation gives the vectors at age errors.
	Variation Variation `json:"variation,omitzero"`
	// Fleets, if given, take the place of the model's selectivity and catch weights.
	Fleets []Fleet `json:"fleets,omitempty"`

	KeepTrajectories bool   `json:"keep_trajectories"`
	Seed             uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// A Projection is the result of [Project].
type Projection struct {
	Years        []Year            `json:"years"`
	Fleets       []FleetProjection `json:"fleets,omitempty"`
	Trajectories []Trajectory      `json:"trajectories,omitempty"`
	Settings     ProjectOptions    `json:"settings"`
	Notes        fishref.Notes     `json:"notes"`
}

// Project runs a stock on from a start, for one year for each target.
func Project(ctx context.Context, m Model, start Start, targets []Target, o ProjectOptions) (Projection, error) {
	stock, err := dynamics.NewStock(dynamics.Model(m))
	if err != nil {
		return Projection{}, err
	}
	if err := o.resolve(stock, dynamics.Start(start), targets); err != nil {
		return Projection{}, err
	}
	years := len(targets)
	if err := check.Memory("the projection", stock.Words()+o.words(years)); err != nil {
		return Projection{}, err
	}
	if err := stock.Compile(ctx); err != nil {
		return Projection{}, err
	}
	notes, err := stock.Review(ctx, o.Replicates)
	if err != nil {
		return Projection{}, err
	}
	notes = notes.Merge(o.review(stock, dynamics.Start(start), targets))

	runs := make([]projected, o.Replicates)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err = pool.ForEach(ctx, o.Replicates, func() func(int) error {
		p := projector{
			stock:   stock,
			start:   dynamics.Start(start),
			targets: targets,
			options: &o,
			// The last year's target may be the SSB of the year after.
			drawnYear: make([]uint16, years+1),
		}
		return func(i int) (err error) {
			runs[i], err = p.run(ctx, i)
			return err
		}
	})
	if err != nil {
		return Projection{}, err
	}
	return parallel.Detach(ctx, func() (Projection, error) {
		r := Projection{Settings: o, Notes: notes}
		if err := r.summarise(runs, start.Year); err != nil {
			return Projection{}, err
		}
		return r, nil
	})
}

// resolve checks a projection's inputs, and fills in the defaults. The options then share
// no memory with the caller's.
func (o *ProjectOptions) resolve(stock *dynamics.Stock, start dynamics.Start, targets []Target) error {
	if err := stock.ValidateStart(start); err != nil {
		return err
	}
	yearsByFleet, err := validateProjected(targets)
	if err != nil {
		return err
	}
	if err := cmp.Or(
		check.Size("the number of targets", len(targets), 1, check.MaxYears),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
		check.Each("Thresholds", o.Thresholds, check.Positive),
		check.Default("MaxF", &o.MaxF, perrecruit.MaxF, check.Positive),
		o.Variation.validate(stock.Mean),
		validateFleets(o.Fleets, stock.Mean, yearsByFleet),
	); err != nil {
		return err
	}
	o.Thresholds = slices.Clone(o.Thresholds)
	o.Variation = o.Variation.Clone()
	if len(o.Fleets) == 0 {
		return nil
	}

	o.Fleets = stats.Map(o.Fleets, Fleet.Clone)
	if start.DrawnSelectivity {
		return check.Invalid("both the start's DrawnSelectivity and the Fleets would set the selectivity")
	}
	if variesFishery(o.Variation.CV) || variesFishery(o.Variation.YearlyCV) {
		return check.Invalid("Variation has CVs of the model's fishery, which Fleets replace; give each fleet its own")
	}
	return nil
}

// review notes what is given and not used, and the targets that no F can move.
func (o *ProjectOptions) review(stock *dynamics.Stock, start dynamics.Start, targets []Target) fishref.Notes {
	usesStatusQuo := slices.ContainsFunc(targets, isStatusQuo)
	notes := stock.ReviewStart(start, o.Replicates, usesStatusQuo)
	notes = notes.Merge(o.Variation.unused(stock.Mean, o.Fleets))
	if len(o.Fleets) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "the Fleets take the place of the model's selectivity and catch weights")
	}
	return notes.Merge(noteImmovable(targets, stock.Years...))
}

// words is the memory of the trajectories and of their summary.
func (o *ProjectOptions) words(years int) float64 {
	const (
		perRunYear   = variableCount + 1 // each variable, and whether the target was met
		perRun       = 40                // the slices of a replicate's record, and some to spare
		perFleetYear = variableCount + 3 // an outcome, and at most one slice
	)
	perReplicate := float64((perRunYear+perFleetYear*len(o.Fleets))*years + perRun)
	perYear := float64(riskWords*len(o.Thresholds) + summaryWords)
	return float64(o.Replicates)*perReplicate + float64(years)*perYear
}

func (r *Projection) summarise(runs []projected, firstYear int) error {
	trajectories := stats.Map(runs, func(run projected) Trajectory { return run.trajectory })
	years, err := Summarise(trajectories, firstYear, r.Settings.Thresholds)
	if err != nil {
		return err
	}
	var shortYears []int
	for t := range years {
		count := 0
		for _, run := range runs {
			if run.unmet[t] {
				count++
			}
		}
		years[t].Unmet = float64(count) / float64(len(runs))
		if count > 0 {
			shortYears = append(shortYears, firstYear+t)
		}
	}
	r.Years = years
	r.Fleets = summariseFleets(r.Settings.Fleets, runs, firstYear)
	if len(shortYears) > 0 {
		r.Notes = r.Notes.With(fishref.NoteShortfall,
			"in some replicates the target cannot be met in %s", format.Years(shortYears))
	}
	if r.Settings.KeepTrajectories {
		r.Trajectories = trajectories
	}
	return nil
}
