package production

import (
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
)

// An Index is proportional to biomass.
type Index struct {
	Name   string         `json:"name"`
	Series fishref.Series `json:"series"`
	// Weight is its part in the objective of [Fit]: 1 by default.
	Weight float64 `json:"weight"`
	// Timing matters only in continuous time. By default an index follows the
	// year's mean biomass, as catch per unit effort does.
	Timing Timing `json:"timing"`
}

// Timing is the part of a year to which an index refers.
type Timing string

// The timings. The empty Timing means YearMean.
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

func (d Data) prepare() (all []series, notes fishref.Notes, err error) {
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
	for _, index := range d.Indices {
		name := fmt.Sprintf("index %q", index.Name)
		for _, err := range []error{
			check.Series(name, index.Series, check.NonNegative), check.Default(name+" Weight", &index.Weight, 1, check.Positive),
			check.Choice(name+" Timing", &index.Timing, YearMean, YearStart, YearEnd),
		} {
			if err != nil {
				return nil, nil, err
			}
		}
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
	return all, notes, nil
}
