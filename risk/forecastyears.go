package risk

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
)

// A YearSchedule is the biology and the fishery of one year of a forecast.
type YearSchedule struct {
	Year     int                 `json:"year"`
	Schedule perrecruit.Schedule `json:"schedule"`
}

func cloneSchedules(schedules []YearSchedule) []YearSchedule {
	schedules = slices.Clone(schedules)
	for i := range schedules {
		schedules[i].Schedule = schedules[i].Schedule.Clone()
	}
	return schedules
}

// conditionsByYear returns those of each year of the span: the usual ones, which are
// those of s, but for the Schedules and the Recruits.
func (o *ForecastOptions) conditionsByYear(
	s perrecruit.Schedule, usual dynamics.Conditions, span fishref.Range,
) ([]dynamics.Conditions, error) {
	years := slices.Repeat([]dynamics.Conditions{usual}, span.Len())
	for _, given := range o.Schedules {
		if !span.Contains(given.Year) {
			return nil, check.Invalid("Schedules has one for %d, but the forecast is of %v", given.Year, span)
		}
		conditions := &years[given.Year-span.First]
		if conditions.Year != usual.Year {
			return nil, check.Invalid("Schedules has two for %d", given.Year)
		}
		year, err := dynamics.YearOf(given.Schedule, given.Schedule)
		if err != nil {
			return nil, check.In(fmt.Sprint("Schedules, in ", given.Year), err)
		}
		if err := checkSameAges(given, s); err != nil {
			return nil, err
		}
		conditions.Year = &year
	}

	if err := check.Series("Recruits", o.Recruits, check.NonNegative); err != nil {
		return nil, err
	}
	for i, year := range o.Recruits.Years {
		if !span.Contains(year) {
			return nil, check.Invalid("Recruits has a value for %d, but the forecast is of %v", year, span)
		}
		years[year-span.First].Recruits = new(o.Recruits.Values[i])
	}
	return years, nil
}

// checkSameAges requires that a year's schedule is of the same fish, and the same F.
func checkSameAges(given YearSchedule, s perrecruit.Schedule) error {
	own := given.Schedule
	switch {
	case own.Ages() != s.Ages():
		return check.Invalid("the schedule of %d has the ages %v, not %v", given.Year, own.Ages(), s.Ages())
	case own.Fbar != s.Fbar:
		return check.Invalid("the schedule of %d has the Fbar ages %v, not %v", given.Year, own.Fbar, s.Fbar)
	case own.PlusGroup != s.PlusGroup:
		return check.Invalid("the schedule of %d and that of the forecast differ in their PlusGroup", given.Year)
	}
	return nil
}
