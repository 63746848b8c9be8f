package production

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// An Index is proportional to biomass.
type Index struct {
	Name   string         `json:"name"`
	Series fishref.Series `json:"series"`
	// Weight is its part in the objective of [Fit]: 1 by default.
	Weight float64 `json:"weight"`
	// Timing is by default the biomass that the model's catch is taken from: the
	// year's mean in continuous time, and that at its start in discrete time.
	Timing Timing `json:"timing"`
	// TimeOfYear, in place of Timing, is the part of the year that has passed when the
	// index is taken: from 0 to 1, so 0.75 is the start of October. An index that has one
	// may run a year past the last catch. [StateSpace] uses that value whenever it falls,
	// and [Fit] if TimeOfYear is 0.
	TimeOfYear fishref.Value `json:"time_of_year,omitzero"`
}

// label is what a note or an error calls the index.
func (i Index) label() string {
	if i.Name == "" {
		return "the index"
	}
	return fmt.Sprintf("index %q", i.Name)
}

// Timing is the part of a year to which an index refers.
type Timing string

// The timings. In discrete time, YearMean is halfway between the other two.
const (
	YearMean  Timing = "mean"
	YearStart Timing = "start"
	YearEnd   Timing = "end"
)

// Data is what a model is fitted to.
type Data struct {
	// Catch has no gaps, and sets the years of the model. Index values in other
	// years are left out, with a note, but see [Index.TimeOfYear].
	Catch   fishref.Series `json:"catch"`
	Indices []Index        `json:"indices"`
}

// A series is an index as the models use it.
type series struct {
	Index
	// Each usable value has its years since the first catch, and its log.
	times []int
	logs  []float64
	// fraction is TimeOfYear, or 0 if there is none.
	fraction float64
	// usable are the years whose values the model can take.
	usable fishref.Range
}

// How far a model can see into the year after the last catch.
const (
	startOnly = 0.0
	wholeYear = 1.0
)

// prepare checks the data, and returns its indices as series. One that has no timing
// gets the usual one. reach is the latest TimeOfYear that counts after the last catch.
func (d Data) prepare(usual Timing, reach float64) (all []series, notes fishref.Notes, err error) {
	if err := d.validate(); err != nil {
		return nil, nil, err
	}
	years := d.Catch.Span()
	if d.Catch.Values[d.Catch.Len()-1] == 0 {
		notes = notes.With(fishref.NoteAssumed,
			"the catch is zero in %d, and is taken as it stands; if it is only missing, leave that year out",
			years.Last)
	}

	lastIndexYear := years.First
	for _, index := range d.Indices {
		usable := years
		fraction, isTimed := index.TimeOfYear.Get()
		switch {
		case !isTimed:
			index.Timing = cmp.Or(index.Timing, usual)
		case index.Timing != "":
			return nil, nil, check.Invalid("%s has both a Timing and a TimeOfYear; give one", index.label())
		default:
			index.Timing = YearStart // from which the fraction counts
		}
		isLate := isTimed && isObserved(index.Series, years.Last+1)
		if isLate && fraction <= reach {
			usable.Last++
		}
		s, err := newSeries(index, usable)
		if err != nil {
			return nil, nil, err
		}
		indexNotes := s.noteLeftOut(years.Last + 1)
		if isLate && fraction > reach {
			indexNotes = indexNotes.With(fishref.NoteLeftOut,
				"the value of %s in %d is left out of this fit alone; the state-space model can use it",
				index.label(), years.Last+1)
		}
		all = append(all, s)
		notes = notes.Merge(indexNotes)
		lastIndexYear = max(lastIndexYear, years.First+s.times[len(s.times)-1])
	}
	if lastIndexYear < years.Last {
		notes = notes.With(fishref.NoteExtrapolation,
			"the indices end in %d and the catch in %d, so the last biomass is a projection", lastIndexYear, years.Last)
	}
	return all, notes, nil
}

// isObserved reports whether an index has a value above zero in a year.
func isObserved(index fishref.Series, year int) bool {
	value, _ := index.At(year)
	return value > 0
}

// validate checks the catch, and that there is an index.
func (d Data) validate() error {
	const leastYears = 5
	if err := check.Series("the catch", d.Catch, check.NonNegative); err != nil {
		return err
	}
	first := d.Catch.Span().First
	for i, year := range d.Catch.Years {
		if year != first+i {
			return check.Invalid("the catch has no value for %d; a production model needs every year", first+i)
		}
	}
	if d.Catch.Len() < leastYears || slices.Max(d.Catch.Values) < 1/check.Huge || len(d.Indices) == 0 {
		return check.Invalid(
			"a production model needs an index, and %d years of catch or more that are not all zero", leastYears)
	}
	return check.Size("the number of years", d.Catch.Len(), 1, check.MaxYears)
}

// leastIndexValues are needed because catchability alone would fit a single one.
const leastIndexValues = 2

// newSeries checks an index, and keeps its values above zero in the years given.
func newSeries(index Index, years fishref.Range) (series, error) {
	name := index.label()
	if err := cmp.Or(
		check.Series(name, index.Series, check.NonNegative),
		check.Default(name+" Weight", &index.Weight, 1, check.Positive),
		check.Choice(name+" Timing", &index.Timing, YearMean, YearStart, YearEnd),
		check.Optional(name+" TimeOfYear", index.TimeOfYear, check.Fraction),
	); err != nil {
		return series{}, err
	}

	index.Series = index.Series.Clone()
	s := series{Index: index, fraction: index.TimeOfYear.Or(0), usable: years}
	for i, year := range index.Series.Years {
		if value := index.Series.Values[i]; value > 0 && years.Contains(year) {
			s.times = append(s.times, year-years.First)
			s.logs = append(s.logs, math.Log(value))
		}
	}
	if len(s.times) < leastIndexValues {
		return series{}, check.Invalid("%s has %d values above zero in the years of the catch, %v; it needs %d",
			name, len(s.times), years, leastIndexValues)
	}
	return s, nil
}

// noteLeftOut says which values of the index the model cannot take, and why. next is the
// year after the last catch, whose value has a note of its own if there is a TimeOfYear.
func (s series) noteLeftOut(next int) (notes fishref.Notes) {
	isLate := isObserved(s.Series, next)
	var zero, outside []int
	for i, year := range s.Series.Years {
		switch {
		case year == next && isLate && s.TimeOfYear.IsDefined():
		case !s.usable.Contains(year):
			outside = append(outside, year)
		case s.Series.Values[i] == 0:
			zero = append(zero, year)
		}
	}
	if len(zero) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "%s is left out in %s, where it is zero", s.label(), format.Years(zero))
	}
	if len(outside) == 0 {
		return notes
	}
	remedy := ""
	if isLate && !s.TimeOfYear.IsDefined() {
		remedy = fmt.Sprintf("; to use its value in %d, set TimeOfYear", next)
	}
	return notes.With(fishref.NoteLeftOut, "%s is left out in %s, outside the years of the catch%s",
		s.label(), format.Years(outside), remedy)
}
