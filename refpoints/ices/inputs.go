package ices

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// DataOptions say which of a stock's data a procedure uses.
type DataOptions struct {
	Pairs stock.PairOptions `json:"pairs"`
	// Years are those of biology: by default the five before the last.
	// SelectivityYears are by default the same.
	Years            fishref.Range `json:"years"`
	SelectivityYears fishref.Range `json:"selectivity_years"`
	// MeanBiology and MeanSelectivity hold them at their means, where they would
	// be drawn year by year.
	MeanBiology     bool `json:"mean_biology"`
	MeanSelectivity bool `json:"mean_selectivity"`
	// Fill and Yield are as in [stock.ScheduleOptions].
	Fill  bool             `json:"fill"`
	Yield perrecruit.Yield `json:"yield"`
}

// Inputs are what the procedures take from a stock.
type Inputs struct {
	History stock.Summary `json:"history"`
	Pairs   srr.Data      `json:"pairs"`
	// Schedule is the mean over the chosen years.
	Schedule perrecruit.Schedule `json:"schedule"`
	// Model is the stochastic stock. Prepare leaves its Recruitment to be set.
	Model risk.Model `json:"model,omitzero"`
	// Settings holds the years that were used.
	Settings DataOptions   `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// Prepare converts a stock to pairs, a schedule and a model for package risk.
func Prepare(s stock.Stock, o DataOptions) (Inputs, error) {
	o.Years = cmp.Or(o.Years, s.RecentYears())
	o.SelectivityYears = cmp.Or(o.SelectivityYears, o.Years)
	o.Yield = cmp.Or(o.Yield, perrecruit.Landings)
	o.Pairs.LeaveOut = slices.Clone(o.Pairs.LeaveOut)

	history, err := s.History()
	if err != nil {
		return Inputs{}, err
	}
	biology, biologyNotes, err := s.Schedules(o.scheduleOptions(o.Years))
	if err != nil {
		return Inputs{}, err
	}
	selectivity, selectivityNotes, err := s.Schedules(o.scheduleOptions(o.SelectivityYears))
	if err != nil {
		return Inputs{}, err
	}
	pairs, pairNotes, err := s.Pairs(o.Pairs)
	if err != nil {
		return Inputs{}, err
	}
	mean, err := perrecruit.Average(biology, selectivity)
	if err != nil {
		return Inputs{}, err
	}

	notes := s.Notes.Merge(biologyNotes).Merge(selectivityNotes).Merge(pairNotes)
	if (o.MeanBiology && len(biology) == 1) || (o.MeanSelectivity && len(selectivity) == 1) {
		notes = notes.With(fishref.NoteLeftOut,
			"there is only one year of biology or selectivity, so holding it at its mean changes nothing")
	}
	if o.MeanBiology {
		biology = []perrecruit.Schedule{mean}
	}
	if o.MeanSelectivity {
		selectivity = []perrecruit.Schedule{mean}
	}
	return Inputs{
		History:  history,
		Pairs:    pairs,
		Schedule: mean,
		Model:    risk.Model{Biology: biology, Selectivity: selectivity, ExtraLag: o.Pairs.ExtraLag},
		Settings: o,
		Notes:    slices.Clone(notes), // with nothing merged, they are still the stock's own
	}, nil
}

func (o DataOptions) scheduleOptions(years fishref.Range) stock.ScheduleOptions {
	return stock.ScheduleOptions{Years: years, Fill: o.Fill, Yield: o.Yield}
}

// trustedSSB leaves out the years that the caller keeps out of the pairs, and
// those with no spawners.
func trustedSSB(ssb fishref.Series, o stock.PairOptions) fishref.Series {
	var trusted fishref.Series
	for i, year := range ssb.Years {
		inSpan := o.Years.IsZero() || o.Years.Contains(year)
		if inSpan && !slices.Contains(o.LeaveOut, year) && ssb.Values[i] > 0 {
			trusted.Years = append(trusted.Years, year)
			trusted.Values = append(trusted.Values, ssb.Values[i])
		}
	}
	return trusted
}

// latest returns the last value of a series that is not empty.
func latest(s fishref.Series) float64 { return s.Values[s.Len()-1] }
