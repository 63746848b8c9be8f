package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"reflect"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// Take reads the paths, or else the sample, and returns the stock with the part of
// it that the program works on. A flag that makes no difference to that part, as
// JSON shows it, gets a note.
func Take[T any](
	a *App,
	fallback func() (Sample, error),
	part func(stock.Stock) (T, fishref.Notes, error),
) (stock.Stock, T, error) {
	read, err := a.reader(fallback)
	if err != nil {
		var none T
		return stock.Stock{}, none, err
	}
	return take(a, read, part)
}

// take is [Take] with a reader that is already made.
func take[T any](
	a *App,
	read func() (stock.Stock, error),
	part func(stock.Stock) (T, fishref.Notes, error),
) (stock.Stock, T, error) {
	var none T
	s, err := read()
	if err != nil {
		return stock.Stock{}, none, err
	}
	readUnder := a.Reading
	s.Name = cmp.Or(a.Labels.Stock, s.Name)
	a.Labels.Stock = s.Name
	taken, notes, err := part(s)
	a.Note(s.Notes, notes) // they may explain an error
	if err != nil {
		return stock.Stock{}, none, err
	}

	isTheSame := func() bool {
		other := s
		if !reflect.DeepEqual(a.Reading, readUnder) {
			again, err := read()
			if err != nil {
				return false
			}
			other = again
		}
		takenOfOther, _, err := part(other)
		return err == nil && equalAsJSON(taken, takenOfOther)
	}
	a.noteIdleDataFlags(isTheSame)
	return s, taken, nil
}

// noteIdleDataFlags takes back each given flag in turn, to see if the data stay the same.
func (a *App) noteIdleDataFlags(isTheSame func() bool) {
	for _, f := range a.dataFlags {
		// A reader notes a choice that it has no use for, and a file of many stocks is slow to read again.
		isChoice := f.name == "assessment" || f.name == "sheet"
		if !a.Given(f.name) || isChoice {
			continue
		}
		restore := f.unset()
		if isTheSame() {
			a.Unused("it makes no difference to the data that this run works on", f.name)
		}
		restore()
	}
}

// reader returns a function that reads the stock under the flags as they then stand.
func (a *App) reader(fallback func() (Sample, error)) (func() (stock.Stock, error), error) {
	if len(a.Paths) == 0 {
		given, err := fallback()
		if err != nil {
			return nil, err
		}
		a.Labels.BiomassUnit = cmp.Or(a.Labels.BiomassUnit, given.BiomassUnit)
		a.Labels.RecruitUnit = cmp.Or(a.Labels.RecruitUnit, given.RecruitUnit)
		return func() (stock.Stock, error) { return given.under(a.Reading) }, nil
	}
	var sources []source
	for _, path := range a.Paths {
		s, err := newSource(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, s)
	}
	if a.PoolsIterations && a.Reading.Iteration == 0 && len(sources) == 1 {
		return func() (stock.Stock, error) { return sources[0].pooled(a.Reading) }, nil
	}
	return func() (stock.Stock, error) { return readAll(sources, a.Reading) }, nil
}

func equalAsJSON[T any](a, b T) bool {
	first, err := json.Marshal(a)
	if err != nil {
		return false
	}
	second, err := json.Marshal(b)
	return err == nil && bytes.Equal(first, second)
}

// NoStock notes the flags about data, for a run that reads no stock.
func (a *App) NoStock(why string) {
	for _, f := range a.dataFlags {
		a.Unused(why, f.name)
	}
}

// Pairs returns the stock with its stock-recruit pairs.
func (a *App) Pairs(fallback func() (Sample, error)) (stock.Stock, srr.Data, error) {
	return Take(a, fallback, func(s stock.Stock) (srr.Data, fishref.Notes, error) {
		return s.Pairs(a.Data.Pairs)
	})
}

// Assessment returns the stock with its pairs, schedule and stochastic model.
func (a *App) Assessment(fallback func() (Sample, error)) (stock.Stock, ices.Inputs, error) {
	s, used, err := Take(a, fallback, a.assessment)
	return s, used.inputs, err
}

// An assessment marshals to what the procedures use of a stock.
type assessment struct {
	inputs               ices.Inputs
	Pairs                srr.Data
	Biology, Selectivity []perrecruit.Schedule
	SSB, Fbar            fishref.Series
	// ForBloss is the SSB among which the lowest is sought, if one is.
	ForBloss []float64
	// Drawn is the history, if there are figures to show it.
	Drawn stock.Summary
}

func (a *App) assessment(s stock.Stock) (assessment, fishref.Notes, error) {
	in, err := ices.Prepare(s, a.Data)
	if err != nil {
		return assessment{}, in.Notes, err
	}
	used := assessment{
		inputs:      in,
		Pairs:       in.Pairs,
		Biology:     in.Model.Biology,
		Selectivity: in.Model.Selectivity,
		SSB:         in.History.SSB,
		Fbar:        in.History.Fbar,
	}
	for i, year := range in.History.SSB.Years {
		chosen := a.Data.Pairs
		isChosen := (chosen.Years.IsZero() || chosen.Years.Contains(year)) && !slices.Contains(chosen.LeaveOut, year)
		if a.UsesLowestSSB && isChosen {
			used.ForBloss = append(used.ForBloss, in.History.SSB.Values[i])
		}
	}
	if a.out != "" {
		used.Drawn = in.History
	}
	return used, in.Notes, nil
}

// BiologyOptions returns the options that the flags set.
func (a *App) BiologyOptions() stock.ScheduleOptions {
	return stock.ScheduleOptions{Years: a.Data.Years, Fill: a.Data.Fill, Yield: a.Data.Yield}
}

// SelectivityOptions is [App.BiologyOptions] for the years of selectivity.
func (a *App) SelectivityOptions() stock.ScheduleOptions {
	o := a.BiologyOptions()
	o.Years = cmp.Or(a.Data.SelectivityYears, o.Years)
	return o
}

// Schedule returns the mean schedule over the years that the flags set.
func (a *App) Schedule(s stock.Stock) (perrecruit.Schedule, fishref.Notes, error) {
	biology, notes, err := s.Schedules(a.BiologyOptions())
	if err != nil {
		return perrecruit.Schedule{}, nil, err
	}
	selectivity, more, err := s.Schedules(a.SelectivityOptions())
	if err != nil {
		return perrecruit.Schedule{}, nil, err
	}
	mean, err := perrecruit.Average(biology, selectivity)
	return mean, notes.Merge(more), err
}

// PairsAndSchedule is what a stock has of the two, and why it lacks either.
type PairsAndSchedule struct {
	Pairs               srr.Data
	Schedule            perrecruit.Schedule
	NoPairs, NoSchedule error
}

// PairsAndSchedule is for programs that can do some of their work with only one.
func (a *App) PairsAndSchedule(fallback func() (Sample, error)) (stock.Stock, PairsAndSchedule, error) {
	return Take(a, fallback, func(s stock.Stock) (PairsAndSchedule, fishref.Notes, error) {
		var both PairsAndSchedule
		var scheduleNotes, pairNotes fishref.Notes
		both.Schedule, scheduleNotes, both.NoSchedule = a.Schedule(s)
		both.Pairs, pairNotes, both.NoPairs = s.Pairs(a.Data.Pairs)
		return both, scheduleNotes.Merge(pairNotes), nil
	})
}
