package dls

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The spans of years that ICES's rules share.
const (
	// The two-over-three trend sets the last two years of the index against the
	// three before them.
	recentYears  = 2
	earlierYears = 3
	// catchYears are averaged where a rule starts from the recent catch.
	catchYears = 3
)

// A worksheet builds advice as a product, one component at a time, and gathers
// the notes on the way.
type worksheet struct {
	History
	advice Advice
}

// blankAdvice is the product of no components.
func blankAdvice(rule string) Advice {
	return Advice{Rule: rule, Catch: 1, Uncapped: 1}
}

// newWorksheet checks a history, and starts a rule's advice on it.
func newWorksheet(rule string, h History) (*worksheet, error) {
	if err := h.validate(); err != nil {
		return nil, err
	}
	w := &worksheet{History: h, advice: blankAdvice(rule)}
	w.advice.Notes = noteZeros("catch", h.Catch).Merge(noteZeros("index", h.Index))
	return w, nil
}

func (w *worksheet) note(code fishref.NoteCode, format string, args ...any) {
	w.advice.Notes = w.advice.Notes.With(code, format, args...)
}

// noteUnused notes a setting that was given, but that the others leave without effect.
func (w *worksheet) noteUnused(what, why string) {
	w.note(fishref.NoteLeftOut, "%s is not used, as %s", what, why)
}

// noteEarlyEnd notes a series that ends before another does, since a rule reads each
// from its own end.
func (w *worksheet) noteEarlyEnd(name string, s fishref.Series) {
	last := s.Span().Last
	newest := last
	for _, other := range []fishref.Series{w.Catch, w.Index} {
		if other.Len() > 0 {
			newest = max(newest, other.Span().Last)
		}
	}
	if last < newest {
		w.note(fishref.NoteInconsistent,
			"the %s ends in %d, though other data run to %d; the rule takes that year as its last",
			name, last, newest)
	}
}

// farthestLength is the factor by which a mean length can differ from a reference
// length, which lies between it and Linf, before the units must be in doubt.
const farthestLength = 2.5

// noteOddUnits notes a mean length that is too far from the reference length.
func (w *worksheet) noteOddUnits(lengthRatio float64) {
	if lengthRatio > farthestLength || lengthRatio < 1/farthestLength {
		w.note(fishref.NoteInconsistent,
			"the last mean length is %s times the reference length; check that they are in the same units",
			format.Number(lengthRatio))
	}
}

// lastYears returns the last n calendar years of a series, gaps and all.
func lastYears(s fishref.Series, n int) fishref.Range {
	last := s.Span().Last
	return fishref.Range{First: last - n + 1, Last: last}
}

// valuesIn returns a series' values in some years, and notes any gap.
func (w *worksheet) valuesIn(name string, s fishref.Series, years fishref.Range) ([]float64, error) {
	if s.Len() == 0 {
		return nil, check.Invalid("the history has no %s", name)
	}
	values := s.Within(years).Values
	if len(values) == 0 {
		return nil, check.Invalid("the %s has no value in %v", name, years)
	}
	w.noteGaps(name, len(values), years)
	w.noteEarlyEnd(name, s)
	return values, nil
}

// noteGaps notes a mean that is of fewer values than its years.
func (w *worksheet) noteGaps(name string, values int, years fishref.Range) {
	if values < years.Len() {
		w.note(fishref.NoteLeftOut, "the %s has only %d of the years %v, and the mean is of those",
			name, values, years)
	}
}

// recentMean averages the last n calendar years of a series.
func (w *worksheet) recentMean(name string, s fishref.Series, n int) (float64, error) {
	values, err := w.valuesIn(name, s, lastYears(s, n))
	if err != nil {
		return 0, err
	}
	return stats.Mean(values), nil
}

// referenceMean averages the last n calendar years of a series that has been cut to
// the reference years, and returns those years too.
func (w *worksheet) referenceMean(name string, s fishref.Series, n int) (float64, fishref.Range, error) {
	if s.Len() == 0 {
		return 0, fishref.Range{}, check.Invalid("the history has no %s in the reference years", name)
	}
	years := lastYears(s, n)
	s = s.Within(years)
	w.noteGaps(name, s.Len(), years)
	return stats.Mean(s.Values), s.Span(), nil
}

