package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

// A Sample is the data that a program runs on when it is given none.
type Sample struct {
	Stock                    stock.Stock
	BiomassUnit, RecruitUnit string
}

// Cod is the published North Sea cod of 2012.
func Cod() (Sample, error) { return Sample{sample.Cod(), "thousand tonnes", "millions"}, nil }

// CodPairs is the published North Sea cod pairs of 2001.
func CodPairs() (Sample, error) {
	d := sample.CodPairs()
	return Sample{stock.Stock{Name: "North Sea cod", Paired: true, Summary: stock.Summary{
		SSB: fishref.Series{Years: d.Years, Values: d.SSB}, Recruits: fishref.Series{Years: d.Years, Values: d.Recruits},
	}}, "tonnes", "thousands"}, nil
}

// Stock reads the paths, or else the sample. Later paths add the catch, indices
// and lengths that the first lacks.
func (a *App) Stock(fallback func() (Sample, error)) (s stock.Stock, err error) {
	if len(a.Paths) == 0 {
		s, err = a.sample(fallback)
	}
	for i, path := range a.Paths {
		o := a.Reading
		if len(a.Paths) > 1 {
			o.Columns.Catch, o.Columns.Index = "", "" // CatchAndIndex looks in all the files
		}
		more, err := stock.Open(path, o)
		if err != nil {
			return s, err
		}
		if a.Note(more.Notes); i == 0 {
			s = more
			continue
		}
		for _, pair := range [][2]*fishref.Series{{&s.Summary.Catch, &more.Summary.Catch}, {&s.Summary.Landings, &more.Summary.Landings}, {&s.Summary.Index, &more.Summary.Index}} {
			if pair[0].Len() == 0 {
				*pair[0] = *pair[1]
			}
		}
		s.Columns, s.Lengths, s.Surveys = append(s.Columns, more.Columns...), append(s.Lengths, more.Lengths...), append(s.Surveys, more.Surveys...)
	}
	s.Name = cmp.Or(a.Labels.Stock, s.Name)
	a.Labels.Stock = s.Name
	return s, err
}

func (a *App) sample(fallback func() (Sample, error)) (stock.Stock, error) {
	given, err := fallback()
	if err != nil {
		return stock.Stock{}, err
	}
	s, r := given.Stock, a.Reading
	a.Labels.BiomassUnit, a.Labels.RecruitUnit = cmp.Or(a.Labels.BiomassUnit, given.BiomassUnit), cmp.Or(a.Labels.RecruitUnit, given.RecruitUnit)
	s.Fbar, s.RecruitAge = cmp.Or(r.Fbar, s.Fbar), cmp.Or(r.RecruitAge, s.RecruitAge)
	if s.Fbar != given.Stock.Fbar {
		s.Summary.Fbar = fishref.Series{}
	}
	r.Fbar, r.RecruitAge = fishref.Range{}, nil
	if age := s.RecruitAge; fmt.Sprint(r) != fmt.Sprint(stock.ReadOptions{}) || (age != nil && given.Stock.RecruitAge != nil && *age != *given.Stock.RecruitAge) {
		return s, errors.New("the flags for reading files need a PATH")
	}
	return s, nil
}

// Pairs returns the stock-recruit pairs.
func (a *App) Pairs(fallback func() (Sample, error)) (stock.Stock, srr.Data, error) {
	s, err := a.Stock(fallback)
	if err != nil {
		return s, srr.Data{}, err
	}
	d, notes, err := s.Pairs(a.Data.Pairs)
	a.Note(notes)
	return s, d, err
}

// Inputs returns the stock with its pairs, schedule and stochastic model.
func (a *App) Inputs(fallback func() (Sample, error)) (stock.Stock, ices.Inputs, error) {
	s, err := a.Stock(fallback)
	if err != nil {
		return s, ices.Inputs{}, err
	}
	in, err := ices.Prepare(s, a.Data)
	a.Note(in.Notes)
	return s, in, err
}

// ScheduleOptions returns those that the flags set.
func (a *App) ScheduleOptions() stock.ScheduleOptions {
	return stock.ScheduleOptions{Years: a.Data.Years, Fill: a.Data.Fill, Yield: a.Data.Yield}
}

// CatchAndIndex returns the two series of a data-limited stock.
func (a *App) CatchAndIndex(s stock.Stock) (catch, index fishref.Series, err error) {
	catch, index = s.Summary.Catch, s.Summary.Index
	var errs [2]error
	if name := a.Reading.Columns.Catch; name != "" {
		catch, errs[0] = s.Column(name)
	} else if catch.Len() == 0 && s.Summary.Landings.Len() > 0 {
		catch = s.Summary.Landings
		a.Assume("there is no column of catch, so landings are used")
	}
	if name := a.Reading.Columns.Index; name != "" {
		index, errs[1] = s.Column(name)
	}
	var names []string
	for _, c := range s.Columns {
		names = append(names, c.Name)
	}
	switch {
	case cmp.Or(errs[:]...) != nil:
		err = cmp.Or(errs[:]...)
	case index.Len() == 0:
		err = fmt.Errorf("no column is known as the index; set -index-column to one of %q", names)
	case catch.Len() == 0:
		err = fmt.Errorf("no column is known as the catch; set -catch-column to one of %q, or give its file too", names)
	}
	return catch, index, err
}

// Schedule returns the mean schedule over the years that the flags set.
func (a *App) Schedule(s stock.Stock) (perrecruit.Schedule, fishref.Notes, error) {
	o := a.ScheduleOptions()
	biology, notes, err1 := s.Schedules(o)
	o.Years = cmp.Or(a.Data.SelectivityYears, o.Years)
	selectivity, more, err2 := s.Schedules(o)
	mean, err3 := perrecruit.Average(biology, selectivity)
	return mean, notes.Merge(more), cmp.Or(err1, err2, err3)
}
