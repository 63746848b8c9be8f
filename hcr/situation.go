package hcr

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/internal/population/outlook"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// An Estimate is what an assessment believes.
type Estimate struct {
	// Start is the stock at the start of the year after the last with data.
	Start risk.Start `json:"start"`
	// Schedule and Recruitment are those for the forecast.
	Schedule    perrecruit.Schedule `json:"schedule"`
	Recruitment srr.Curve           `json:"recruitment"`
	// ExtraLag is as in [risk.Model].
	ExtraLag int `json:"extra_lag"`
	// Notes say what the assessment assumed or left out.
	Notes fishref.Notes `json:"notes,omitempty"`
}

// A Situation is what is known when advice is given. A rule may read it, but
// must not change it or keep it.
type Situation struct {
	// Year is the one that the advice is for, and FirstYear the first that the
	// rule ever advised on: by default the first year of Advice.
	Year, FirstYear int
	Data            Observations
	Estimate        Estimate
	// Advice is the catch that was advised for earlier years.
	Advice fishref.Series
	// StatusQuo has the forecast assume the last F in the years before Year. By
	// default it assumes that the advice for those years is taken.
	StatusQuo bool
	// UnreportedDiscards says that only landings are known and managed. Every catch
	// is then one of landings: in the data, the advice, targets and forecasts.
	UnreportedDiscards bool

	// The fields below are kept between calls only in the situation that owner
	// points to. A caller's own, or a copy, may have changed since.
	owner *Situation
	// year, if not nil, is the estimate's schedule, compiled and checked.
	year *cohort.Year
	// ahead is the forecast stock at the start of Year.
	ahead *dynamics.Population
	// firstSSB is that of the start's year.
	firstSSB float64
}

// A Basis says which year's SSB a rule sees.
type Basis string

// The bases. The empty Basis means AdviceYear.
const (
	// AdviceYear is the forecast for the year of the advice. Any fishing before
	// that spawning is taken at the last F.
	AdviceYear Basis = "advice_year"
	// AssessmentYear is the first year after the data.
	AssessmentYear Basis = "assessment_year"
	// LastDataYear is the last year with data.
	LastDataYear Basis = "last_data_year"
)

func (s *Situation) conditions() dynamics.Conditions {
	return dynamics.Conditions{Year: s.year, Deviation: 1}
}

// perceivedYear returns the year that a forecast repeats. Unreported discards
// still die in it, but weigh nothing in the catch.
func perceivedYear(stock *dynamics.Stock, unreportedDiscards bool) *cohort.Year {
	year := stock.MeanYear
	if unreportedDiscards {
		year.Ages = slices.Clone(year.Ages)
		for a := range year.Ages {
			year.Ages[a].CaughtWeight = year.Ages[a].LandedWeight
		}
	}
	return &year
}

// advance forecasts to the start of the advice year, once.
func (s *Situation) advance() error {
	if s == nil {
		return check.Invalid("the situation is nil")
	}
	if s.owner != s {
		s.year, s.ahead = nil, nil
	}
	if s.ahead != nil {
		return nil
	}
	e := &s.Estimate
	if s.year == nil {
		stock, err := dynamics.Compiled(dynamics.Model{Biology: []perrecruit.Schedule{e.Schedule}, Recruitment: []srr.Draw{{Curve: e.Recruitment}}, ExtraLag: e.ExtraLag})
		if err = cmp.Or(check.In("the estimate", err), check.Series("Advice", s.Advice, check.NonNegative)); err != nil {
			return err
		}
		s.year = perceivedYear(stock, s.UnreportedDiscards)
	}
	lag := dynamics.LagOf(e.Recruitment, e.Schedule.FirstAge+e.ExtraLag)
	if err := cmp.Or(dynamics.Start(e.Start).Validate(len(s.year.Ages), lag), check.Between("Year", s.Year, e.Start.Year, e.Start.Year+100)); err != nil {
		return check.In("the estimate", err)
	}
	p, c := dynamics.NewPopulation(dynamics.Start(e.Start), e.Recruitment, lag), s.conditions()
	for year := e.Start.Year; year < s.Year; year++ {
		f := e.Start.F
		if catch, ok := s.Advice.At(year); ok && !s.StatusQuo {
			f, _ = p.Solve(dynamics.Target{Quantity: dynamics.Catch, Value: catch}, c, c, defaultMaxF)
		}
		if o := p.Step(c, f); year == e.Start.Year {
			s.firstSSB = o.SSB
		}
	}
	if ssb := p.Spawn(c, e.Start.F); s.Year == e.Start.Year {
		s.firstSSB = ssb
	}
	if p.Err != nil {
		return p.Err
	}
	s.ahead = p
	return nil
}

