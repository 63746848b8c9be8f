package stock

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/perrecruit"
)

// ScheduleOptions are the settings of [Stock.Schedule] and [Stock.Schedules].
type ScheduleOptions struct {
	// Years is by default [Stock.RecentYears].
	Years fishref.Range `json:"years"`
	// Fill allows a weight that is zero or missing, or a missing M, maturity or
	// spawning time, to be taken from the same age in the other chosen years,
	// or else in the nearest year. Without it such a gap is an error.
	Fill  bool             `json:"fill"`
	Yield perrecruit.Yield `json:"yield"`
}

// RecentYears returns the five years before the last that has F, which is the
// least certain. If only one year has F, it returns that.
func (s Stock) RecentYears() fishref.Range {
	given := s.assessed()
	cleared, _, err := given.Cleared()
	if err != nil {
		return recentYears(&given) // the conversions will give the error
	}
	return recentYears(&cleared)
}

func recentYears(s *assessed.Stock) fishref.Range {
	const count = 5
	years, _ := s.F.FilledYears()
	if years.Len() <= 1 {
		return years
	}
	return fishref.Range{First: max(years.First, years.Last-count), Last: years.Last - 1}
}

// Schedule returns the [perrecruit.Average] of [Stock.Schedules].
func (s Stock) Schedule(o ScheduleOptions) (perrecruit.Schedule, fishref.Notes, error) {
	years, notes, err := s.Schedules(o)
	if err != nil {
		return perrecruit.Schedule{}, nil, err
	}
	mean, err := perrecruit.Average(years, nil)
	return mean, notes, err
}

// Schedules returns one schedule for each chosen year, from the recruitment age
// up. A year with no fishing has no selectivity, and is left out with a note.
func (s Stock) Schedules(o ScheduleOptions) ([]perrecruit.Schedule, fishref.Notes, error) {
	cleared, moved, err := s.assessed().Cleared()
	if err != nil {
		return nil, nil, err
	}
	schedules, notes, err := schedulesOf(&cleared, moved, o)
	if err != nil {
		return nil, nil, err
	}
	return schedules, notes.Merge(s.notesOnJoinedSexes(&cleared)), nil
}

// notesOnJoinedSexes allows for sexes that were lost in reading, or else in clearing.
func (s Stock) notesOnJoinedSexes(cleared *assessed.Stock) fishref.Notes {
	whole := *cleared
	whole.Notes = slices.Concat(s.Notes, cleared.Notes)
	return whole.NotesOnJoinedSexes()
}

// schedulesOf takes the years whose plus group was younger than the last age.
func schedulesOf(
	s *assessed.Stock, moved map[int]int, o ScheduleOptions,
) ([]perrecruit.Schedule, fishref.Notes, error) {
	o.Years = cmp.Or(o.Years, recentYears(s))
	if err := check.Choice("Yield", &o.Yield, perrecruit.Landings, perrecruit.Catch); err != nil {
		return nil, nil, err
	}
	if err := canSchedule(s, o.Years); err != nil {
		return nil, nil, err
	}

	b := scheduler{Stock: s, options: o, ages: s.Ages(), notes: s.Notes}
	b.ages.First, _ = s.AgeAtRecruitment()
	var schedules []perrecruit.Schedule
	var closed, unknown []int
	for year := o.Years.First; year <= o.Years.Last; year++ {
		if plus, ok := moved[year]; ok {
			return nil, nil, check.Invalid(
				"the plus group is %d in %d, and %d in the last year; choose other Years, or set PlusAge",
				plus, year, b.ages.Last)
		}
		if s.F.Row(year) == atage.MissingRow {
			unknown = append(unknown, year)
			continue
		}
		if s.F.Mean(s.Fbar, year) == 0 {
			closed = append(closed, year)
			continue
		}
		schedule := b.year(year)
		if b.err != nil {
			return nil, nil, b.err
		}
		if err := schedule.Validate(); err != nil {
			return nil, nil, check.In(fmt.Sprint("in ", year), err)
		}
		schedules = append(schedules, schedule)
	}
	if len(schedules) == 0 {
		return nil, nil, check.Invalid(
			"there was no fishing in %v, or F is missing, so there is no selectivity; choose other Years", o.Years)
	}

	notes := b.report()
	if !s.WeighsFish() {
		notes = notes.With(fishref.NoteAssumed,
			"SSB is spawning output and not a weight, so a biomass per recruit or a harvest rate "+
				"from these schedules has no meaning")
	}
	if len(closed) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "Fbar is zero in %s, which is left out of the schedules",
			format.Years(closed))
	}
	if len(unknown) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "F is missing in %s, which is left out of the schedules",
			format.Years(unknown))
	}
	return schedules, notes, nil
}

func canSchedule(s *assessed.Stock, years fishref.Range) error {
	switch {
	case !s.F.HasValues():
		return check.Invalid("the stock has no F at age, which an assessment gives")
	case !s.M.HasValues():
		return check.Invalid("the stock has no M at age; set M to supply one value")
	case !s.Maturity.HasValues():
		return check.Invalid("the stock has no maturity at age")
	case !s.StockWeight.HasValues():
		return check.Invalid("the stock has no stock weights at age")
	}

	// A wrong spawning time can move SSB by about this factor; more is another unit.
	const farthestScale = 1.5
	age, _ := s.AgeAtRecruitment()
	ratio, _ := s.SSBRatio()
	switch {
	case s.Fbar.IsZero():
		return check.Invalid("the data do not give the Fbar ages; set Fbar to ages within %v", s.Ages())
	case !s.F.Years.Covers(years):
		return check.Invalid("the years %d to %d were asked for, but the stock has F for %v",
			years.First, years.Last, s.F.Years)
	case !s.Ages().Contains(age):
		return check.Invalid("recruits are of age %d, but the tables have the ages %v", age, s.Ages())
	case ratio > farthestScale || ratio < 1/farthestScale:
		return check.Invalid(
			"the tables at age give %.4g times the published SSB, so reference points would mix two scales; "+
				"if the weights are in other units, set WeightScale, and otherwise check the spawning time", ratio)
	}
	return nil
}
