package hcr

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
)

// RebuildOptions are the settings of [Rebuild].
type RebuildOptions struct {
	// Probability is the chance of being at the target that counts as rebuilt:
	// 0.5 by default.
	Probability float64 `json:"probability"`
	// Year is the date to rebuild by: by default that of Tmax.
	Year int `json:"year"`
	// Delay is the years at the start's F before the plan begins.
	Delay int `json:"delay"`
	// Horizon is how many years to look ahead for Tmin: 100 by default.
	Horizon int `json:"horizon"`
	// Replicates is 1000 by default.
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
}

// Rebuilding is the result of [Rebuild].
type Rebuilding struct {
	Target float64 `json:"target"`
	// Begins is the plan's first year. Tmin is the years from then that the stock
	// needs with no fishing. Tmax is 10 if Tmin is under 10, and otherwise Tmin
	// plus one generation time, as in US law.
	Begins         int           `json:"begins"`
	Tmin           fishref.Value `json:"tmin"`
	Tmax           fishref.Value `json:"tmax"`
	GenerationTime float64       `json:"generation_time"`
	// F is the highest constant F that rebuilds by the settings' Year.
	F fishref.Value `json:"f"`
	// Unfished and AtF are the chances of SSB at or above the target, by year.
	Unfished fishref.Series `json:"unfished"`
	AtF      fishref.Series `json:"at_f"`
	// Projection is at F. It is nil if F is undefined.
	Projection *risk.Projection `json:"projection"`
	Settings   RebuildOptions   `json:"settings"`
	Notes      fishref.Notes    `json:"notes"`
}

// Rebuild finds how soon a stock can reach a target SSB, and the F that gets it
// there in time. To test the plan with assessment error, and what follows it,
// give that F to a [HandOver].
func Rebuild(ctx context.Context, m risk.Model, start risk.Start, target float64, o RebuildOptions) (Rebuilding, error) {
	mean, err := perrecruit.Average(m.Biology, m.Selectivity)
	if err = cmp.Or(err, check.Positive("the target", target), check.Default("Probability", &o.Probability, 0.5, check.Probability),
		check.Between("Delay", o.Delay, 0, 100), check.Count("Horizon", &o.Horizon, 100, 1000), check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates)); err != nil {
		return Rebuilding{}, err
	}
	r := Rebuilding{Target: target, Begins: start.Year + o.Delay, Settings: o}
	if r.GenerationTime, err = perrecruit.GenerationTime(mean); err != nil {
		return Rebuilding{}, err
	}
	project := func(f float64, lastYear int) (risk.Projection, fishref.Series, error) {
		targets := slices.Concat(slices.Repeat([]risk.Target{fishAt(start.F)}, o.Delay), slices.Repeat([]risk.Target{fishAt(f)}, lastYear-r.Begins+1))
		p, err := risk.Project(ctx, m, start, targets, risk.ProjectOptions{Replicates: o.Replicates, Thresholds: []float64{target}, Seed: o.Seed, Workers: o.Workers})
		return p, fishref.NewSeries(start.Year, stats.Map(p.Years, func(y risk.Year) float64 { return 1 - y.Below[0].Probability })), err
	}
	unfished, chances, err := project(0, r.Begins+o.Horizon)
	if err != nil {
		return Rebuilding{}, err
	}
	r.Unfished = chances
	r.Notes = unfished.Notes
	r.Tmin = fishref.Undefined("even with no fishing, SSB does not reach " + format.Number(target) + " within the horizon")
	r.Tmax, r.F = r.Tmin, r.Tmin
	if tmin := slices.IndexFunc(r.Unfished.Values[o.Delay:], func(p float64) bool { return !edge.Below(p, o.Probability) }); tmin >= 0 {
		if r.Tmin, r.Tmax = fishref.Defined(float64(tmin)), fishref.Defined(10); tmin >= 10 {
			r.Tmax = fishref.Defined(float64(tmin) + r.GenerationTime)
		}
		r.Settings.Year = cmp.Or(o.Year, r.Begins+int(math.Floor(r.Tmax.Or(0))))
	}
	if r.Settings.Year == 0 && !r.Tmin.IsDefined() {
		return r, nil
	}
	if err := check.Between("Year", r.Settings.Year, r.Begins, r.Begins+2000); err != nil {
		return Rebuilding{}, err
	}
	if err := r.findF(project); err != nil {
		return Rebuilding{}, err
	}
	return r, nil
}

func (r *Rebuilding) findF(project func(f float64, lastYear int) (risk.Projection, fishref.Series, error)) error {
	const steps = 18
	o := &r.Settings
	safe, unsafe := 0.0, perrecruit.MaxF
	for step := range steps {
		f := (safe + unsafe) / 2
		if step < 2 {
			f = []float64{safe, unsafe}[step]
		}
		p, chances, err := project(f, o.Year)
		if err != nil {
			return err
		}
		if o.Progress != nil {
			o.Progress(step+1, steps)
		}
		switch chance := chances.Values[chances.Len()-1]; {
		case edge.Below(chance, o.Probability) && step == 0:
			r.F = fishref.Undefined("even with no fishing, the chance of rebuilding by that year is only " + format.Number(chance))
			return nil
		case edge.Below(chance, o.Probability):
			unsafe = f
		case step == 1:
			r.F, r.AtF, r.Projection = fishref.Undefined("the stock is at the target in that year at any F"), fishref.Series{}, nil
			return nil
		default:
			safe, r.F, r.AtF, r.Projection = f, fishref.Defined(f), chances, &p
		}
	}
	return nil
}
