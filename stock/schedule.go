package stock

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/format"
	"github.com/fishref/fishref/internal/stats"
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
	o.Years = cmp.Or(o.Years, s.RecentYears())
	if err := cmp.Or(s.Validate(), check.Choice("Yield", &o.Yield, perrecruit.Landings, perrecruit.Catch)); err != nil {
		return nil, nil, err
	}
	if err := s.canSchedule(o.Years); err != nil {
		return nil, nil, err
	}
	b := scheduler{Stock: &s, options: o, ages: s.Ages()}
	b.ages.First, _ = s.recruitAge()
	var schedules []perrecruit.Schedule
	var closed []int
	for year := o.Years.First; year <= o.Years.Last; year++ {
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
		return nil, nil, check.Invalid("there was no fishing in %v, so there is no selectivity; choose other Years", o.Years)
	}
	notes := b.report()
	if len(closed) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "Fbar is zero in %s, which is left out of the schedules", format.Years(closed))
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
		f, ok := b.F.At(age, year)
		if !ok && b.err == nil {
			b.err = check.Invalid("F is missing at age %d in %d", age, year)
		}
		maturity := b.value("maturity", b.Maturity.cell, age, year, true)
		if age == 0 && maturity > 0 {
			maturity = 0
			b.notes = b.notes.With(fishref.NoteAssumed, "maturity at age 0 is set to zero: those fish cannot add to the SSB that they come from")
		}
		s.M, s.Maturity = append(s.M, b.value("M", b.M.cell, age, year, true)), append(s.Maturity, maturity)
		s.StockWeight = append(s.StockWeight, b.value("stock weight", positive(b.StockWeight), age, year, maturity > 0))
		if !b.FBeforeSpawning.IsZero() {
			s.FBeforeSpawning = append(s.FBeforeSpawning, b.value("F before spawning", b.FBeforeSpawning.cell, age, year, maturity > 0))
		}
		if !b.MBeforeSpawning.IsZero() {
			s.MBeforeSpawning = append(s.MBeforeSpawning, b.value("M before spawning", b.MBeforeSpawning.cell, age, year, maturity > 0))
		}
		discarded, bycatch := b.share("the discarded share", b.discardedShare, age, year), b.share("the by-catch share", b.bycatchShare, age, year)
		add := func(fleet *perrecruit.Fleet, name string, share float64, weight func(age, year int) float64) {
			fleet.Selectivity = append(fleet.Selectivity, f*share)
			fleet.Weight = append(fleet.Weight, b.value(name, weight, age, year, f*share > 0))
		}
		add(&s.Landings, "landed weight", max(0, 1-discarded-bycatch), b.landedWeight)
		add(&s.Discards, "discard weight", discarded, b.discardWeight)
		add(&s.Bycatch, "by-catch weight", bycatch, positive(b.Bycatch.Weight))
		if math.IsNaN(positive(b.Landings.Weight)(age, year)) && !math.IsNaN(b.landedWeight(age, year)) && !b.Landings.Numbers.IsZero() {
			b.notes = b.notes.With(fishref.NoteAssumed, "landed weights are missing and there are no discards, so catch weights are used")
		}
	}
	return s
}

// ScheduleCV returns the precision of [Stock.Schedule]: the file's own CVs if
// it gave any, and otherwise the CVs of the vectors over the chosen years.
func (s Stock) ScheduleCV(o ScheduleOptions) (perrecruit.CV, fishref.Notes, error) {
	years, notes, err := s.Schedules(o)
	if err != nil || len(s.CV.M) > 0 {
		return s.CV, notes, err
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
