package dls

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// IndexRule is the x-over-y rule of ICES category 3 (ICES 2012): the last advice
// times the trend in the index. The change limit comes first and then the buffer,
// so by default advice can fall to 0.64 of the last.
type IndexRule struct {
	// Recent and Earlier are the two spans of years: 2 and 3 by default.
	Recent, Earlier int
	// ChangeLimit is a fraction: 0.2 by default. NoLimit turns it off.
	ChangeLimit float64
	NoLimit     bool
	// Buffer takes off 20%, unless the trend is above BufferWaived, if that is set.
	Buffer       bool
	BufferWaived float64
	// FromCatch starts from the mean catch of the last three years, even where
	// there is earlier advice.
	FromCatch bool
}

// Apply implements [Rule].
func (r IndexRule) Apply(h History) (Advice, error) {
	limitGiven := r.ChangeLimit != 0
	w := newWorksheet("index", h, check.Count("Recent", &r.Recent, 2, check.MaxYears), check.Count("Earlier", &r.Earlier, 3, check.MaxYears),
		check.Default("ChangeLimit", &r.ChangeLimit, 0.2, check.Positive), check.NonNegative("BufferWaived", r.BufferWaived))
	w.unused(limitGiven && r.NoLimit, "ChangeLimit", "NoLimit is set")
	w.unused(r.BufferWaived != 0 && !r.Buffer, "BufferWaived", "there is no Buffer")
	w.unused(r.FromCatch && h.LastAdvice.IsDefined(), "the last advice", "the rule starts from the catch")
	var base float64
	if r.FromCatch {
		base = w.times("C", w.mean("catch", h.Catch, 3, 0), "the mean catch of the last three years")
	} else {
		base = w.times("A", w.lastAdvice(), "the last advice")
	}
	trend := w.trend(r.Recent, r.Earlier)
	if !r.NoLimit {
		w.limit(base, r.ChangeLimit, r.ChangeLimit)
	}
	if r.Buffer && (r.BufferWaived == 0 || !edge.Above(trend, r.BufferWaived)) {
		w.advice.Catch *= 0.8
		w.advice.Notes = w.advice.Notes.With(fishref.NoteCapped, "the precautionary buffer takes off 20%%")
	}
	return w.done()
}

// TrendRule is HCR1 to HCR4 of ICES (2013): the last catch times a signal from
// the index, and perhaps one from mean length. The zero TrendRule is HCR1, the
// two-over-three ratio with no limit. HCR2 adds Lref; HCR3 sets Interval; HCR4
// does both.
type TrendRule struct {
	// Interval replaces the ratio by 1 - Step, 1 or 1 + Step, as the last index is
	// below, in or above the interval mean ± z(Level) x sd / sqrt(n). Step is 0.15
	// by default, and Level 0.99.
	Interval    bool
	Step, Level float64
	// Window limits that interval to so many of the latest years. By default it
	// takes the whole series.
	Window int
	// Lref, if set, multiplies by the last mean length over it. See [Lref].
	Lref float64
}

// Apply implements [Rule].
func (r TrendRule) Apply(h History) (Advice, error) {
	name := map[[2]bool]string{{false, false}: "HCR1", {false, true}: "HCR2", {true, false}: "HCR3", {true, true}: "HCR4"}[[2]bool{r.Interval, r.Lref != 0}]
	intervalGiven := r.Step != 0 || r.Level != 0 || r.Window != 0
	w := newWorksheet(name, h, check.Default("Step", &r.Step, 0.15, check.Fraction), check.Default("Level", &r.Level, 0.99, check.Probability),
		check.Between("Window", r.Window, 0, check.MaxYears), check.Default("Lref", &r.Lref, 0, check.Positive))
	w.unused(intervalGiven && !r.Interval, "Step, Level or Window", "Interval is not set")
	w.unused(h.LastAdvice.IsDefined(), "the last advice", "the rule starts from the catch")
	w.times("C", w.mean("catch", h.Catch, 1, 0), "the last catch")
	if r.Interval && w.err == nil {
		w.times("delta", r.signal(w), "where the last index lies against the interval of its mean")
	} else {
		w.trend(2, 3)
	}
	if r.Lref > 0 {
		w.lengthRatio(r.Lref)
	}
	return w.done()
}

