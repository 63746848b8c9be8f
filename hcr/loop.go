package hcr

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/cohort"
	"github.com/fishref/fishref/internal/dynamics"
	"github.com/fishref/fishref/internal/random"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// A loop is what all replicates share.
type loop struct {
	stock     *dynamics.Stock
	start     risk.Start
	options   Options
	procedure Procedure
	reported  []reportedPart // by pairing of years
}

// A replicate is one history of the stock. Its slices are indexed by the years
// since the start.
type replicate struct {
	*loop
	index                                    int
	drawn                                    []uint16
	years                                    []cohort.Year
	deviation, weight, implemented, historic []float64
	population                               *dynamics.Population
	numbers                                  [][]float64
	truth                                    dynamics.Trajectory
	data                                     Observations
	advice                                   fishref.Series
	rule                                     Rule
	assessment                               Assessment
	sampler, assessor                        *rand.Rand
	situation                                Situation
	unmet, notConverged                      int
}

func (n Noise) factors(seed uint64, purpose random.Purpose, replicate, years int) []float64 {
	xs := make([]float64, years)
	random.AR1(xs, random.Stream(seed, purpose, replicate), n.SD, n.Rho)
	for t, x := range xs {
		xs[t] = math.Exp(n.Bias + x)
	}
	return xs
}

func rows(years, ages int) [][]float64 {
	return slices.AppendSeq(make([][]float64, 0, years), slices.Chunk(make([]float64, years*ages), ages))
}

// newReplicate makes all of a replicate's draws that do not depend on the rule.
func (l *loop) newReplicate(i int) (*replicate, error) {
	o, ages := &l.options, len(l.stock.Mean.M)
	years := len(o.History) + o.Years
	series := func() fishref.Series {
		return fishref.Series{Years: make([]int, 0, years), Values: make([]float64, 0, years)}
	}
	table := func() stock.Table { return stock.Table{Ages: l.stock.Mean.Ages(), Values: rows(years, ages)} }
	r := &replicate{
		loop: l, index: i, drawn: make([]uint16, years), years: make([]cohort.Year, years), deviation: make([]float64, years),
		weight: o.WeightFactor.factors(o.Seed, random.Weight, i, years), historic: o.HistoryError.factors(o.Seed, random.History, i, years),
		implemented: o.Implementation.factors(o.Seed, random.Implementation, i, years),
		population:  l.stock.Populate(dynamics.Start(l.start), o.Seed, i), numbers: rows(years, ages), truth: dynamics.NewTrajectory(years),
		data: Observations{Catch: series(), Index: series(), CatchAtAge: table(), SurveyAtAge: table()}, advice: series(),
		rule: fresh(l.procedure.Rule), assessment: shallowCopy(l.procedure.Assessment),
		sampler: random.Stream(o.Seed, random.Observation, i), assessor: random.Stream(o.Seed, random.Assessment, i),
	}
	if a, ok := l.procedure.Assessment.(StatefulAssessment); ok {
		r.assessment = a.Fresh()
	}
	l.stock.DrawYears(r.drawn, o.Seed, i)
	err := l.stock.Deviations(r.deviation, o.Seed, i)
	for t, w := range r.weight {
		if l.start.Year+t >= o.RecruitmentShift.From {
			r.deviation[t] *= o.RecruitmentShift.Factor
		}
		if r.years[t] = l.stock.Years[r.drawn[t]]; w != 1 {
			r.years[t].Ages = slices.Clone(r.years[t].Ages)
			for a := range r.years[t].Ages {
				age := &r.years[t].Ages[a]
				age.SpawningWeight, age.LandedWeight, age.CaughtWeight = w*age.SpawningWeight, w*age.LandedWeight, w*age.CaughtWeight
			}
		}
	}
	return r, err
}

func (r *replicate) run() error {
	o, f := &r.options, r.start.F
	for t := range r.years {
		now := dynamics.Conditions{Year: &r.years[t], Deviation: r.deviation[t]}
		r.population.Spawn(now, f)
		copy(r.numbers[t], r.population.N)
		if managed := t - len(o.History); managed < 0 {
			f = o.History[t] * r.historic[t]
		} else {
			target, err := r.manage(t)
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

// trueState returns the stock at the start of year t.
func (r *replicate) trueState(t int) Estimate {
	// Enough past SSB for the recruits to come, and for the last data year.
	wanted := max(r.stock.Lag, 1)
	past := slices.Concat(r.start.PastSSB[max(0, len(r.start.PastSSB)-max(0, wanted-t)):], r.truth.SSB[max(0, t-wanted):t])
	return Estimate{
		Start:    risk.Start{Year: r.start.Year + t, Numbers: slices.Clone(r.numbers[t]), F: r.truth.F[t-1], PastSSB: past},
		Schedule: r.stock.Mean, Recruitment: r.stock.Draw(r.index).Curve, ExtraLag: r.stock.ExtraLag,
	}
}

// manage assesses, advises and records the advice for year t. The target that it
// returns is an F only under effort control.
func (r *replicate) manage(t int) (risk.Target, error) {
	o, s := &r.options, &r.situation
	known := t - o.Lags.Data - o.Lags.Management + 1
	*s = Situation{Year: r.start.Year + t, FirstYear: r.start.Year + len(o.History), Data: r.upTo(known), Advice: head(r.advice, math.MaxInt32), StatusQuo: o.StatusQuo, owner: s}
	var target risk.Target
	var err error
	s.Estimate, err = r.assessment.Assess(Evidence{s.Data, r.trueState(known), r.assessor})
	switch {
	case errors.Is(err, fishref.ErrNotConverged):
		r.notConverged++
		target = take(0)
		target.Value, err = s.LastAdvice()
	case err != nil:
		return target, fmt.Errorf("the assessment: %w", err)
	default:
		if _, isShortcut := r.assessment.(*Shortcut); isShortcut {
			s.year = &r.stock.MeanYear
		}
		target, err = advise(r.rule, s)
	}
	var catch float64
	if err == nil {
		catch, err = s.Catch(target)
	}
	if err != nil {
		return target, fmt.Errorf("the rule: %w", err)
	}
	add(&r.advice, s.Year, catch)
	switch {
	case o.Effort && target.Quantity != risk.Catch && target.Quantity != risk.Landings:
		outcome, err := s.try(target)
		return fishAt(outcome.F), err
	case target.Quantity == risk.Landings:
		return target, nil
	case !o.UnreportedDiscards:
		return take(catch), nil
	case target.Quantity == risk.Catch:
		return risk.Target{Quantity: risk.Landings, Value: catch}, nil
	}
	outcome, err := s.try(target)
	return risk.Target{Quantity: risk.Landings, Value: outcome.Landings}, err
}

func (r *replicate) implement(t int, now dynamics.Conditions, target risk.Target) float64 {
	amount := target.Value * r.implemented[t]
	if m := r.options.Misreporting; target.Quantity != risk.F && r.start.Year+t >= m.From {
		amount /= 1 - m.Share
	}
	f, met := r.population.Solve(dynamics.Target{Quantity: dynamics.Quantity(target.Quantity), Value: amount}, now, now, r.options.MaxF)
	if !met {
		r.unmet++
	}
	return f
}
