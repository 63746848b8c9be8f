package dls

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/smooth"
)

// Ismooth is the rule of the north-eastern United States, also called Plan B: the
// recent mean catch times the yearly change in the smoothed index. That multiplier is
// e to the slope of the log smoothed values in the last three years. There is no limit
// on change.
//
// The multiplier agrees with Legault's PlanBsmooth. The catch that it multiplies has
// not been checked against a source.
type Ismooth struct {
	// Years is how many of the latest are smoothed: 33 by default.
	Years int
	// Span is the share of the index's values in each window of the smoother, at most 1.
	// By default it is 9.9 over the years from the first of them to the last.
	Span float64
	// CatchYears are averaged for the recent catch: 3 by default.
	CatchYears int
}

// The settings of PlanBsmooth.
const (
	smoothedYears = 33
	// windowYears is a span of 0.3 in 33 years, and keeps that window in fewer.
	windowYears = 9.9
	slopeYears  = 3
)

// resolve checks the settings, and fills in the defaults that need no data.
func (r *Ismooth) resolve() error {
	if r.Span > 1 {
		return check.Invalid("a span of %g is not a share of the index; set Span to at most 1", r.Span)
	}
	return cmp.Or(
		check.Count("Years", &r.Years, smoothedYears, check.MaxYears),
		check.NonNegative("Span", r.Span),
		check.Count("CatchYears", &r.CatchYears, catchYears, check.MaxYears),
	)
}

// Smooth returns the index as the rule sees it: its latest years, by local quadratic
// regression with tricube weights and no robustness passes. Each year has a fit of its
// own, as with surface = "direct" in R's loess.
func (r Ismooth) Smooth(index fishref.Series) (fishref.Series, error) {
	if err := cmp.Or(
		r.resolve(),
		check.Series("the index", index, check.NonNegative),
	); err != nil {
		return fishref.Series{}, err
	}
	return r.smoothIn(index, lastYears(index, r.Years))
}

// smoothIn returns the smoothed index in only some years, which is all that advice needs.
func (r Ismooth) smoothIn(index fishref.Series, wanted fishref.Range) (fishref.Series, error) {
	index = index.Within(lastYears(index, r.Years))
	if index.Len() < smooth.LeastNeighbours {
		return fishref.Series{}, check.Invalid("Ismooth needs %d values in the last %d years of the index, and has %d",
			smooth.LeastNeighbours, r.Years, index.Len())
	}
	span := cmp.Or(r.Span, windowYears/float64(index.Span().Len()))
	years := yearsOf(index)
	var smoothed fishref.Series
	for _, year := range index.Within(wanted).Years {
		value, ok := smooth.LocalQuadratic(years, index.Values, span, float64(year))
		if !ok {
			return fishref.Series{}, check.Invalid(
				"a span of %s puts %d of the index's %d values in a window, too few to smooth %d; set Span higher",
				format.Number(span), smooth.Neighbours(index.Len(), span), index.Len(), year)
		}
		appendYear(&smoothed, year, value)
	}
	return smoothed, nil
}

// Apply implements [Rule].
func (r Ismooth) Apply(h History) (Advice, error) {
	if err := r.resolve(); err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet("Ismooth", h)
	if err != nil {
		return Advice{}, err
	}
	if h.LastAdvice.IsDefined() {
		w.noteUnused("the last advice", "the rule starts from the catch")
	}
	r.noteYears(w)

	catch, err := w.recentMean("catch", h.Catch, r.CatchYears)
	if err != nil {
		return Advice{}, err
	}
	w.timesCatch(catch, "the recent mean catch")

	smoothed, err := r.smoothIn(h.Index, lastYears(h.Index, slopeYears))
	if err != nil {
		return Advice{}, err
	}
	multiplier, err := w.yearlyChange(smoothed)
	if err != nil {
		return Advice{}, err
	}
	w.times("r", multiplier, "the yearly change in the smoothed index")
	return w.result()
}

// noteYears notes the years of the index that are too old to be smoothed, and those
// that are missing.
func (r Ismooth) noteYears(w *worksheet) {
	w.noteEarlyEnd("index", w.Index)
	used := w.Index.Within(lastYears(w.Index, r.Years))
	years := used.Span()
	if used.Len() < w.Index.Len() {
		w.note(fishref.NoteLeftOut, "the index before %d is not used, as only the last %d years are smoothed",
			years.First, r.Years)
	}
	if used.Len() < years.Len() {
		w.note(fishref.NoteLeftOut, "the index has only %d of the years %v, and the smoother takes those",
			used.Len(), years)
	}
}

// yearlyChange returns e to the slope of the log smoothed index. Like PlanBsmooth, it
// passes over a year that is missing or has no logarithm.
func (w *worksheet) yearlyChange(smoothed fishref.Series) (float64, error) {
	const leastYears = 2 // for a slope
	wanted := lastYears(smoothed, slopeYears)
	if smoothed.Len() < leastYears {
		return 0, check.Invalid("the index has only one of the years %v, which gives no slope", wanted)
	}
	if smoothed.Len() < slopeYears {
		w.note(fishref.NoteLeftOut, "the index has only two of the years %v, and the slope is of those", wanted)
	}

	var logs fishref.Series
	var vanished []int
	for i, year := range smoothed.Years {
		if smoothed.Values[i] > 0 {
			appendYear(&logs, year, math.Log(smoothed.Values[i]))
		} else {
			vanished = append(vanished, year)
		}
	}
	if logs.Len() < leastYears {
		// An error here would stop a closed loop at its first collapse.
		w.note(fishref.NoteUninformative,
			"the smoothed index is not above zero in %s, so it has no slope, and no catch is advised",
			format.Years(vanished))
		return 0, nil
	}
	if len(vanished) > 0 {
		w.note(fishref.NoteUninformative,
			"the smoothed index is not above zero in %s, so the slope is of the other two years, and may mislead",
			format.Years(vanished))
	}
	_, slope := stat.LinearRegression(yearsOf(logs), logs.Values, nil, false)
	return math.Exp(slope), nil
}
