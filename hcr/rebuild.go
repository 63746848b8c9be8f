package hcr

import (
	"cmp"
	"context"
	"fmt"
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
	// Intermediate is what is assumed for each year from the start's on, as in
	// [risk.ForecastOptions]. By default there is none.
	Intermediate []risk.Target `json:"intermediate,omitempty"`
	// Delay is the years before the plan begins: by default the Intermediate ones.
	// Any that follow those are at the start's F, or at each replicate's own.
	Delay int `json:"delay"`
	// Horizon is how many years to look ahead for Tmin: 100 by default.
	Horizon int `json:"horizon"`
	// Apical, Variation and Fleets are as in [risk.ProjectOptions].
	Apical    bool           `json:"apical,omitempty"`
	Variation risk.Variation `json:"variation,omitzero"`
	Fleets    []risk.Fleet   `json:"fleets,omitempty"`
	// Replicates is 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// The defaults of [RebuildOptions].
const (
	defaultProbability = 0.5
	defaultHorizon     = 100
)

// Limits in years, which bound the length of a projection.
const (
	longestDelay   = 100
	longestHorizon = 1000
	longestPlan    = 2000
)

// standardPeriod is the years that US law allows to a stock that can rebuild in fewer.
const standardPeriod = 10

func (o *RebuildOptions) resolve() error {
	o.Intermediate = slices.Clone(o.Intermediate)
	for i, t := range o.Intermediate {
		if t.Quantity == risk.ByFleet {
			continue // the projection checks it against the fleets
		}
		if err := internalTarget(t).Given(1).Validate(); err != nil {
			return check.In(fmt.Sprint("Intermediate: target ", i), err)
		}
	}
	o.Delay = cmp.Or(o.Delay, len(o.Intermediate))
	if o.Delay > 0 && o.Delay < len(o.Intermediate) {
		return check.Invalid("Delay is %d, but there are %d Intermediate years", o.Delay, len(o.Intermediate))
	}
	return cmp.Or(
		check.Default("Probability", &o.Probability, defaultProbability, check.Probability),
		check.Between("Delay", o.Delay, 0, longestDelay),
		check.Count("Horizon", &o.Horizon, defaultHorizon, longestHorizon),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	)
}

// isRebuilt reports whether a chance of being at the target is enough.
func (o *RebuildOptions) isRebuilt(chance float64) bool {
	return !edge.Below(chance, o.Probability)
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
func Rebuild(
	ctx context.Context, m risk.Model, start risk.Start, target float64, o RebuildOptions,
) (Rebuilding, error) {
	mean, err := perrecruit.Average(m.Biology, m.Selectivity)
	if err != nil {
		return Rebuilding{}, err
	}
	if err := check.Positive("the target", target); err != nil {
		return Rebuilding{}, err
	}
	if err := o.resolve(); err != nil {
		return Rebuilding{}, err
	}
	generationTime, err := perrecruit.GenerationTime(mean)
	if err != nil {
		return Rebuilding{}, err
	}

	// Tmin and Tmax follow from a plan of no fishing.
	p := planner{model: m, start: start, target: target, options: o}
	begins := start.Year + o.Delay
	unfished, err := p.project(ctx, 0, begins+o.Horizon)
	if err != nil {
		return Rebuilding{}, err
	}
	if err := requireIntermediate(o.Intermediate, unfished.projection.Years); err != nil {
		return Rebuilding{}, err
	}
	// The projection has its own copies of these.
	o.Variation = unfished.projection.Settings.Variation
	o.Fleets = unfished.projection.Settings.Fleets
	r := Rebuilding{
		Target:         target,
		Begins:         begins,
		GenerationTime: generationTime,
		Unfished:       unfished.chances,
		Settings:       o,
		Notes:          unfished.projection.Notes,
	}
	tmin := slices.IndexFunc(unfished.chances.Values[o.Delay:], o.isRebuilt)
	if tmin >= 0 {
		tmax := longestAllowed(tmin, generationTime)
		r.Tmin = fishref.Defined(float64(tmin))
		r.Tmax = fishref.Defined(tmax)
		r.Settings.Year = cmp.Or(o.Year, begins+int(math.Floor(tmax)))
	} else {
		never := fishref.Undefined(
			"even with no fishing, SSB does not reach " + format.Number(target) + " within the horizon")
		r.Tmin = never
		r.Tmax = never
		if o.Year == 0 {
			r.F = never // there is no date to aim at
			return r, nil
		}
	}

	if err := check.Between("Year", r.Settings.Year, begins, begins+longestPlan); err != nil {
		return Rebuilding{}, err
	}
	best, err := p.highestF(ctx, r.Settings.Year)
	if err != nil {
		return Rebuilding{}, err
	}
	r.F = best.f
	r.AtF = best.chances
	r.Projection = best.projection
	return r, nil
}

// requireIntermediate refuses an assumption that most replicates cannot meet, such as a TAC
// in the wrong unit.
func requireIntermediate(targets []risk.Target, years []risk.Year) error {
	const most = 0.5
	for t, target := range targets {
		if years[t].Unmet > most {
			return check.Invalid("the intermediate %s of %s cannot be met in %d in %s of the replicates; check its units",
				target.Quantity, format.Number(target.Value), years[t].Year, format.Percent(years[t].Unmet))
		}
	}
	return nil
}

// longestAllowed returns Tmax.
func longestAllowed(tmin int, generationTime float64) float64 {
	if tmin < standardPeriod {
		return standardPeriod
	}
	return float64(tmin) + generationTime
}

// A planner tries plans of constant F on one stock.
type planner struct {
	model   risk.Model
	start   risk.Start
	target  float64
	options RebuildOptions
}

// A plan is a constant F and what follows from it. If F is undefined, the rest is empty.
type plan struct {
	f          fishref.Value
	projection *risk.Projection
	// chances are those of SSB at or above the target, by year.
	chances fishref.Series
}

func (p plan) finalChance() float64 {
	return p.chances.Values[p.chances.Len()-1]
}

// project fishes as is assumed during the delay, and then at f up to lastYear.
func (p *planner) project(ctx context.Context, f float64, lastYear int) (plan, error) {
	o := &p.options
	targets := slices.Repeat([]risk.Target{fishAt(f)}, lastYear-p.start.Year+1)
	for t := range o.Delay {
		targets[t] = risk.Target{Quantity: risk.StatusQuo, Value: 1}
	}
	copy(targets, o.Intermediate)
	projection, err := risk.Project(ctx, p.model, p.start, targets, risk.ProjectOptions{
		Replicates: o.Replicates,
		Thresholds: []float64{p.target},
		Apical:     o.Apical,
		Variation:  o.Variation,
		Fleets:     o.Fleets,
		Seed:       o.Seed,
		Workers:    o.Workers,
	})
	if err != nil {
		return plan{}, err
	}
	chances := stats.Map(projection.Years, func(y risk.Year) float64 { return 1 - y.Below[0].Probability })
	return plan{
		f:          fishref.Defined(f),
		projection: &projection,
		chances:    fishref.NewSeries(p.start.Year, chances),
	}, nil
}

// highestF bisects for the plan with the highest F that rebuilds by a year.
func (p *planner) highestF(ctx context.Context, year int) (plan, error) {
	const (
		halvings = 16           // F is found to one part in 65,536 of its range
		trials   = 2 + halvings // the two ends come first
	)
	o := &p.options
	done := 0
	try := func(f float64) (plan, error) {
		tried, err := p.project(ctx, f, year)
		if err != nil {
			return plan{}, err
		}
		done++
		if o.Progress != nil {
			o.Progress(done, trials)
		}
		return tried, nil
	}

	// The ends of the range must lie on either side of the answer.
	safe, unsafe := 0.0, perrecruit.MaxF
	best, err := try(safe)
	if err != nil {
		return plan{}, err
	}
	if chance := best.finalChance(); !o.isRebuilt(chance) {
		reason := "even with no fishing, the chance of rebuilding by that year is only " + format.Number(chance)
		return plan{f: fishref.Undefined(reason)}, nil
	}
	heaviest, err := try(unsafe)
	if err != nil {
		return plan{}, err
	}
	if o.isRebuilt(heaviest.finalChance()) {
		return plan{f: fishref.Undefined("the stock is at the target in that year at any F")}, nil
	}

	for range halvings {
		middle := (safe + unsafe) / 2
		tried, err := try(middle)
		if err != nil {
			return plan{}, err
		}
		if o.isRebuilt(tried.finalChance()) {
			safe = middle
			best = tried
		} else {
			unsafe = middle
		}
	}
	return best, nil
}
