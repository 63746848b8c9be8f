package hcr

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// longestForecast is the most years from an estimate to its advice, which is what
// the longest lags of a closed loop add up to.
const longestForecast = 2 * longestLag

// conditions are those of every year of a forecast, which has no recruitment error.
func (s *Situation) conditions() dynamics.Conditions {
	return dynamics.Conditions{Year: s.forecastYear, Deviation: 1}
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

func (s *Situation) forgetForecast() {
	s.forecastYear = nil
	s.ahead = nil
}

// advance forecasts to the start of the advice year, once.
func (s *Situation) advance() error {
	if s == nil {
		return check.Invalid("the situation is nil")
	}
	if s.owner != s {
		s.forgetForecast()
	}
	if s.ahead != nil {
		return nil
	}
	if s.forecastYear == nil {
		if err := s.compile(); err != nil {
			return err
		}
	}

	e := &s.Estimate
	start := dynamics.Start(e.Start)
	lag := dynamics.LagOf(e.Recruitment, e.Schedule.FirstAge+e.ExtraLag)
	if err := cmp.Or(
		start.Validate(len(s.forecastYear.Ages), lag),
		check.Between("Year", s.Year, start.Year, start.Year+longestForecast),
	); err != nil {
		return check.In("the estimate", err)
	}
	population := dynamics.NewPopulation(start, e.Recruitment, lag)

	// Fish through the intermediate years.
	for year := start.Year; year < s.Year; year++ {
		outcome := population.Step(s.conditions(), s.intermediateF(population, year))
		if year == start.Year {
			s.assessmentYearSSB = outcome.SSB
		}
	}

	// Put in the advice year's recruits.
	ssb := population.Spawn(s.conditions(), start.F)
	if population.Err != nil {
		return population.Err
	}
	if s.Year == start.Year {
		s.assessmentYearSSB = ssb
	}
	s.ahead = population
	return nil
}

// compile checks what a forecast takes from the situation, and sets forecastYear.
func (s *Situation) compile() error {
	e := &s.Estimate
	stock, err := dynamics.Compiled(dynamics.Model{
		Biology:     []perrecruit.Schedule{e.Schedule},
		Recruitment: []srr.Draw{{Curve: e.Recruitment}},
		ExtraLag:    e.ExtraLag,
	})
	if err != nil {
		return check.In("the estimate", err)
	}
	if err := check.Series("Advice", s.Advice, check.NonNegative); err != nil {
		return err
	}
	s.forecastYear = perceivedYear(stock, s.UnreportedDiscards)
	return nil
}

// intermediateF returns the F that is assumed for a year between the data and the advice.
func (s *Situation) intermediateF(population *dynamics.Population, year int) float64 {
	advised, hasAdvice := s.Advice.At(year)
	if s.StatusQuo || !hasAdvice {
		return s.Estimate.Start.F
	}
	// Advice that cannot be taken is fished as hard as a fleet can.
	target := dynamics.Target{Quantity: dynamics.Catch, Value: advised}
	f, _ := population.Solve(target, s.conditions(), s.conditions(), defaultMaxF)
	return f
}

func internalTarget(t risk.Target) dynamics.Target {
	return dynamics.Target{Quantity: dynamics.Quantity(t.Quantity), Value: t.Value}
}

// try is Forecast without the year after.
func (s *Situation) try(t risk.Target) (risk.Outcome, error) {
	target := internalTarget(t)
	if err := target.Validate(); err != nil {
		return risk.Outcome{}, err
	}
	if err := s.advance(); err != nil {
		return risk.Outcome{}, err
	}
	if err := target.Movable(*s.forecastYear); err != nil {
		return risk.Outcome{}, err
	}

	f, met := s.ahead.Solve(target, s.conditions(), s.conditions(), perrecruit.MaxF)
	tried := s.ahead.Try(s.conditions(), f)
	if s.ahead.Err != nil {
		return risk.Outcome{}, s.ahead.Err
	}
	return risk.Outcome{
		Year:     s.Year,
		Target:   t,
		F:        f,
		Catch:    tried.Catch,
		Landings: tried.Landings,
		Discards: tried.Discards(),
		Recruits: tried.Recruits,
		SSB:      tried.SSB,
		Met:      met,
	}, nil
}

// advisedOutcome is try, except that a target of catch stands as it is. That needs
// no estimate, and gives an outcome that has only the catch.
func (s *Situation) advisedOutcome(t risk.Target) (risk.Outcome, error) {
	if t.Quantity != risk.Catch {
		return s.try(t)
	}
	if err := check.NonNegative("the advised catch", t.Value); err != nil {
		return risk.Outcome{}, err
	}
	return risk.Outcome{Catch: t.Value, Met: true}, nil
}

// withNumbersScaled returns the situation as it would be if the stock were so many
// times its estimate. It shares the forecastYear, so s must have been advanced.
func (s *Situation) withNumbersScaled(factor float64) *Situation {
	numbers := slices.Clone(s.Estimate.Start.Numbers)
	floats.Scale(factor, numbers)

	scaled := *s
	scaled.Estimate.Start.Numbers = numbers
	scaled.owner = &scaled
	scaled.ahead = nil
	return &scaled
}
