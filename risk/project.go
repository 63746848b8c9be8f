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
	"github.com/fishref/fishref/internal/numerics/cohort"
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
	MaxF             float64               `json:"max_f"`
	KeepTrajectories bool                  `json:"keep_trajectories"`
	Seed             uint64                `json:"seed"`
	Workers          int                   `json:"-"`
	Progress         func(done, total int) `json:"-"`
}

// A Year is one year of a projection, over the replicates.
type Year struct {
	Year     int                  `json:"year"`
	SSB      fishref.Distribution `json:"ssb"`
	Recruits fishref.Distribution `json:"recruits"`
	Landings fishref.Distribution `json:"landings"`
	Catch    fishref.Distribution `json:"catch"`
	F        fishref.Distribution `json:"f"`
	Below    []Risk               `json:"below"`
	// Unmet is the share of replicates in which the target could not be met, and
	// F was zero or the most allowed.
	Unmet float64 `json:"unmet"`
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
		check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates),
		check.Each("Thresholds", o.Thresholds, check.Positive),
		check.Default("MaxF", &o.MaxF, perrecruit.MaxF, check.Positive),
		check.Memory("the projection", stock.Words()+o.words(years)),
	); err != nil {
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
	notes = notes.Merge(immovable(targets, stock.Years...))

	runs := make([]Trajectory, o.Replicates)
	unmet := make([]bool, o.Replicates*years)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err = pool.ForEach(ctx, o.Replicates, func() func(int) error {
		drawn := make([]uint16, years+1)
		deviations := make([]float64, years+1)
		at := func(t int) dynamics.Conditions {
			return dynamics.Conditions{Year: &stock.Years[drawn[t]], Deviation: deviations[t]}
		}
		return func(i int) error {
			stock.DrawYears(drawn, o.Seed, i)
			if err := stock.Deviations(deviations, o.Seed, i); err != nil {
				return err
			}
			p, err := stock.Populate(dynamics.Start(start), deviations[0], o.Seed, i)
			if err != nil {
				return err
			}
			run := dynamics.NewTrajectory(years)
			for t, target := range targets {
				if err := ctx.Err(); err != nil {
					return err
				}
				f, met := p.Solve(target.internal(), at(t), at(t+1), o.MaxF)
				run.Set(t, p.Step(at(t), f))
				unmet[i*years+t] = !met
			}
			runs[i] = Trajectory(run)
			return check.In(fmt.Sprint("replicate ", i), p.Err)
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

// words is the memory of the trajectories and of their summary.
func (o *ProjectOptions) words(years int) float64 {
	perReplicate := float64(6*years + 20)
	perYear := float64(2*len(o.Thresholds) + 64)
	return float64(o.Replicates)*perReplicate + float64(years)*perYear
}

// summarise takes unmet by replicate and then by year.
func (r *Projection) summarise(runs []Trajectory, unmet []bool, firstYear int) error {
	years, err := Summarise(runs, firstYear, r.Settings.Thresholds)
	if err != nil {
		return err
	}
	var short []int
	for t := range years {
		count := 0
		for i := t; i < len(unmet); i += len(years) {
			if unmet[i] {
				count++
			}
		}
		years[t].Unmet = float64(count) / float64(len(runs))
		if count > 0 {
			short = append(short, firstYear+t)
		}
	}
	r.Years = years
	if len(short) > 0 {
		r.Notes = r.Notes.With(fishref.NoteShortfall, "in some replicates the target cannot be met in %s", format.Years(short))
	}
	if r.Settings.KeepTrajectories {
		r.Trajectories = runs
	}
	return nil
}

// immovable notes each kind of target that no F can change. There is then no reason to fish.
func immovable(targets []Target, years ...cohort.Year) (notes fishref.Notes) {
	for _, t := range targets {
		if err := t.internal().Movable(years...); err != nil {
			notes = notes.With(fishref.NoteShortfall, "F is zero where %v", err)
		}
	}
	return notes
}

func validateTargets(targets []Target) error {
	for i, t := range targets {
		if err := t.internal().Validate(); err != nil {
			return fmt.Errorf("target %d: %w", i, err)
		}
	}
	return nil
}

// Summarise returns the yearly distributions of equally long trajectories.
func Summarise(runs []Trajectory, firstYear int, thresholds []float64) ([]Year, error) {
	if len(runs) == 0 {
		return nil, check.Invalid("there are no trajectories")
	}
	if err := check.Each("thresholds", thresholds, check.Positive); err != nil {
		return nil, err
	}
	years, xs := make([]Year, len(runs[0].SSB)), make([]float64, len(runs))
	for t := range years {
		y := &years[t]
		y.Year = firstYear + t
		for v, target := range [variables]*fishref.Distribution{&y.SSB, &y.Recruits, &y.Landings, &y.Catch, &y.F} {
			for i := range runs {
				series := runs[i].variable(v)
				if len(series) != len(years) || !(series[t] >= 0 && series[t] < 1e300) {
					return nil, check.Invalid("trajectory %d differs in length from the first, or is negative or not finite in %d", i, y.Year)
				}
				xs[i] = series[t]
			}
			if *target = stats.Summarise(xs); v == varSSB {
				y.Below = stats.Map(thresholds, func(b float64) Risk { return Risk{b, stats.ShareBelow(xs, b)} })
			}
		}
	}
	return years, nil
}

func (t *Trajectory) variable(v int) []float64 {
	return *[variables]*[]float64{&t.SSB, &t.Recruits, &t.Landings, &t.Catch, &t.F}[v]
}
