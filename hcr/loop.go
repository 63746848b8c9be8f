package hcr

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
)

// A loop is what all replicates share.
type loop struct {
	stock     *dynamics.Stock
	start     risk.Start
	options   Options
	procedure Procedure
	reported  []reportedPart // by pairing of years
	// perceived is the mean year, as a forecast from the truth sees it.
	perceived *cohort.Year
}

func newLoop(ctx context.Context, m risk.Model, start risk.Start, p Procedure, o Options, evaluations int) (*loop, error) {
	stock, err := dynamics.NewStock(dynamics.Model(m))
	if err != nil {
		return nil, err
	}
	if p.Assessment == nil {
		p.Assessment = &Shortcut{}
	}
	if isNil(p.Rule) || isNil(p.Assessment) {
		return nil, check.Invalid("the procedure's rule is nil, or its assessment a nil pointer")
	}
	ages := len(stock.Mean.M)
	if err := dynamics.Start(start).Validate(ages, stock.Lag); err != nil {
		return nil, err
	}
	if err := o.resolve(start, ages); err != nil {
		return nil, err
	}
	// The reported parts take less than the stock does.
	if err := check.Memory("the evaluation", 2*stock.Words()+o.words(ages, evaluations)); err != nil {
		return nil, err
	}
	if err := stock.Compile(ctx); err != nil {
		return nil, err
	}

	// Kept runs look these up later, when the caller's may have changed.
	start.Numbers = slices.Clone(start.Numbers)
	start.CV = slices.Clone(start.CV)
	start.PastSSB = slices.Clone(start.PastSSB)
	stock.Biology = stats.Map(stock.Biology, perrecruit.Schedule.Clone)
	stock.Selectivity = stats.Map(stock.Selectivity, perrecruit.Schedule.Clone)
	l := &loop{stock: stock, start: start, options: o, procedure: p, perceived: perceivedYear(stock, o.UnreportedDiscards)}
	for pairing := range stock.Years {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l.reported = append(l.reported, l.reportedPart(pairing))
	}
	return l, nil
}

// span returns all the years, with those before the rule.
func (l *loop) span() fishref.Range {
	return fishref.Range{First: l.start.Year, Last: l.start.Year + len(l.options.History) + l.options.Years - 1}
}

func (r *replicate) run(ctx context.Context) error {
	o, f := &r.options, r.start.F
	for t := range r.years {
		if err := ctx.Err(); err != nil {
			return err
		}
		now := dynamics.Conditions{Year: &r.years[t], Deviation: r.deviation[t]}
		r.population.Spawn(now, f)
		copy(r.numbers[t], r.population.N)
		if managed := t - len(o.History); managed < 0 {
			f = o.History[t] * r.historic[t]
		} else {
			target, err := r.manage(ctx, t)
			if err != nil {
				return fmt.Errorf("replicate %d, year %d: %w", r.index, r.start.Year+t, err)
			}
			if len(o.FixedF) > 0 {
				f = o.FixedF[managed] * r.historic[t]
			} else {
				f = r.implement(t, now, target)
			}
		}
		outcome := r.population.Step(now, f)
		r.numbers[t][0] = outcome.Recruits
		r.truth.Set(t, outcome)
		r.observe(t, r.numbers[t], outcome)
	}
	return check.In(fmt.Sprint("replicate ", r.index), r.population.Err)
}

// trueState returns a copy of the stock at the start of year t.
func (r *replicate) trueState(t int) (Estimate, error) {
	curve, err := r.stock.Curve(r.index)
	if err != nil {
		return Estimate{}, err
	}
	// Enough past SSB for the recruits to come, and for the last data year.
	wanted := max(r.stock.Lag, 1)
	beforeStart := r.start.PastSSB[max(0, len(r.start.PastSSB)-max(0, wanted-t)):]
	return Estimate{
		Start: risk.Start{
			Year:    r.start.Year + t,
			Numbers: slices.Clone(r.numbers[t]),
			F:       r.truth.F[t-1],
			PastSSB: slices.Concat(beforeStart, r.truth.SSB[max(0, t-wanted):t]),
		},
		Schedule:    r.stock.Mean.Clone(),
		Recruitment: curve,
		ExtraLag:    r.stock.ExtraLag,
	}, nil
}

// manage assesses, advises and records the advice for year t. The target that it
// returns is an F only under effort control.
func (r *replicate) manage(ctx context.Context, t int) (risk.Target, error) {
	s := &r.situation
	err := r.assess(ctx, t)
	if errors.Is(err, fishref.ErrNotConverged) {
		r.tally.notConverged++
		catch, err := s.LastAdvice()
		if err != nil {
			return risk.Target{}, err
		}
		return r.regulate(take(catch))
	}
	if err != nil {
		return risk.Target{}, fmt.Errorf("the assessment: %w", err)
	}
	target, err := advise(r.rule, s)
	if err == nil {
		target, err = r.regulate(target)
	}
	return target, check.In("the rule", err)
}

// assess sets the situation in which advice is given for year t.
func (r *replicate) assess(ctx context.Context, t int) error {
	o := &r.options
	s := &r.situation
	known := t - o.Lags.Data - o.Lags.Management + 1
	*s = Situation{
		Year:               r.start.Year + t,
		FirstYear:          r.start.Year + len(o.History),
		Data:               r.upTo(known),
		Advice:             head(r.advice, r.start.Year+t),
		StatusQuo:          o.StatusQuo,
		UnreportedDiscards: o.UnreportedDiscards,
		owner:              s,
	}
	truth, err := r.trueState(known)
	if err != nil {
		return err
	}
	s.Estimate, err = r.assessment.Assess(Evidence{Data: s.Data, Truth: truth, Rand: r.assessor, Context: ctx})
	if err != nil {
		return err
	}
	for _, note := range s.Estimate.Notes {
		r.tally.addAssessed(assessedNote{Note: note, count: 1, replicate: r.index})
	}
	if _, isShortcut := r.assessment.(*Shortcut); isShortcut {
		s.year = r.perceived
	}
	return nil
}

// regulate records a rule's target as the advice, and returns what the fleet is
// held to.
func (r *replicate) regulate(target risk.Target) (risk.Target, error) {
	s := &r.situation
	outcome := risk.Outcome{Catch: target.Value, Met: true}
	var err error
	if target.Quantity == risk.Catch {
		err = check.NonNegative("the advised catch", target.Value)
	} else {
		outcome, err = s.try(target)
	}
	if err != nil {
		return risk.Target{}, err
	}
	if !outcome.Met {
		r.tally.unreachable++
	}
	add(&r.advice, s.Year, outcome.Catch)

	switch {
	case target.Quantity == risk.Landings:
		return target, nil
	case r.options.Effort && target.Quantity != risk.Catch:
		return fishAt(outcome.F), nil
	case r.options.UnreportedDiscards:
		return risk.Target{Quantity: risk.Landings, Value: outcome.Catch}, nil
	}
	return take(outcome.Catch), nil
}

func (r *replicate) implement(t int, now dynamics.Conditions, target risk.Target) float64 {
	amount := target.Value * r.implemented[t]
	if m := r.options.Misreporting; target.Quantity != risk.F && r.start.Year+t >= m.From {
		amount /= 1 - m.Share
	}
	f, met := r.population.Solve(dynamics.Target{Quantity: dynamics.Quantity(target.Quantity), Value: amount}, now, now, r.options.MaxF)
	if !met {
		r.tally.unmet++
	}
	return f
}
