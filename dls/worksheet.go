package dls

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A worksheet builds advice, and keeps the first error so that a rule can read
// like its formula.
type worksheet struct {
	History
	advice Advice
	err    error
}

func newWorksheet(rule string, h History, errs ...error) *worksheet {
	w := &worksheet{History: h, advice: Advice{Rule: rule, Catch: 1, Uncapped: 1}}
	w.err = cmp.Or(cmp.Or(errs...), h.validate())
	if w.err == nil {
		w.advice.Notes = noteZeros("catch", h.Catch).Merge(noteZeros("index", h.Index))
	}
	return w
}

// noteZeros says where a series is zero, as that may be no more than padding.
func noteZeros(name string, s fishref.Series) (notes fishref.Notes) {
	var years []int
	for i, x := range s.Values {
		if x == 0 {
			years = append(years, s.Years[i])
		}
	}
	if len(years) == 0 {
		return nil
	}
	return notes.With(fishref.NoteAssumed, "the %s is zero in %s, and is taken as it stands; if it is only missing, leave it out",
		name, format.Years(years))
}

func (w *worksheet) fail(err error) { w.err = cmp.Or(w.err, err) }

func (w *worksheet) note(code fishref.NoteCode, format string, args ...any) {
	w.advice.Notes = w.advice.Notes.With(code, format, args...)
}

// unused notes a setting that was given, but that the others leave without effect.
func (w *worksheet) unused(given bool, what, why string) {
	if given {
		w.note(fishref.NoteLeftOut, "%s is not used, as %s", what, why)
	}
}

// review notes a series that ends before another does, since a rule reads each from
// its own end.
func (w *worksheet) review(name string, s fishref.Series) {
	last := s.Span().Last
	newest := last
	for _, other := range []fishref.Series{w.Catch, w.Index} {
		if other.Len() > 0 {
			newest = max(newest, other.Span().Last)
		}
	}
	if last < newest {
		w.note(fishref.NoteInconsistent, "the %s ends in %d, though other data run to %d; the rule takes that year as its last", name, last, newest)
	}
}

func (w *worksheet) times(name string, value float64, meaning string) float64 {
	w.advice.Components = append(w.advice.Components, Component{name, value, meaning})
	w.advice.Uncapped *= value
	w.advice.Catch = w.advice.Uncapped
	return value
}

// mean averages so many calendar years that end some years before the series.
func (w *worksheet) mean(name string, s fishref.Series, years, before int) float64 {
	last := s.Span().Last - before
	span := fishref.Range{First: last - years + 1, Last: last}
	values := s.Within(span).Values
	switch {
	case s.Len() == 0:
		w.fail(check.Invalid("the history has no %s", name))
		return 1
	case len(values) == 0:
		w.fail(check.Invalid("the %s has no value in %v", name, span))
		return 1
	case len(values) < years:
		w.advice.Notes = w.advice.Notes.With(fishref.NoteLeftOut, "the %s has only %d of the years %v, and the mean is of those", name, len(values), span)
	}
	w.review(name, s)
	return stats.Mean(values)
}

func (w *worksheet) lastAdvice() float64 {
	if a, ok := w.LastAdvice.Get(); ok {
		if a == 0 {
			w.note(fishref.NoteUninformative, "the last advice is zero, which no change limit or multiple can build on")
		}
		return a
	}
	w.advice.Notes = w.advice.Notes.With(fishref.NoteAssumed, "no earlier advice was given, so the mean catch of the last three years stands in")
	return w.mean("catch", w.Catch, 3, 0)
}

func (w *worksheet) trend(recent, earlier int) float64 {
	before := w.mean("index", w.Index, earlier, recent)
	if before < 1/check.Huge {
		w.fail(check.Undefined("the index is zero in the earlier years, so it has no trend"))
	}
	return w.times("r", w.mean("index", w.Index, recent, 0)/before, "the recent index over that of the years before")
}

// farthestLength is the factor by which a mean length can differ from a reference
// length, which lies between it and Linf, before the units must be in doubt.
const farthestLength = 2.5

func (w *worksheet) lengthRatio(reference float64) {
	ratio := w.times("f", w.mean("mean length", w.MeanLength, 1, 0)/reference, "the last mean length over the reference length")
	w.doubtUnits(ratio)
}

func (w *worksheet) doubtUnits(lengthRatio float64) {
	if lengthRatio > farthestLength || lengthRatio < 1/farthestLength {
		w.note(fishref.NoteInconsistent, "the last mean length is %s times the reference length; check that they are in the same units", format.Number(lengthRatio))
	}
}

// limit holds the advice near a base. After a closure there is no limit, or the
// fishery could never reopen.
func (w *worksheet) limit(base, down, up float64) {
	held := min(max(w.advice.Catch, base*(1-down)), base*(1+up))
	if base == 0 || edge.On(w.advice.Catch, held) {
		return
	}
	w.advice.Catch = held
	change := format.Percent(held/base - 1)
	if held > base {
		change = "+" + change
	}
	w.note(fishref.NoteCapped, "the change is limited to %s", change)
}

func (w *worksheet) done() (Advice, error) {
	if w.fail(check.NonNegative("the advice", w.advice.Uncapped)); w.err != nil {
		return Advice{}, w.err
	}
	return w.advice, nil
}