// latest returns the last value of a series.
func (w *worksheet) latest(name string, s fishref.Series) (float64, error) {
	return w.recentMean(name, s, 1)
}

// lastAdvice returns that of the history, or else the recent catch.
func (w *worksheet) lastAdvice() (float64, error) {
	advice, given := w.LastAdvice.Get()
	if !given {
		w.note(fishref.NoteAssumed, "no earlier advice was given, so the mean catch of the last three years stands in")
		return w.recentMean("catch", w.Catch, catchYears)
	}
	if advice == 0 {
		w.note(fishref.NoteUninformative, "the last advice is zero, which no change limit or multiple can build on")
	}
	return advice, nil
}

// times multiplies the advice by a component.
func (w *worksheet) times(name string, value float64, meaning string) {
	w.advice.Components = append(w.advice.Components, Component{Name: name, Value: value, Meaning: meaning})
	w.advice.Uncapped *= value
	w.advice.Catch = w.advice.Uncapped
}

// timesLastAdvice multiplies by A, and returns it.
func (w *worksheet) timesLastAdvice() (float64, error) {
	advice, err := w.lastAdvice()
	if err != nil {
		return 0, err
	}
	w.times("A", advice, "the last advice")
	return advice, nil
}

// timesCatch multiplies by C, for a rule that starts from the catch.
func (w *worksheet) timesCatch(catch float64, meaning string) {
	if catch == 0 {
		w.note(fishref.NoteUninformative,
			"%s is zero, which no multiple can build on, so the fishery stays closed", meaning)
	}
	w.times("C", catch, meaning)
}

// timesTrend multiplies by r, and returns it. It is the mean index of so many recent
// years over that of so many years before them.
func (w *worksheet) timesTrend(recent, earlier int) (float64, error) {
	yearsBefore := lastYears(w.Index, earlier+recent)
	yearsBefore.Last -= recent
	before, err := w.valuesIn("index", w.Index, yearsBefore)
	if err != nil {
		return 0, err
	}
	earlierMean := stats.Mean(before)
	if earlierMean < 1/check.Huge {
		return 0, check.Undefined("the index is zero in the earlier years, so it has no trend")
	}
	recentMean, err := w.recentMean("index", w.Index, recent)
	if err != nil {
		return 0, err
	}
	trend := recentMean / earlierMean
	w.times("r", trend, "the recent index over that of the years before")
	return trend, nil
}

// timesLengthRatio multiplies by f, which is below 1 if the fish are smaller than
// they would be at the target F.
func (w *worksheet) timesLengthRatio(lref float64) error {
	length, err := w.latest("mean length", w.MeanLength)
	if err != nil {
		return err
	}
	ratio := length / lref
	w.times("f", ratio, "the last mean length over the reference length")
	w.noteOddUnits(ratio)
	return nil
}

// timesSafeguard multiplies by the b of an index, and returns it.
func (w *worksheet) timesSafeguard(index, trigger float64) float64 {
	b := safeguard(index, trigger)
	w.times("b", b, "the index over its trigger, at most 1")
	return b
}

// safeguard returns b = min(1, biomass / trigger). A trigger of zero is none.
func safeguard(biomass, trigger float64) float64 {
	if edge.Below(biomass, trigger) {
		return biomass / trigger
	}
	return 1
}

// limitChange holds the advice within fractions below and above a base. After a
// closure there is no limit, or the fishery could never reopen.
func (w *worksheet) limitChange(base, down, up float64) {
	lowest := base * (1 - down)
	highest := base * (1 + up)
	held := min(max(w.advice.Catch, lowest), highest)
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

// result returns the advice, unless the product has overflowed.
func (w *worksheet) result() (Advice, error) {
	if err := check.NonNegative("the advice", w.advice.Uncapped); err != nil {
		return Advice{}, err
	}
	return w.advice, nil
}
