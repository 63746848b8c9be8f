package report

import (
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// A summary is the table at the top of the data-limited page: the advice, what to set
// it against, and the latest word of each part.
type summary struct{ Table }

func (s *summary) add(quantity string, value Cell, basis string) {
	s.Rows = append(s.Rows, []Cell{Word(quantity), value, Word(basis)})
}

// addLast adds the last value of a series, if it has any.
func (s *summary) addLast(name string, series fishref.Series) {
	if series.Len() > 0 {
		last := series.Len() - 1
		s.add(fmt.Sprint(name, " in ", series.Years[last]), Number(series.Values[last]), "the data")
	}
}

func (s *summary) addMarks(marks []Mark, basis string) {
	for _, m := range marks {
		s.add(m.Name, Optional(m.Value), basis)
	}
}

// summaryOf needs parts that are sound, as their figures have shown.
func summaryOf(r DataLimited) (Table, error) {
	s := summary{Table: Table{Header: []string{"Quantity", "Value", "Basis"}}}
	if err := s.addAdvice(r); err != nil {
		return Table{}, err
	}
	if last, ok := r.History.LastAdvice.Get(); ok {
		s.add("Last advice", Number(last), "as given")
	}
	s.addLast("Catch", r.History.Catch)
	s.addLast("Index", r.History.Index)
	s.addMarks(r.IndexMarks, "a reference value of the index")
	s.addLast("Mean length", r.History.MeanLength)
	s.addMarks(r.LengthMarks, "a reference value of mean length")
	if r.Lc.IsDefined() {
		s.add("Lc", Optional(r.Lc), "the length at first capture")
	}

	if r.ARIMA != nil && len(r.ARIMA.Years) > 0 {
		last := r.ARIMA.Years[len(r.ARIMA.Years)-1]
		s.add(fmt.Sprint("Chance of a low index in ", last.Year), Number(last.ChanceBelow),
			"that the smoothed index is below its reference point of "+format.Number(r.ARIMA.ReferencePoint))
	}
	if r.Lengths != nil {
		s.addLights(r.Lengths.Years[len(r.Lengths.Years)-1])
	}
	if a := r.Production; a != nil {
		ratio := a.BOverBmsy
		s.add(fmt.Sprint("B/Bmsy at the start of ", a.Year), Number(ratio.Median),
			fmt.Sprintf("the production model's median; 90%% of its draws are from %s to %s",
				format.Number(ratio.P05), format.Number(ratio.P95)))
	}
	return s.Table, nil
}

func (s *summary) addAdvice(r DataLimited) error {
	if r.Advice == nil && r.DiscardRate != 0 {
		return check.Invalid("there is a DiscardRate, but no Advice to take it from")
	}
	if a := r.Advice; a != nil {
		landings, err := a.Landings(r.DiscardRate)
		if err != nil {
			return err
		}
		s.add("Advised catch", Number(a.Catch), "the "+a.Rule+" rule"+r.change(a.Catch))
		if r.DiscardRate > 0 {
			s.add("Landings", Number(landings), "that catch, less discards of "+format.Percent(r.DiscardRate))
		}
	}
	if a := r.Production; a != nil {
		s.add(fmt.Sprint("Advised catch in ", a.Year), Number(a.Catch), "the production model"+r.change(a.Catch))
	}
	return nil
}

// change sets a catch against the last advice, or else the last catch.
func (r DataLimited) change(catch float64) string {
	base, isGiven := r.History.LastAdvice.Get()
	name := "the last advice"
	if past := r.History.Catch; !isGiven && past.Len() > 0 {
		base = past.Values[past.Len()-1]
		name = fmt.Sprint("the catch of ", past.Span().Last)
	}
	if base <= 0 {
		return ""
	}
	return fmt.Sprintf("; %d%% of %s", wholePercent(catch/base), name)
}

// addLights counts a year's green lights.
func (s *summary) addLights(y length.IndicatorYear) {
	var lit, good int
	for _, l := range lights {
		ratio := l.of(y)
		if ratio.Value.IsDefined() {
			lit++
		}
		if ratio.Good {
			good++
		}
	}
	s.add(fmt.Sprint("Green lights in ", y.Year), Number(float64(good)),
		fmt.Sprintf("of %d length-based indicators", lit))
}
