package hcr

import (
	"context"
	"errors"
	"fmt"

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
	// pairings has an element for each of the stock's Years.
	pairings []pairing
	// meanYear is the model's mean schedule, compiled for a forecast.
	meanYear *cohort.Year
}

// newLoop checks an evaluation's inputs, and copies those that its results hold on to.
func newLoop(
	ctx context.Context, m risk.Model, start risk.Start, p Procedure, o Options, evaluations int,
) (*loop, error) {
	stock, err := dynamics.NewStock(dynamics.Model(m))
	if err != nil {
		return nil, err
	}
	p.Assessment = p.assessmentOrDefault()
	if check.IsNil(p.Rule) || check.IsNil(p.Assessment) {
		return nil, check.Invalid("the procedure's rule is nil, or its assessment a nil pointer")
	}
	ages := len(stock.Mean.M)
	if err := stock.ValidateStart(dynamics.Start(start)); err != nil {
		return nil, err
	}
	if err := o.resolve(start, ages); err != nil {
		return nil, err
	}
	// The stock counts twice, to cover the pairings, which take less than it does.
	stocks := 2.0
	if start.DrawnSelectivity && o.KeepRuns {
		stocks *= float64(1 + evaluations*o.Replicates) // each kept run holds on to its own
	}
	if err := check.Memory("the evaluation", stocks*stock.Words()+o.words(ages, evaluations)); err != nil {
		return nil, err
	}
	if err := stock.Compile(ctx); err != nil {
		return nil, err
	}

	// Kept runs look these up later, when the caller's may have changed.
	start = risk.Start(dynamics.Start(start).Clone())
	stock.Biology = stats.Map(stock.Biology, perrecruit.Schedule.Clone)
	stock.Selectivity = stats.Map(stock.Selectivity, perrecruit.Schedule.Clone)

	l := loop{start: start, options: o, procedure: p}
	return l.withStock(ctx, stock)
}

// withStock returns a copy of the loop for a compiled stock.
func (l loop) withStock(ctx context.Context, stock *dynamics.Stock) (*loop, error) {
	l.stock = stock
	l.meanYear = perceivedYear(stock, l.options.UnreportedDiscards)
	l.pairings = nil
	for i := range stock.Years {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l.pairings = append(l.pairings, l.newPairing(i))
	}
	return &l, nil
}

// forReplicate returns the loop that a replicate runs in. It is its own if its selectivity is.
func (l *loop) forReplicate(ctx context.Context, index int) (*loop, error) {
	selectivity := dynamics.Start(l.start).SelectivityOf(index)
	if selectivity == nil {
		return l, nil
	}
	stock, err := l.stock.Reselected(ctx, selectivity)
	if err != nil {
		return nil, fmt.Errorf("replicate %d, with its drawn selectivity: %w", index, err)
	}
	return l.withStock(ctx, stock)
}

// span returns all the years, with those before the rule.
func (l *loop) span() fishref.Range {
	return l.firstYears(len(l.options.History) + l.options.Years)
}

// firstYears returns so many years from the start's on.
func (l *loop) firstYears(years int) fishref.Range {
	return fishref.Range{First: l.start.Year, Last: l.start.Year + years - 1}
}

func (l *loop) firstAdviceYear() int {
	return l.start.Year + len(l.options.History)
}

// run takes the replicate through all of its years.
func (r *replicate) run(ctx context.Context) error {
	lastF := r.dealt.F
	for t := range r.years {
		if err := ctx.Err(); err != nil {
			return err
		}
		// The recruits arrive.
		r.population.Spawn(r.conditions(t), lastF)
		copy(r.numbers[t], r.population.N)

		f, err := r.fishingMortality(ctx, t)
		if err != nil {
			return fmt.Errorf("replicate %d, year %d: %w", r.index, r.start.Year+t, err)
		}

		// The fleet fishes. Recruits of age 0 are final only once F is known.
		outcome := r.population.Step(r.conditions(t), f)
		r.numbers[t][0] = outcome.Recruits
		r.truth.Set(t, outcome)
		r.sample(t, outcome)
		lastF = f
	}
	return check.In(fmt.Sprint("replicate ", r.index), r.population.Err)
}

// fishingMortality returns the true F of year t: that of the history, and from then
// on that which management brings about.
func (r *replicate) fishingMortality(ctx context.Context, t int) (float64, error) {
	history := r.options.History
	if t < len(history) {
		f := history[t] * r.historyError[t]
		if r.options.RelativeHistory {
			f *= r.dealt.F
		}
		return f, nil
	}
	return r.manage(ctx, t)
}

