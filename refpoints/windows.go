package refpoints

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/perrecruit"
)

// A calendar holds the schedules of several years on the same ages, to be averaged.
type calendar struct {
	years  []perrecruit.Year
	closed []int
	notes  fishref.Notes
}

func newCalendar(years []perrecruit.Year) (calendar, error) {
	if err := checkYears(years); err != nil {
		return calendar{}, err
	}
	ages := 0
	for _, y := range years {
		ages = max(ages, len(y.Schedule.M))
	}

	var c calendar
	var short []int
	for _, y := range years {
		if len(y.Schedule.M) < ages {
			if !y.Schedule.PlusGroup {
				return calendar{}, check.Invalid("%d has fewer ages than other years, and no plus group", y.Year)
			}
			short = append(short, y.Year)
			y.Schedule = withAges(y.Schedule, ages)
		}
		if isClosed(&y.Schedule) {
			c.closed = append(c.closed, y.Year)
		} else if err := y.Schedule.Validate(); err != nil {
			return calendar{}, check.In(fmt.Sprint("in ", y.Year), err)
		}
		c.years = append(c.years, y)
	}
	if len(c.closed) == len(years) {
		return calendar{}, check.Invalid("there is no fishing on the Fbar ages in any year, so there is no selectivity")
	}

	if len(short) > 0 {
		c.notes = c.notes.With(fishref.NoteAssumed,
			"the plus group is younger in %s, where it stands for each older age; "+
				"a step in the points may come from that", format.Years(short))
	}
	if len(c.closed) > 0 {
		c.notes = c.notes.With(fishref.NoteLeftOut, "Fbar is zero in %s, which gives its biology but no selectivity",
			format.Years(c.closed))
	}
	if gaps := c.missing(c.span()); len(gaps) > 0 {
		c.notes = c.notes.With(fishref.NoteLeftOut,
			"there is no schedule for %s, so there are no points then, and a window over it has fewer years",
			format.Years(gaps))
	}
	return c, nil
}

func isClosed(s *perrecruit.Schedule) bool {
	if !s.Ages().Covers(s.Fbar) {
		return false // and validation says what is wrong
	}
	for age := s.Fbar.First; age <= s.Fbar.Last; age++ {
		if fishingAt(s, age-s.FirstAge) > 0 {
			return false
		}
	}
	return true
}

func (c calendar) span() fishref.Range {
	return fishref.Range{First: c.years[0].Year, Last: c.years[len(c.years)-1].Year}
}

func (c calendar) missing(span fishref.Range) (gaps []int) {
	for year := span.First; year <= span.Last; year++ {
		if !slices.ContainsFunc(c.years, func(y perrecruit.Year) bool { return y.Year == year }) {
			gaps = append(gaps, year)
		}
	}
	return gaps
}

// within returns the schedules of the open and of the closed years in a span.
func (c calendar) within(span fishref.Range) (open, closed []perrecruit.Schedule) {
	for _, y := range c.years {
		switch {
		case !span.Contains(y.Year):
		case slices.Contains(c.closed, y.Year):
			closed = append(closed, y.Schedule)
		default:
			open = append(open, y.Schedule)
		}
	}
	return open, closed
}

// mean averages the biology of some years and the selectivity of others. If those were
// all closed, isFished is false and only the schedule's biology has a meaning.
func (c calendar) mean(biology, selectivity fishref.Range) (s perrecruit.Schedule, isFished bool, err error) {
	fished, _ := c.within(selectivity)
	isFished = len(fished) > 0
	if !isFished {
		fished, _ = c.within(c.span())
	}

	// A closed year borrows the mean fleets, and so leaves the mean catch weights as they are.
	open, closed := c.within(biology)
	lenders := open
	if len(lenders) == 0 {
		lenders = fished
	}
	lent, err := perrecruit.Average(lenders, nil)
	if err != nil {
		return perrecruit.Schedule{}, false, err
	}
	for i := range closed {
		closed[i].Landings = lent.Landings
		closed[i].Discards = lent.Discards
		closed[i].Bycatch = lent.Bycatch
	}
	s, err = perrecruit.Average(slices.Concat(open, closed), fished)
	return s, isFished, err
}
