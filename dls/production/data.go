package production

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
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
	// years are left out, with a note.
	Catch   fishref.Series `json:"catch"`
	Indices []Index        `json:"indices"`
}

// A series is an index as the models use it.
type series struct {
	Index
	at   []int // years since the first catch
	logs []float64
}

// prepare gives an index that has no timing the usual one.
func (d Data) prepare(usual Timing) (all []series, notes fishref.Notes, err error) {
	span := d.Catch.Span()
	if err := check.Series("the catch", d.Catch, check.NonNegative); err != nil {
		return nil, nil, err
	}
	for i, year := range d.Catch.Years {
		if year != span.First+i {
			return nil, nil, check.Invalid("the catch has no value for %d; a production model needs every year", span.First+i)
		}
	}
	if d.Catch.Len() < 5 || slices.Max(d.Catch.Values) < 1/check.Huge || len(d.Indices) == 0 {
		return nil, nil, check.Invalid("a production model needs an index, and 5 years of catch or more that are not all zero")
	}
	if err := check.Size("the number of years", d.Catch.Len(), 1, check.MaxYears); err != nil {
		return nil, nil, err
	}
	if d.Catch.Values[d.Catch.Len()-1] == 0 {
		notes = notes.With(fishref.NoteAssumed, "the catch is zero in %d, and is taken as it stands; if it is only missing, leave that year out", span.Last)
	}
	for _, index := range d.Indices {
		name := fmt.Sprintf("index %q", index.Name)
		index.Timing = cmp.Or(index.Timing, usual)
		for _, err := range []error{
			check.Series(name, index.Series, check.NonNegative), check.Default(name+" Weight", &index.Weight, 1, check.Positive),
			check.Choice(name+" Timing", &index.Timing, YearMean, YearStart, YearEnd),
		} {
			if err != nil {
				return nil, nil, err
			}
		}
		index.Series = index.Series.Clone()
		s := series{Index: index}
		for i, year := range index.Series.Years {
			if x := index.Series.Values[i]; x > 0 && span.Contains(year) {
				s.at, s.logs = append(s.at, year-span.First), append(s.logs, math.Log(x))
			}
		}
		if len(s.at) < 2 {
			return nil, nil, check.Invalid("%s has %d values above zero in the years of the catch, %v; it needs 2", name, len(s.at), span)
		}
		if lost := index.Series.Len() - len(s.at); lost > 0 {
			notes = notes.With(fishref.NoteLeftOut, "%d values of %s are zero or outside the years of the catch, and are left out", lost, name)
		}
		all = append(all, s)
	}
	latest := slices.Max(stats.Map(all, func(s series) int { return span.First + s.at[len(s.at)-1] }))
	if latest < span.Last {
		notes = notes.With(fishref.NoteExtrapolation, "the indices end in %d and the catch in %d, so the last biomass is a projection", latest, span.Last)
	}
	return all, notes, nil
}
