package dls

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/risk"
)

// History is what a data-limited rule has to go on.
type History struct {
	Catch      fishref.Series `json:"catch"`
	Index      fishref.Series `json:"index"`
	MeanLength fishref.Series `json:"mean_length"`
	// LastAdvice is by default the mean catch of the last three years.
	LastAdvice fishref.Value `json:"last_advice"`
}

func (h *History) validate() error {
	if h.Index.Len() == 0 {
		return check.Invalid("the history has no index")
	}
	return cmp.Or(check.Series("the catch", h.Catch, check.NonNegative), check.Series("the index", h.Index, check.NonNegative),
		check.Series("mean length", h.MeanLength, check.Positive), check.Optional("LastAdvice", h.LastAdvice, check.NonNegative))
}

// A Component is one factor of the advice, under the name that the rule's
// formula gives it.
type Component struct {
	Name    string  `json:"name"`
	Value   float64 `json:"value"`
	Meaning string  `json:"meaning"`
}

// Advice is a catch and how it came about.
type Advice struct {
	Rule string `json:"rule"`
	// Catch is the advice. Uncapped is the product of the components, before any
	// change limit or buffer.
	Catch      float64       `json:"advice"`
	Uncapped   float64       `json:"uncapped"`
	Components []Component   `json:"components"`
	Notes      fishref.Notes `json:"notes"`
}

// Landings returns the advised catch less a discard rate.
func (a Advice) Landings(discardRate float64) (float64, error) {
	if err := cmp.Or(check.Fraction("the discard rate", discardRate), check.NonNegative("the advice", a.Catch)); err != nil {
		return 0, err
	}
	return a.Catch * (1 - discardRate), nil
}

// A Rule turns a history into catch advice.
type Rule interface {
	Apply(History) (Advice, error)
}

// A Freezer is a rule with reference values that are taken from the data once,
// and then kept.
type Freezer interface {
	Rule
	// Freeze returns the rule with those values set from the history.
	Freeze(History) (Rule, error)
}

// A worksheet builds advice, and keeps the first error so that a rule can read
// like its formula.
type worksheet struct {
	History
	advice Advice
	err    error
}

func newWorksheet(rule string, h History, errs ...error) *worksheet {
	return &worksheet{h, Advice{Rule: rule, Catch: 1, Uncapped: 1}, cmp.Or(cmp.Or(errs...), h.validate())}
}

func (w *worksheet) fail(err error) { w.err = cmp.Or(w.err, err) }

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
	return stats.Mean(values)
}

func (w *worksheet) lastAdvice() float64 {
	if a, ok := w.LastAdvice.Get(); ok {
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

func (w *worksheet) lengthRatio(reference float64) {
	if last := w.MeanLength.Span().Last; w.MeanLength.Len() > 0 && last < w.Index.Span().Last-1 {
		w.advice.Notes = w.advice.Notes.With(fishref.NoteAssumed, "the last mean length is of %d, well before the last index", last)
	}
	w.times("f", w.mean("mean length", w.MeanLength, 1, 0)/reference, "the last mean length over the reference length")
}

func (w *worksheet) limit(base, down, up float64) {
	if held := min(max(w.advice.Catch, base*(1-down)), base*(1+up)); held != w.advice.Catch {
		w.advice.Catch = held
		w.advice.Notes = w.advice.Notes.With(fishref.NoteCapped, "the change is limited to %+.0f%%", 100*(held/base-1))
	}
}

func (w *worksheet) done() (Advice, error) {
	if w.fail(check.NonNegative("the advice", w.advice.Uncapped)); w.err != nil {
		return Advice{}, w.err
	}
	return w.advice, nil
}

// InLoop returns a rule as one for package hcr. A [Freezer] is frozen on the
// data of its first year.
func InLoop(r Rule) hcr.Rule { return &inLoop{rule: r} }

type inLoop struct {
	rule   Rule
	frozen bool
}

func (l *inLoop) Advise(s *hcr.Situation) (target risk.Target, err error) {
	if l.rule == nil || s == nil {
		return target, check.Invalid("the rule or the situation is nil")
	}
	h := History{Catch: s.Data.Catch, Index: s.Data.Index, MeanLength: s.Data.MeanLength}
	if n := s.Advice.Len(); n > 0 {
		h.LastAdvice = fishref.Defined(s.Advice.Values[n-1])
	}
	if f, ok := l.rule.(Freezer); ok && !l.frozen {
		rule, err := f.Freeze(h)
		if err != nil {
			return target, err
		}
		l.rule, l.frozen = rule, true
	}
	a, err := l.rule.Apply(h)
	return risk.Target{Quantity: risk.Catch, Value: a.Catch}, err
}

// proven returns a frozen rule once it has given advice on the history.
func proven(r Rule, h History, err error) (Rule, error) {
	if err == nil {
		_, err = r.Apply(h)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}