// SSB returns the perceived SSB on a basis.
func (s *Situation) SSB(b Basis) (float64, error) {
	if err := cmp.Or(check.Choice("Basis", &b, AdviceYear, AssessmentYear, LastDataYear), s.advance()); err != nil {
		return 0, err
	}
	switch past := s.Estimate.Start.PastSSB; {
	case b == AdviceYear:
		return s.ahead.Spawn(s.conditions(), s.Estimate.Start.F), nil
	case b == AssessmentYear:
		return s.firstSSB, nil
	case len(past) == 0:
		return 0, check.Invalid("the estimate has no PastSSB, so the last data year's SSB is unknown")
	default:
		return past[len(past)-1], nil
	}
}

// Forecast returns the advice year as it would be under a target.
func (s *Situation) Forecast(t risk.Target) (risk.Outcome, error) {
	o, err := s.try(t)
	if err != nil {
		return o, err
	}
	o.Numbers, o.NextSSB = slices.Clone(s.ahead.N), s.ahead.NextSSB(s.conditions(), s.conditions(), o.F)
	return o, nil
}

// try is Forecast without the year after.
func (s *Situation) try(t risk.Target) (risk.Outcome, error) {
	target := dynamics.Target{Quantity: dynamics.Quantity(t.Quantity), Value: t.Value}
	if err := cmp.Or(target.Validate(), s.advance()); err != nil {
		return risk.Outcome{}, err
	}
	if err := target.Movable(*s.year); err != nil {
		return risk.Outcome{}, err
	}
	f, met := s.ahead.Solve(target, s.conditions(), s.conditions(), perrecruit.MaxF)
	o := s.ahead.Try(s.conditions(), f)
	return risk.Outcome{Year: s.Year, Target: t, F: f, Catch: o.Catch, Landings: o.Landings, Recruits: o.Recruits, SSB: o.SSB, Met: met}, s.ahead.Err
}

// Catch returns the catch that a target implies: the total, unless discards are
// unreported. For a target of catch it needs no estimate.
func (s *Situation) Catch(t risk.Target) (float64, error) {
	if t.Quantity == risk.Catch {
		return t.Value, check.NonNegative("the advised catch", t.Value)
	}
	o, err := s.try(t)
	return o.Catch, err
}

// LastAdvice returns the latest advice for a year before Year, or before there is any,
// the latest reported catch.
func (s *Situation) LastAdvice() (float64, error) {
	if s != nil {
		for _, series := range [...]fishref.Series{outlook.Before(s.Advice, s.Year), s.Data.Catch} {
			if n := series.Len(); n > 0 {
				return series.Values[n-1], check.NonNegative("the last advice", series.Values[n-1])
			}
		}
	}
	return 0, check.Invalid("there is no earlier advice or catch to start from")
}

func (s *Situation) firstYear() int {
	if s.FirstYear == 0 {
		return s.Advice.Span().First
	}
	return s.FirstYear
}

// Apply runs a rule once, and returns the forecast under its advice.
func Apply(r Rule, s Situation) (risk.Outcome, error) {
	s.owner, s.year, s.ahead = &s, nil, nil
	t, err := advise(fresh(r), &s)
	if err != nil {
		return risk.Outcome{}, err
	}
	return s.Forecast(t)
}
