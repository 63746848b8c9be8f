package hcr

import (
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

	// notes is nil outside a closed loop. A copy of the situation adds to the same ones.
	notes *fishref.Notes

	// The fields below are kept between calls only in the situation that owner
	// points to. A caller's own, or a copy, may have changed since.
	owner *Situation
	// forecastYear, if not nil, is the estimate's schedule, compiled and checked.
	forecastYear *cohort.Year
	// ahead is the forecast stock at the start of Year.
	ahead *dynamics.Population
	// assessmentYearSSB is that of the year in which the estimate starts.
	assessmentYearSSB float64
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

// bases has the default first.
var bases = []Basis{AdviceYear, AssessmentYear, LastDataYear}

// SSB returns the perceived SSB on a basis.
func (s *Situation) SSB(b Basis) (float64, error) {
	if err := check.Choice("Basis", &b, bases...); err != nil {
		return 0, err
	}
	if err := s.advance(); err != nil {
		return 0, err
	}
	switch b {
	case AdviceYear:
		return s.ahead.Spawn(s.conditions(), s.Estimate.Start.F), nil
	case AssessmentYear:
		return s.assessmentYearSSB, nil
	default:
		past := s.Estimate.Start.PastSSB
		if len(past) == 0 {
			return 0, check.Invalid("the estimate has no PastSSB, so the last data year's SSB is unknown")
		}
		return past[len(past)-1], nil
	}
}

// Forecast returns the advice year as it would be under a target.
func (s *Situation) Forecast(t risk.Target) (risk.Outcome, error) {
	outcome, err := s.try(t)
	if err != nil {
		return risk.Outcome{}, err
	}
	outcome.Numbers = slices.Clone(s.ahead.N)
	outcome.NextSSB = s.ahead.NextSSB(s.conditions(), s.conditions(), outcome.F)
	if s.ahead.Err != nil {
		return risk.Outcome{}, s.ahead.Err
	}
	return outcome, nil
}

// Catch returns the catch that a target implies: the total, unless discards are
// unreported. For a target of catch it needs no estimate.
func (s *Situation) Catch(t risk.Target) (float64, error) {
	outcome, err := s.advisedOutcome(t)
	if err != nil {
		return 0, err
	}
	return outcome.Catch, nil
}

// LastAdvice returns the latest advice for a year before Year, or before there is any,
// the latest reported catch.
func (s *Situation) LastAdvice() (float64, error) {
	var earlier fishref.Series
	if s != nil {
		earlier = outlook.Before(s.Advice, s.Year)
		if earlier.Len() == 0 {
			earlier = s.Data.Catch
		}
	}
	if earlier.Len() == 0 {
		return 0, check.Invalid("there is no earlier advice or catch to start from")
	}
	last := earlier.Values[earlier.Len()-1]
	if err := check.NonNegative("the last advice", last); err != nil {
		return 0, err
	}
	return last, nil
}

// Note passes a rule's notes on to the [Evaluation], which has one of each kind and the
// number of years that gave it. Notes are of a kind if they differ only in their numbers.
// Outside a closed loop it does nothing.
func (s *Situation) Note(notes fishref.Notes) {
	if s != nil && s.notes != nil {
		*s.notes = append(*s.notes, notes...)
	}
}

// Apply runs a rule once, and returns the forecast under its advice.
func Apply(r Rule, s Situation) (risk.Outcome, error) {
	s.owner = &s
	s.notes = nil // a trial is not the advice of any loop that the situation came from
	s.forgetForecast()
	target, err := ask(fresh(r), &s)
	if err != nil {
		return risk.Outcome{}, err
	}
	return s.Forecast(target)
}
