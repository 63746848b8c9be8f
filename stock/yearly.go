package stock

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/perrecruit"
)

// Yearly returns each year's schedule and numbers, from the recruitment age up to that
// year's own plus group. Years is by default all that have F. Unlike [Stock.Schedules],
// it keeps closed years, and Fill takes a missing value from the nearest year, so that
// it keeps to a trend. A year with no F is left out, with a note.
func (s Stock) Yearly(o ScheduleOptions) ([]perrecruit.Year, fishref.Notes, error) {
	cleared, moved, err := s.assessed().Cleared()
	if err != nil {
		return nil, nil, err
	}
	filled, _ := cleared.F.FilledYears()
	span := cmp.Or(o.Years, filled)
	if err := check.Choice("Yield", &o.Yield, perrecruit.Landings, perrecruit.Catch); err != nil {
		return nil, nil, err
	}
	if err := canSchedule(&cleared, span); err != nil {
		return nil, nil, err
	}

	b := scheduler{Stock: &cleared, options: o, notes: cleared.Notes}
	b.ages.First, _ = cleared.AgeAtRecruitment()
	var years []perrecruit.Year
	var unknown []int
	for year := span.First; year <= span.Last; year++ {
		b.options.Years = fishref.Range{First: year, Last: year}
		b.ages.Last = cmp.Or(moved[year], cleared.Ages().Last)
		if cleared.F.Row(year) == atage.MissingRow {
			unknown = append(unknown, year)
			continue
		}
		schedule := b.year(year)
		if b.err != nil {
			return nil, nil, check.In(fmt.Sprint("the schedule of ", year), b.err)
		}
		years = append(years, perrecruit.Year{Year: year, Schedule: schedule, N: b.numbers(year)})
	}
	if len(years) == 0 {
		return nil, nil, check.Invalid("F is missing in %v; choose other Years", span)
	}

	notes := b.report().Merge(s.notesOnJoinedSexes(&cleared))
	if len(unknown) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "F is missing in %s, which is left out of the years",
			format.Years(unknown))
	}
	return years, notes, nil
}

// numbers returns a year's N, or nil if any age lacks it.
func (b *scheduler) numbers(year int) []float64 {
	var numbers []float64
	for age := b.ages.First; age <= b.ages.Last; age++ {
		n := b.N.Cell(age, year)
		if math.IsNaN(n) {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}
