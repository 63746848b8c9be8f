package stock

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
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
	if cleared, _, err := s.cleared(); err == nil {
		s = cleared
	}
	return s.recentYears()
}

func (s *Stock) recentYears() fishref.Range {
	years, _ := s.F.filledYears()
	if years.Len() > 1 {
		years = fishref.Range{First: max(years.First, years.Last-5), Last: years.Last - 1}
	}
	return years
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
	s, moved, err := s.cleared()
	if err != nil {
		return nil, nil, err
	}
	o.Years = cmp.Or(o.Years, s.recentYears())
	if err := check.Choice("Yield", &o.Yield, perrecruit.Landings, perrecruit.Catch); err != nil {
		return nil, nil, err
	}
	if err := s.canSchedule(o.Years); err != nil {
		return nil, nil, err
	}

	b := scheduler{Stock: &s, options: o, ages: s.Ages(), notes: s.Notes}
	b.ages.First, _ = s.recruitAge()
	var schedules []perrecruit.Schedule
	var closed, unknown []int
	for year := o.Years.First; year <= o.Years.Last; year++ {
		if plus, ok := moved[year]; ok {
			return nil, nil, check.Invalid("the plus group is %d in %d, and %d in the last year; choose other Years, or set PlusAge", plus, year, b.ages.Last)
		}
		if s.F.row(year) == missingRow {
			unknown = append(unknown, year)
			continue
		}
		if s.F.mean(s.Fbar, year) == 0 {
			closed = append(closed, year)
			continue
		}
		schedule := b.year(year)
		if err := cmp.Or(b.err, check.In(fmt.Sprint("in ", year), schedule.Validate())); err != nil {
			return nil, nil, err
		}
		schedules = append(schedules, schedule)
	}
	if len(schedules) == 0 {
		return nil, nil, check.Invalid("there was no fishing in %v, or F is missing, so there is no selectivity; choose other Years", o.Years)
	}

	notes := b.report()
	if len(closed) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "Fbar is zero in %s, which is left out of the schedules", format.Years(closed))
	}
	if len(unknown) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "F is missing in %s, which is left out of the schedules", format.Years(unknown))
	}
	return schedules, notes, nil
}

func (s *Stock) canSchedule(years fishref.Range) error {
	for _, need := range []struct {
		table Table
		what  string
	}{
		{s.F, "F at age, which an assessment gives"}, {s.M, "M at age; set M to supply one value"},
		{s.Maturity, "maturity at age"}, {s.StockWeight, "stock weights at age"},
	} {
		if !need.table.hasValues() {
			return check.Invalid("the stock has no %s", need.what)
		}
	}
	age, _ := s.recruitAge()
	ratio, _ := s.ssbRatio()
	switch {
	case s.Fbar.IsZero():
		return check.Invalid("the data do not give the Fbar ages; set Fbar to ages within %v", s.Ages())
	case !s.F.Years.Covers(years):
		return check.Invalid("the years %d to %d were asked for, but the stock has F for %v", years.First, years.Last, s.F.Years)
	case !s.Ages().Contains(age):
		return check.Invalid("recruits are of age %d, but the tables have the ages %v", age, s.Ages())
	case ratio > 1.5 || ratio < 1/1.5:
		return check.Invalid("the tables at age give %.4g times the published SSB, so reference points would mix two scales; "+
			"if the weights are in other units, set WeightScale, and otherwise check the spawning time", ratio)
	}
	return nil
}

// A scheduler builds yearly schedules, and keeps the first error and the gaps.
type scheduler struct {
	*Stock
	options ScheduleOptions
	ages    fishref.Range
	notes   fishref.Notes
	gaps    []gap
	err     error
}

func (b *scheduler) year(year int) perrecruit.Schedule {
	s := perrecruit.Schedule{FirstAge: b.ages.First, PlusGroup: b.PlusGroup, Fbar: b.Fbar, Yield: b.options.Yield}
	for age := b.ages.First; age <= b.ages.Last; age++ {
		b.addBiology(&s, age, year)
		b.addFishery(&s, age, year)
	}
	return s
}

func (b *scheduler) addBiology(s *perrecruit.Schedule, age, year int) {
	maturity := b.value(source{name: "maturity", cell: b.Maturity.cell}, age, year, true)
	if age == 0 && maturity > 0 {
		maturity = 0
		b.notes = b.notes.With(fishref.NoteAssumed, "maturity at age 0 is set to zero: those fish cannot add to the SSB that they come from")
	}
	spawns := maturity > 0
	s.Maturity = append(s.Maturity, maturity)
	s.M = append(s.M, b.value(source{name: "M", cell: b.M.cell}, age, year, true))
	s.StockWeight = append(s.StockWeight, b.value(source{name: "stock weight", cell: b.StockWeight.positive}, age, year, spawns))
	if !b.FBeforeSpawning.IsZero() {
		early := b.value(source{name: "F before spawning", cell: b.FBeforeSpawning.cell}, age, year, spawns)
		s.FBeforeSpawning = append(s.FBeforeSpawning, early)
	}
	if !b.MBeforeSpawning.IsZero() {
		early := b.value(source{name: "M before spawning", cell: b.MBeforeSpawning.cell}, age, year, spawns)
		s.MBeforeSpawning = append(s.MBeforeSpawning, early)
	}
}

