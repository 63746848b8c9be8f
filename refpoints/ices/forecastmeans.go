package ices

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/outlook"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// A meanSchedule is that of the years to come, with the years that it is the mean of.
type meanSchedule struct {
	schedule                perrecruit.Schedule
	years, selectivityYears fishref.Range
	notes                   fishref.Notes
}

// meanScheduleOf by default averages the three years up to last.
func meanScheduleOf(s stock.Stock, last int, o ScenarioOptions) (meanSchedule, error) {
	// A file of one year may give its vectors the year of its numbers.
	last = min(max(last, s.F.Years.First), s.F.Years.Last)
	recent := fishref.Range{First: max(s.F.Years.First, last-outlook.RecentYears+1), Last: last}
	m := meanSchedule{
		years:            cmp.Or(o.Years, recent),
		selectivityYears: cmp.Or(o.SelectivityYears, o.Years, outlook.FishedYears(s, last)),
	}
	selectivity, selectivityNotes, err := s.Schedules(stock.ScheduleOptions{Years: m.selectivityYears, Fill: o.Fill})
	if err != nil {
		return meanSchedule{}, err
	}

	// A closed year has no schedule, and no catch to weigh.
	closed := closedYears(s, m.years)
	weighed := m.years
	if len(closed) == m.years.Len() {
		weighed = m.selectivityYears
	}
	biology, biologyNotes, err := s.Schedules(stock.ScheduleOptions{Years: weighed, Fill: o.Fill})
	if err != nil {
		return meanSchedule{}, err
	}
	m.notes = selectivityNotes.Merge(biologyNotes)
	m.schedule, err = perrecruit.Average(biology, selectivity)
	if err != nil {
		return meanSchedule{}, err
	}
	if len(closed) > 0 {
		takeBiology(&m.schedule, s, m.years)
		m.notes = m.notes.With(fishref.NoteAssumed,
			"there was no fishing in %s, which counts in the forecast's M, maturity and stock weights, "+
				"and not in its selectivity or catch weights", format.Years(closed))
	}
	return m, nil
}

// closedYears returns those of some years that have an F of zero.
func closedYears(s stock.Stock, years fishref.Range) (closed []int) {
	if !s.F.Years.Covers(years) {
		return nil // the schedules will say so
	}
	for year := years.First; year <= years.Last; year++ {
		if _, hasF := s.F.At(s.Fbar.First, year); hasF && !outlook.WasFished(s, year) {
			closed = append(closed, year)
		}
	}
	return closed
}

// takeBiology puts in the means of the stock's own tables, at the ages for which they have any.
func takeBiology(schedule *perrecruit.Schedule, s stock.Stock, years fishref.Range) {
	take := func(means []float64, t stock.Table, isUsable func(age int, x float64) bool) {
		for a := range means {
			age := schedule.FirstAge + a
			var values []float64
			for year := years.First; year <= years.Last; year++ {
				if x, isKnown := t.At(age, year); isKnown && isUsable(age, x) {
					values = append(values, x)
				}
			}
			if len(values) > 0 {
				means[a] = stats.Mean(values)
			}
		}
	}
	isPositive := func(_ int, x float64) bool { return x > 0 }
	canSpawn := func(age int, _ float64) bool { return age > 0 }
	take(schedule.M, s.M, isPositive)
	take(schedule.StockWeight, s.StockWeight, isPositive)
	take(schedule.Maturity, s.Maturity, canSpawn)
}

// reviewSchedule notes what would make the rows hard to read as they stand.
func reviewSchedule(s perrecruit.Schedule) (notes fishref.Notes) {
	if floats.Sum(s.Bycatch.Selectivity) > 0 {
		notes = notes.With(fishref.NoteAssumed,
			"the scenarios count by-catch among the discards, and its F rises and falls with the rest")
	}

	// A year that was all but closed can have any pattern at all.
	const mostSelectivity = 10
	selectivity, err := s.Selectivity()
	if err == nil && slices.Max(selectivity) > mostSelectivity {
		notes = notes.With(fishref.NoteInconsistent,
			"in the forecast, F at age %d is %s times Fbar; check the Fbar ages and the years of selectivity",
			s.FirstAge+floats.MaxIdx(selectivity), format.Number(slices.Max(selectivity)))
	}
	return notes
}

// meanRecruits stand for the year classes that the assessment has not seen.
type meanRecruits struct {
	mean  float64
	years fishref.Range
	notes fishref.Notes
}

// recentYearClasses is as many as [stock.Stock.Survivors] averages.
const recentYearClasses = 10

func meanRecruitsOf(s stock.Stock, history stock.Summary, start risk.Start, o ScenarioOptions) (meanRecruits, error) {
	recruitAge := s.Ages().Last - len(start.Numbers) + 1
	seen := seenRecruits(s, history, recruitAge)
	r := meanRecruits{years: o.RecruitmentYears}
	if r.years.IsZero() {
		past := outlook.Before(seen, start.Year+1).Years
		if len(past) == 0 {
			return meanRecruits{}, check.Invalid("the stock has no recruits above zero up to %d", start.Year)
		}
		r.years = fishref.Range{First: past[max(0, len(past)-recentYearClasses)], Last: past[len(past)-1]}
	}
	chosen := seen.Within(r.years)
	if !seen.Span().Covers(r.years) || chosen.Len() == 0 {
		return meanRecruits{}, check.Invalid("RecruitmentYears is %d to %d, but the stock has recruits for %s",
			r.years.First, r.years.Last, format.Years(seen.Years))
	}
	r.mean = math.Exp(stats.Mean(stats.Logs(chosen.Values)))

	if chosen.Len() < r.years.Len() {
		r.notes = r.notes.With(fishref.NoteLeftOut,
			"only %d of the years %v have recruits above zero, and the rest are left out of their mean",
			chosen.Len(), r.years)
	}
	// No year class is so far from the mean, but one in other units would be.
	const otherUnits = 300
	if !start.AssumedRecruits && differBy(otherUnits, start.Numbers[0], r.mean) {
		r.notes = r.notes.With(fishref.NoteInconsistent, "recruits in %d are %s times the mean of %v; check the units",
			start.Year, format.Number(start.Numbers[0]/r.mean), r.years)
	}
	return r, nil
}

// seenRecruits returns the recruits above zero. They come from N if they can, as a
// published series may be in other units.
func seenRecruits(s stock.Stock, history stock.Summary, age int) (seen fishref.Series) {
	add := func(year int, recruits float64) {
		if recruits > 0 {
			seen.Years = append(seen.Years, year)
			seen.Values = append(seen.Values, recruits)
		}
	}
	if hasHistoryOfN(s) {
		for year := s.N.Years.First; year <= s.N.Years.Last; year++ {
			recruits, _ := s.N.At(age, year)
			add(year, recruits)
		}
		return seen
	}
	for i, year := range history.Recruits.Years {
		add(year, history.Recruits.Values[i])
	}
	return seen
}

// into returns a start with the recruits that the forecast takes for its year.
func (r meanRecruits) into(start risk.Start, given fishref.Series) risk.Start {
	start.Numbers = slices.Clone(start.Numbers)
	if recruits, isGiven := given.At(start.Year); isGiven {
		start.Numbers[0] = recruits
	} else if start.AssumedRecruits {
		start.Numbers[0] = r.mean
	}
	return start
}