func (r TrendRule) signal(w *worksheet) float64 {
	values, last := w.Index.Values, w.Index.Span().Last
	w.review("index", w.Index)
	if r.Window > 0 {
		w.mean("index", w.Index, r.Window, 0) // notes any gap
		values = w.Index.Within(fishref.Range{First: last - r.Window + 1, Last: last}).Values
	}
	if len(values) < 3 {
		w.fail(check.Invalid("the interval needs 3 years of the index, and there are %d", len(values)))
	}
	mean, sd := stat.MeanStdDev(values, nil)
	if gap := values[len(values)-1] - mean; math.Abs(gap) > math.Abs(stats.NormalQuantile(r.Level))*sd/math.Sqrt(float64(len(values)))+1e-12*mean {
		return 1 + math.Copysign(r.Step, gap)
	}
	return 1
}

// FproxyRule advises min(1, U / Trigger) x Target x U, where U predicts next
// year's index and Target is a ratio of catch to index (ICES 2013).
type FproxyRule struct {
	// Target is given, or else is the mean of catch over index in TargetYears.
	Target      float64
	TargetYears fishref.Range
	// Trigger may be zero, for none.
	Trigger float64
	// Years is how many of the latest are averaged for U: 1 by default.
	Years int
}

// Freeze implements [Freezer].
func (r FproxyRule) Freeze(h History) (Rule, error) {
	r, err := r.frozen(h)
	r.TargetYears = fishref.Range{} // they have served
	return proven(r, h, err)
}

func (r FproxyRule) frozen(h History) (_ FproxyRule, err error) {
	if r.Target != 0 {
		return r, check.Positive("Target", r.Target)
	}
	if r.TargetYears.IsZero() {
		return r, check.Invalid("the Fproxy rule needs a Target or TargetYears")
	}
	r.Target, err = meanHarvestRate(h, "in "+r.TargetYears.String(), r.TargetYears.Contains)
	return r, err
}

// harvestRates returns catch over index in the reference years that count.
func harvestRates(h History, counts func(year int) bool) (rates []float64) {
	catch := h.reference(h.Catch)
	for i, year := range catch.Years[:catch.Len()] {
		if index, _ := h.Index.At(year); index > 0 && counts(year) {
			rates = append(rates, catch.Values[i]/index)
		}
	}
	return rates
}

func meanHarvestRate(h History, which string, counts func(year int) bool) (float64, error) {
	if err := h.validate(); err != nil {
		return 0, err
	}
	rates := harvestRates(h, counts)
	if len(rates) == 0 {
		return 0, check.Undefined("no year %s has both a catch and an index, so there is no target harvest rate", which)
	}
	return stats.Mean(rates), nil
}

// Apply implements [Rule].
func (r FproxyRule) Apply(h History) (Advice, error) {
	targetGiven := r.Target != 0
	r, err := r.frozen(h)
	err = cmp.Or(err, check.NonNegative("Trigger", r.Trigger), check.Count("Years", &r.Years, 1, check.MaxYears))
	w := newWorksheet("Fproxy", h, err)
	w.unused(targetGiven && !r.TargetYears.IsZero(), "TargetYears", "the Target is given")
	w.unused(h.LastAdvice.IsDefined(), "the last advice", "the rule starts from the index")
	if known := len(harvestRates(h, r.TargetYears.Contains)); !targetGiven && known < r.TargetYears.Len() {
		w.note(fishref.NoteLeftOut, "only %d of the target years %v have both a catch and an index", known, r.TargetYears)
	}
	index := w.times("U", w.mean("index", h.Index, r.Years, 0), "the predicted index")
	w.times("Fproxy", r.Target, "the target ratio of catch to index")
	w.safeguard(index, r.Trigger)
	return w.done()
}

func (w *worksheet) safeguard(index, trigger float64) float64 {
	b := 1.0
	if edge.Below(index, trigger) {
		b = index / trigger
	}
	return w.times("b", b, "the index over its trigger, at most 1")
}