func (b *scheduler) addFishery(s *perrecruit.Schedule, age, year int) {
	f := b.fishing(age, year)
	add := func(fleet *perrecruit.Fleet, share float64, weight source) {
		fleet.Selectivity = append(fleet.Selectivity, f*share)
		fleet.Weight = append(fleet.Weight, b.value(weight, age, year, f*share > 0))
	}
	discarded := b.share("the discarded share", b.discardedShare, age, year)
	bycatch := b.share("the by-catch share", b.bycatchShare, age, year)
	add(&s.Landings, max(0, 1-discarded-bycatch), source{name: "landed weight", cell: b.landedWeight, lastResort: b.Catch.Weight.positive})
	add(&s.Discards, discarded, source{name: "discard weight", cell: b.discardWeight, lastResort: b.Catch.Weight.positive})
	add(&s.Bycatch, bycatch, source{name: "by-catch weight", cell: b.Bycatch.Weight.positive})

	isBorrowed := math.IsNaN(b.Landings.Weight.positive(age, year)) && !math.IsNaN(b.landedWeight(age, year))
	if isBorrowed && !b.Landings.Numbers.IsZero() {
		b.notes = b.notes.With(fishref.NoteAssumed, "where nothing is discarded, catch weights stand in for missing landed weights")
	}
}

// fishing returns F at an age. Where there were no fish, an F of zero says nothing
// of selectivity, and the pattern of other years stands in.
func (b *scheduler) fishing(age, year int) float64 {
	f, ok := b.F.At(age, year)
	if !(b.N.cell(age, year) == 0 && f == 0 && len(b.N.Values) > 1) {
		if !ok && b.err == nil {
			b.err = check.Invalid("F is missing at age %d in %d", age, year)
		}
		return f
	}
	relative := func(age, year int) float64 {
		if !(b.N.cell(age, year) > 0) {
			return math.NaN()
		}
		return fishref.Defined(b.F.cell(age, year) / b.F.mean(b.Fbar, year)).Or(math.NaN())
	}
	if !(b.substitute(relative, age, year) > 0) {
		return 0 // as in other years
	}
	return b.value(source{name: "F on an age without fish", cell: relative}, age, year, true) * b.F.mean(b.Fbar, year)
}

// ScheduleCV returns the precision of [Stock.Schedule]: the file's own CVs if
// it gave any, and otherwise the CVs of the vectors over the chosen years.
func (s Stock) ScheduleCV(o ScheduleOptions) (perrecruit.CV, fishref.Notes, error) {
	years, notes, err := s.Schedules(o)
	if err != nil {
		return perrecruit.CV{}, nil, err
	}
	if len(s.CV.M) > 0 {
		return s.CV.Clone(), notes, nil
	}
	for i := range years {
		if years[i], err = perrecruit.Average(years[i:i+1], nil); err != nil {
			return perrecruit.CV{}, nil, err
		}
	}
	type schedule = perrecruit.Schedule
	cv := func(of func(schedule) []float64) []float64 {
		out := slices.Clone(of(years[0]))
		for a := range out {
			mean, sd := stat.MeanStdDev(stats.Map(years, func(y schedule) float64 { return of(y)[a] }), nil)
			out[a] = fishref.Defined(sd / mean).Or(0)
		}
		return out
	}
	fleet := func(of func(schedule) perrecruit.Fleet) perrecruit.Fleet {
		return perrecruit.Fleet{
			Selectivity: cv(func(y schedule) []float64 { return of(y).Selectivity }), Weight: cv(func(y schedule) []float64 { return of(y).Weight }),
		}
	}
	return perrecruit.CV{
		M: cv(func(y schedule) []float64 { return y.M }), Maturity: cv(func(y schedule) []float64 { return y.Maturity }),
		StockWeight: cv(func(y schedule) []float64 { return y.StockWeight }),
		Landings:    fleet(func(y schedule) perrecruit.Fleet { return y.Landings }),
		Discards:    fleet(func(y schedule) perrecruit.Fleet { return y.Discards }),
		Bycatch:     fleet(func(y schedule) perrecruit.Fleet { return y.Bycatch }),
	}, notes.With(fishref.NoteAssumed, "the data give no CVs, so those of the vectors at age over %d years are used", len(years)), nil
}