// manage is the advice cycle for year t. It returns the F that results.
func (r *replicate) manage(ctx context.Context, t int) (float64, error) {
	r.observe(t)

	converged, err := r.assess(ctx, t)
	if err != nil {
		return 0, fmt.Errorf("the assessment: %w", err)
	}

	var limit risk.Target
	if converged {
		limit, err = r.advise()
	} else {
		limit, err = r.repeatAdvice()
	}
	if err != nil {
		return 0, err
	}

	return r.implement(t, limit), nil
}

// yearsOfData returns how many years have been reported when year t is advised on.
func (l *loop) yearsOfData(t int) int {
	return t - l.options.Lags.total() + 1
}

// observe begins the situation for year t, with the data that the lags let through.
func (r *replicate) observe(t int) {
	r.situation = Situation{
		Year:               r.start.Year + t,
		FirstYear:          r.firstAdviceYear(),
		Data:               r.firstData(r.yearsOfData(t)),
		Advice:             head(r.advice, r.advice.Len()),
		StatusQuo:          r.options.StatusQuo,
		UnreportedDiscards: r.options.UnreportedDiscards,
		notes:              &r.ruleNotes,
		owner:              &r.situation,
	}
}

// assess adds an estimate to the situation, unless the assessment does not converge.
func (r *replicate) assess(ctx context.Context, t int) (converged bool, err error) {
	s := &r.situation
	truth, err := r.trueState(r.yearsOfData(t))
	if err != nil {
		return false, err
	}
	evidence := Evidence{Data: s.Data, Truth: truth, Rand: r.assessmentRand, Context: ctx}
	s.Estimate, err = r.assessment.Assess(evidence)
	if errors.Is(err, fishref.ErrNotConverged) {
		r.tally.notConverged++
		return false, nil
	}
	if err != nil {
		return false, err
	}

	for _, note := range s.Estimate.Notes {
		r.tally.assessed.add(noteCount{Note: note, count: 1, replicate: r.index})
	}
	if r.canUseMeanYear(&s.Estimate) {
		s.forecastYear = r.meanYear
	}
	return true, nil
}

// advise asks the rule, and returns the limit that the fleet is held to.
func (r *replicate) advise() (risk.Target, error) {
	target, err := ask(r.rule, &r.situation)
	if err != nil {
		return risk.Target{}, check.In("the rule", err)
	}
	r.tally.addAdvised(r.ruleNotes, r.index)
	r.ruleNotes = r.ruleNotes[:0]

	limit, err := r.regulate(target)
	if err != nil {
		return risk.Target{}, check.In("the rule", err)
	}
	return limit, nil
}

// repeatAdvice is advise for a year without an estimate: the last advice stands.
func (r *replicate) repeatAdvice() (risk.Target, error) {
	catch, err := r.situation.LastAdvice()
	if err != nil {
		return risk.Target{}, err
	}
	return r.regulate(take(catch))
}

// regulate records a target's catch as the advice, and returns the limit that the
// fleet is held to. That is an F only under effort control.
func (r *replicate) regulate(target risk.Target) (risk.Target, error) {
	advised, err := r.situation.advisedOutcome(target)
	if err != nil {
		return risk.Target{}, err
	}
	if !advised.Met {
		r.tally.unreachable++
	}
	appendYear(&r.advice, r.situation.Year, advised.Catch)

	switch {
	case target.Quantity == risk.Landings:
		return target, nil
	case r.options.Effort && target.Quantity != risk.Catch:
		return fishAt(advised.F), nil
	case r.options.UnreportedDiscards:
		return risk.Target{Quantity: risk.Landings, Value: advised.Catch}, nil
	default:
		return take(advised.Catch), nil
	}
}

// implement returns the F at which the fleet fishes the true stock under a limit.
func (r *replicate) implement(t int, limit risk.Target) float64 {
	o := &r.options
	if len(o.FixedF) > 0 {
		return o.FixedF[t-len(o.History)] * r.historyError[t]
	}

	amount := limit.Value * r.implementationError[t]
	if limit.Quantity != risk.F && r.start.Year+t >= o.Misreporting.From {
		// Only the declared part of the catch counts against the limit.
		amount /= 1 - o.Misreporting.Share
	}
	target := dynamics.Target{Quantity: dynamics.Quantity(limit.Quantity), Value: amount}
	f, met := r.population.Solve(target, r.conditions(t), r.conditions(t), o.MaxF)
	if !met {
		r.tally.unmet++
	}
	return f
}
