package dls

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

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

// The settings that ICES (2013) tested.
const (
	defaultStep  = 0.15
	defaultLevel = 0.99
)

// resolve checks the settings, and fills in the defaults.
func (r *TrendRule) resolve() error {
	return cmp.Or(
		check.Default("Step", &r.Step, defaultStep, check.Fraction),
		check.Default("Level", &r.Level, defaultLevel, check.Probability),
		check.Between("Window", r.Window, 0, check.MaxYears),
		check.Default("Lref", &r.Lref, 0, check.Positive),
	)
}

func (r TrendRule) name() string {
	usesLength := r.Lref != 0
	switch {
	case r.Interval && usesLength:
		return "HCR4"
	case r.Interval:
		return "HCR3"
	case usesLength:
		return "HCR2"
	default:
		return "HCR1"
	}
}

// Apply implements [Rule].
func (r TrendRule) Apply(h History) (Advice, error) {
	intervalGiven := r.Step != 0 || r.Level != 0 || r.Window != 0
	if err := r.resolve(); err != nil {
		return Advice{}, err
	}
	w, err := newWorksheet(r.name(), h)
	if err != nil {
		return Advice{}, err
	}
	if intervalGiven && !r.Interval {
		w.noteUnused("Step, Level or Window", "Interval is not set")
	}
	if h.LastAdvice.IsDefined() {
		w.noteUnused("the last advice", "the rule starts from the catch")
	}

	catch, err := w.latest("catch", h.Catch)
	if err != nil {
		return Advice{}, err
	}
	w.timesCatch(catch, "the last catch")

	// The signal from the index.
	if r.Interval {
		err = r.timesDelta(w)
	} else {
		_, err = w.timesTrend(recentYears, earlierYears)
	}
	if err != nil {
		return Advice{}, err
	}

	// The signal from mean length.
	if r.Lref > 0 {
		if err := w.timesLengthRatio(r.Lref); err != nil {
			return Advice{}, err
		}
	}
	return w.result()
}

// timesDelta multiplies by the signal of HCR3 and HCR4.
func (r TrendRule) timesDelta(w *worksheet) error {
	const leastYears = 3
	w.noteEarlyEnd("index", w.Index)
	index := w.Index.Values
	if r.Window > 0 {
		window, err := w.valuesIn("index", w.Index, lastYears(w.Index, r.Window))
		if err != nil {
			return err
		}
		index = window
	}
	if len(index) < leastYears {
		return check.Invalid("the interval needs %d years of the index, and there are %d", leastYears, len(index))
	}
	w.times("delta", r.delta(index), "where the last index lies against the interval of its mean")
	return nil
}

// delta is 1 unless the last index lies outside the confidence interval of the mean
// (ICES 2013, equations 3.2.4 and 3.2.5).
func (r TrendRule) delta(index []float64) float64 {
	// The mean of a constant index can differ from it in the last bits.
	const rounding = 1e-12

	mean, sd := stat.MeanStdDev(index, nil)
	z := math.Abs(stats.NormalQuantile(r.Level))
	halfWidth := z * sd / math.Sqrt(float64(len(index)))
	departure := index[len(index)-1] - mean
	if math.Abs(departure) > halfWidth+rounding*mean {
		return 1 + math.Copysign(r.Step, departure)
	}
	return 1
}
