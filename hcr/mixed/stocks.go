package mixed

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
)

// A stockModel turns a stock's F into its catch and SSB.
type stockModel struct {
	Stock
	countsCatch bool
	// year and countedPart are for a stock by age. The part is that of Fbar which counts
	// against the quota.
	year        cohort.Year
	countedPart float64
	// lacksDiscardWeights says that some fish are discarded, and have no weight.
	lacksDiscardWeights bool
	advice              Outcome
}

func prepareStocks(f Fishery, o Options) ([]stockModel, error) {
	stocks := make([]stockModel, len(f.Stocks))
	for i, s := range f.Stocks {
		m := stockModel{Stock: s, countsCatch: o.LandingObligation}
		if err := m.checkBasis(); err != nil {
			return nil, err
		}
		if s.Population != nil {
			if err := m.prepareAges(); err != nil {
				return nil, check.In(fmt.Sprintf("stock %q", s.Name), err)
			}
		}
		m.advice = m.singleStockAdvice()
		stocks[i] = m
	}
	return stocks, nil
}

// checkBasis refuses a target that is known to be of another F than the one that counts.
func (m *stockModel) checkBasis() error {
	switch {
	case !m.TargetF.IsDefined():
	case m.TargetBasis == LandingsF && m.countsCatch:
		return check.Invalid("the target of %q is a landings F, but under a landing obligation the whole catch counts; "+
			"give the targets as total F", m.Name)
	case m.TargetBasis == CatchF && !m.countsCatch:
		return check.Invalid("the target of %q is a total F, but only landings count against the quotas; "+
			"give the targets as landings F, or set LandingObligation", m.Name)
	}
	return nil
}

func (m *stockModel) prepareAges() error {
	schedule := m.Population.Schedule
	schedule.Yield = perrecruit.Catch
	m.lacksDiscardWeights = schedule.Validate() != nil
	if !m.countsCatch {
		schedule.Yield = perrecruit.Landings
	}
	year, err := dynamics.YearOf(schedule, schedule)
	if err != nil {
		return err
	}
	m.year = year

	m.countedPart = 1
	if !m.countsCatch {
		m.countedPart = landedPart(schedule)
	}
	if m.countedPart < 1/check.Huge {
		return check.Invalid("nothing is landed at the Fbar ages %v, so no F gives a landings F", schedule.Fbar)
	}
	return nil
}

// landedPart returns the landings part of Fbar, as a share of the whole.
func landedPart(s perrecruit.Schedule) float64 {
	overFbarAges := func(part perrecruit.Fleet) (sum float64) {
		for i, f := range part.Selectivity {
			if s.Fbar.Contains(s.FirstAge + i) {
				sum += f
			}
		}
		return sum
	}
	landed := overFbarAges(s.Landings)
	return landed / (landed + overFbarAges(s.Discards) + overFbarAges(s.Bycatch))
}

func (m *stockModel) singleStockAdvice() Outcome {
	target, hasTarget := m.TargetF.Get()
	if !hasTarget {
		return undefinedOutcome(m.Name, "the stock has no target")
	}
	total := fishref.Undefined("the target is for landings, and the stock has no discards by age")
	if m.countsCatch {
		total = m.TargetF
	}
	advice := m.at(target, total)
	advice.Overshoot = difference(m.quotaUse(advice), m.quotaUse(advice))
	return advice
}

// outcome returns the year under the F that counts against the quota, and the fleets' whole F.
func (m *stockModel) outcome(counted, total float64) Outcome {
	o := m.at(counted, fishref.Defined(total))
	o.Overshoot = difference(m.quotaUse(o), m.quotaUse(m.advice))
	return o
}

// quotaUse returns the weight that counts against the quota.
func (m *stockModel) quotaUse(o Outcome) fishref.Value {
	if m.countsCatch {
		return o.Catch
	}
	return o.Landings
}

func (m *stockModel) at(counted float64, total fishref.Value) Outcome {
	if m.Population != nil {
		return m.byAge(counted)
	}
	o := undefinedOutcome(m.Name, "the stock has no numbers at age")
	o.F = fishref.Defined(counted)
	o.Fbar = total
	biomass, isHarvestRate := m.Biomass.Get()
	if !isHarvestRate {
		return o
	}

	o.Catch = total
	if rate, ok := total.Get(); ok {
		o.Catch = fishref.Defined(rate * biomass)
	}
	o.Landings = fishref.Defined(counted * biomass)
	if m.countsCatch {
		o.Landings = fishref.Undefined("the whole catch counts, and the stock has no discards by age")
	}
	return o
}

// byAge scales the stock's own F at age until the part that counts is as given, and
// takes the population through the year.
func (m *stockModel) byAge(counted float64) Outcome {
	fbar := counted / m.countedPart
	numbers := slices.Clone(m.Population.Numbers)
	landings, catch := m.year.Fish(numbers, fbar)

	recruits, hasRecruits := m.Population.NextRecruits.Get()
	numbers[0] += recruits
	ssb := fishref.Defined(m.year.SSB(numbers, fbar))
	if !hasRecruits && m.year.Ages[0].SpawningWeight > 0 {
		ssb = fishref.Undefined("the first age is mature, and the next year's recruits are not given")
	}
	o := Outcome{
		Stock:    m.Name,
		F:        fishref.Defined(counted),
		Fbar:     fishref.Defined(fbar),
		Landings: fishref.Defined(landings),
		Catch:    fishref.Defined(catch),
		NextSSB:  ssb,
	}
	if m.lacksDiscardWeights {
		o.Catch = fishref.Undefined("some fish are discarded, and their weight is not given")
	}
	return o
}

func undefinedOutcome(stock, reason string) Outcome {
	none := fishref.Undefined(reason)
	return Outcome{Stock: stock, F: none, Fbar: none, Landings: none, Catch: none, NextSSB: none, Overshoot: none}
}

// difference returns a - b less any rounding, or whichever of them is undefined.
func difference(a, b fishref.Value) fishref.Value {
	if !a.IsDefined() {
		return a
	}
	if !b.IsDefined() {
		return b
	}
	if edge.On(a.Or(0), b.Or(0)) {
		return fishref.Defined(0)
	}
	return fishref.Defined(a.Or(0) - b.Or(0))
}
