package risk

import (
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// ReplacementYieldOptions are the settings of [ReplacementYield].
type ReplacementYieldOptions struct {
	// Years is 10 by default.
	Years int `json:"years"`
	// ExtraLag is as in [Model].
	ExtraLag int `json:"extra_lag"`
}

const (
	defaultReplacementYears = 10
	maxReplacementYears     = 1000
)

// The search for the lowest such yield begins at the most that the first year could
// give, over replacementFirstDivisor, and climbs by half at a time.
const (
	replacementFirstDivisor = 64
	replacementGrowth       = 1.5
)

// ReplacementYield returns the constant yield that leaves SSB, after ten years,
// where it began (ICES 2013, annex 6). Where fishing precedes spawning, both SSBs
// are those under that yield.
func ReplacementYield(s perrecruit.Schedule, c srr.Curve, start Start, o ReplacementYieldOptions) (float64, error) {
	population, conditions, err := newDeterministic(s, c, start, o.ExtraLag)
	if err != nil {
		return 0, err
	}
	if err := check.Count("Years", &o.Years, defaultReplacementYears, maxReplacementYears); err != nil {
		return 0, err
	}
	run := constantYieldRun{
		start:      dynamics.Start(start),
		curve:      c,
		lag:        dynamics.LagOf(c, s.FirstAge+o.ExtraLag),
		conditions: conditions,
		quantity:   dynamics.Landings,
		years:      o.Years,
	}
	heaviest := population.Try(conditions, perrecruit.MaxF)
	mostYield := heaviest.Landings
	if s.Yield == perrecruit.Catch {
		run.quantity = dynamics.Catch
		mostYield = heaviest.Catch
	}

	// Only a stock that grows when it is left alone has a yield to spare.
	firstSSB := population.Try(conditions, 0).SSB
	unfishedGrowth := run.growth(0)
	if run.err != nil {
		return 0, run.err
	}
	if !edge.Above(firstSSB+unfishedGrowth, firstSSB) {
		return 0, check.Undefined("SSB is no higher after %d years even with no fishing", o.Years)
	}

	yield, found := solve.FirstRoot(run.growth, mostYield/replacementFirstDivisor, replacementGrowth, mostYield)
	_, allTaken := run.take(yield)
	if run.err != nil {
		return 0, run.err
	}
	if !found || !allTaken {
		return 0, check.Undefined("no constant yield that can be taken in every year brings SSB back to its start")
	}
	return yield, nil
}

// A constantYieldRun takes the same yield from a stock in every year.
type constantYieldRun struct {
	start      dynamics.Start
	curve      srr.Curve
	lag        int
	conditions dynamics.Conditions
	quantity   dynamics.Quantity
	years      int
	// err keeps the curve's first error, which a root finder cannot pass on.
	err error
}

// take returns the growth of SSB under a yield, and whether every year could give it.
func (r *constantYieldRun) take(yield float64) (growth float64, allTaken bool) {
	population := dynamics.NewPopulation(r.start, r.curve, r.lag)
	target := dynamics.Target{Quantity: r.quantity, Value: yield}
	var firstSSB, lastSSB float64
	allTaken = true
	// One year more is run, for its SSB alone.
	for t := range r.years + 1 {
		f, met := population.Solve(target, r.conditions, r.conditions, perrecruit.MaxF)
		if !met && t < r.years {
			allTaken = false
		}
		lastSSB = population.Step(r.conditions, f).SSB
		if t == 0 {
			firstSSB = lastSSB
		}
	}
	if r.err == nil {
		r.err = population.Err
	}
	return lastSSB - firstSSB, allTaken
}

func (r *constantYieldRun) growth(yield float64) float64 {
	growth, _ := r.take(yield)
	return growth
}
