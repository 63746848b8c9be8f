package ices

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
)

// A trial runs for some generations to forget its start, and then counts the years below Blim.
const (
	settlingGenerations = 4
	longestSettling     = 200 // years; it binds only for a stock that is far from short-lived
	countedYears        = 20
)

// A pilot has the first of the replicates. It does most of the search, at little cost.
const (
	replicatesPerPilot = 10
	smallestPilot      = 50
)

// An escapementTrial runs rules on one stock in the closed loop, all on the same draws.
type escapementTrial struct {
	model      risk.Model
	start      risk.Start
	assessment hcr.Assessment
	loop       hcr.Options
	options    EscapementOptions
	fullRuns   int
}

func newEscapementTrial(m risk.Model, blim float64, o EscapementOptions) (*escapementTrial, error) {
	stock, err := dynamics.NewStock(dynamics.Model(m))
	if err != nil {
		return nil, err
	}
	if o.SameYear && !stock.MeanYear.EarlyFishing {
		return nil, check.Invalid("SameYear is set, but no fishing precedes spawning")
	}
	generationTime, err := perrecruit.GenerationTime(stock.Mean)
	if err != nil {
		return nil, err
	}

	// The start's year, 0, is not fished, and the rule runs from year 1.
	settling := int(math.Ceil(min(settlingGenerations*generationTime, longestSettling)))
	years := settling + countedYears
	return &escapementTrial{
		model: m,
		start: unfishedStart(stock, o.Bescapement),
		assessment: &inYearAssessment{
			Shortcut: hcr.Shortcut{Error: hcr.Noise{SD: o.SigmaSSB.Or(0)}},
			meanYear: &stock.MeanYear,
		},
		loop: hcr.Options{
			Years:   years,
			Lags:    &hcr.Lags{Data: 1, Management: 0},
			Blim:    blim,
			Window:  fishref.Range{First: settling + 1, Last: years},
			Seed:    o.Seed,
			Workers: o.Workers,
		},
		options: o,
	}, nil
}

// unfishedStart has an SSB and the unfished shares of the ages. Unlike an
// equilibrium, it exists under any curve.
func unfishedStart(stock *dynamics.Stock, ssb float64) risk.Start {
	numbers := make([]float64, len(stock.Mean.M))
	stock.MeanYear.PerRecruit(numbers, 0)
	floats.Scale(ssb/stock.MeanYear.SSB(numbers, 0), numbers)
	return risk.Start{Numbers: numbers, PastSSB: slices.Repeat([]float64{ssb}, stock.Lag)}
}

// rule aims at Bescapement itself, which already holds the margin for error.
func (t *escapementTrial) rule(fcap float64) hcr.Rule {
	if fcap == 0 {
		return hcr.ConstantF{F: 0}
	}
	rule := hcr.Escapement{Blim: t.options.Bescapement, SameYear: t.options.SameYear}
	if !math.IsInf(fcap, 1) {
		rule.MaxF = fcap
	}
	return rule
}

// pilot tries a cap on a few of the replicates.
func (t *escapementTrial) pilot(ctx context.Context, fcap float64) (triedCap, error) {
	all := t.options.Replicates
	return t.run(ctx, fcap, min(all, max(all/replicatesPerPilot, smallestPilot)))
}

// mostFullRuns is that with no fishing, that with no cap, and those of the search.
const mostFullRuns = 2 + mostCapsTried

// full tries a cap on all of the replicates.
func (t *escapementTrial) full(ctx context.Context, fcap float64) (triedCap, error) {
	if t.options.Progress != nil {
		t.options.Progress(t.fullRuns, mostFullRuns)
	}
	t.fullRuns++
	return t.run(ctx, fcap, t.options.Replicates)
}

// end tries one end of the search. A pilot will do if it plainly finds what the
// search needs, as no result then rests on it.
func (t *escapementTrial) end(ctx context.Context, fcap float64, needsSafe bool) (triedCap, error) {
	const plainStandardErrors = 4
	tried, err := t.pilot(ctx, fcap)
	if err != nil {
		return triedCap{}, err
	}
	if tried.isSafe() == needsSafe && !tried.isNearLimit(plainStandardErrors) {
		return tried, nil
	}
	return t.full(ctx, fcap)
}

func (t *escapementTrial) run(ctx context.Context, fcap float64, replicates int) (triedCap, error) {
	o := t.loop
	o.Replicates = replicates
	procedure := hcr.Procedure{Rule: t.rule(fcap), Assessment: t.assessment}
	e, err := hcr.Evaluate(ctx, t.model, t.start, procedure, o)
	if err != nil {
		return triedCap{}, err
	}
	chance := e.Performance.Risks.Risk1
	return triedCap{f: fcap, risk: chance.Value, se: chance.SE.Or(0), notes: e.Notes}, nil
}

// errorOfCap is the error of the risk over its slope, which a higher cap on the same draws gives.
func (t *escapementTrial) errorOfCap(ctx context.Context, found triedCap) (fishref.Value, error) {
	const step = 0.1 // of the cap
	if found.f == 0 || math.IsInf(found.f, 1) {
		return fishref.Value{}, nil
	}
	higher, err := t.run(ctx, (1+step)*found.f, t.options.Replicates)
	if err != nil {
		return fishref.Value{}, err
	}
	slope := (higher.risk - found.risk) / (step * found.f)
	if !(slope > 0) || t.options.Replicates < montecarlo.FewestGroups {
		return fishref.Undefined("there are too few replicates to tell"), nil
	}
	return fishref.Defined(found.se / slope), nil
}

// finish ends the progress, as most searches stop early.
func (t *escapementTrial) finish() {
	if t.options.Progress != nil {
		t.options.Progress(mostFullRuns, mostFullRuns)
	}
}

// An inYearAssessment sees the stock with error at the start of the advice year.
// Fish of age 0 are not born by then, so it expects what the curve gives.
type inYearAssessment struct {
	hcr.Shortcut
	meanYear *cohort.Year
}

// Assess implements [hcr.Assessment].
func (a *inYearAssessment) Assess(e hcr.Evidence) (hcr.Estimate, error) {
	estimate, err := a.Shortcut.Assess(e)
	if err != nil || estimate.Schedule.FirstAge > 0 {
		return estimate, err
	}
	start := estimate.Start
	parents := a.meanYear.SSB(start.Numbers, start.F)
	if lag := estimate.ExtraLag; lag > 0 {
		parents = start.PastSSB[len(start.PastSSB)-lag]
	}
	start.Numbers[0] = estimate.Recruitment.Recruitment(parents)
	return estimate, nil
}
