package dls

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/smooth"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// ReplacementOptions are the settings of [ReplacementRatio].
type ReplacementOptions struct {
	// Window is the years of index that the ratio looks back over: 5 by default.
	Window int `json:"window"`
	// Tuning is where the bisquare weight reaches zero, in median absolute
	// residuals: 6 by default. R's MASS::rlm uses 4.685 / 0.6745.
	Tuning float64 `json:"tuning"`
	// Replicates is the number of resamples and of randomisations: 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

func (o *ReplacementOptions) resolve() error {
	const (
		defaultWindow     = 5
		defaultTuning     = 6
		defaultReplicates = 1000
	)
	return cmp.Or(
		check.Count("Window", &o.Window, defaultWindow, check.MaxYears),
		check.Default("Tuning", &o.Tuning, defaultTuning, check.Positive),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	)
}

// Replacement is the result of [ReplacementRatio].
type Replacement struct {
	Catch fishref.Series `json:"catch"`
	Index fishref.Series `json:"index"`
	// RelativeF is catch over the centred three-year mean of the index, which at
	// the ends and beside a gap is of two years.
	RelativeF fishref.Series `json:"relative_f"`
	// Ratio is the index over its mean in the Window years before, where none of
	// those is missing.
	Ratio fishref.Series `json:"ratio"`
	// log Ratio = Intercept + Slope x log RelativeF.
	Intercept float64 `json:"intercept"`
	Slope     float64 `json:"slope"`
	// Threshold is the relative F at which the ratio is 1. It is undefined unless
	// the slope is negative.
	Threshold fishref.Value `json:"threshold"`
	// Interval is its 90% interval from resampling the residuals.
	Interval fishref.Interval `json:"interval"`
	// Correlation is between the two logs. PValue is the share of random series
	// with one as low, since the shared index makes it negative even by chance.
	Correlation float64            `json:"correlation"`
	PValue      float64            `json:"p_value"`
	Settings    ReplacementOptions `json:"settings"`
	Notes       fishref.Notes      `json:"notes"`
}

const (
	// leastRegressionYears is the fewest points to which the line is fitted.
	leastRegressionYears = 5
	// significanceLevel is the customary p-value above which a correlation may be chance.
	significanceLevel = 0.05
)

// ReplacementRatio finds the ratio of catch to index at which a stock has just
// replaced itself (Rago, in NAFO 2003). That holds the stock wherever it is, so
// it stands for Fmsy only if the stock was near Bmsy.
func ReplacementRatio(ctx context.Context, catch, index fishref.Series, o ReplacementOptions) (Replacement, error) {
	if err := cmp.Or(
		check.Series("the catch", catch, check.NonNegative),
		check.Series("the index", index, check.NonNegative),
		o.resolve(),
	); err != nil {
		return Replacement{}, err
	}

	// The two ratios, and their logs in the years that have both.
	r := Replacement{
		Catch:     catch.Clone(),
		Index:     index.Clone(),
		RelativeF: relativeF(catch, index),
		Ratio:     replacementRatios(index, o.Window),
		Settings:  o,
		Notes:     noteZeros("index", index),
	}
	logF, logRatio := pairedLogs(r.RelativeF, r.Ratio)
	if len(logF) < leastRegressionYears {
		return Replacement{}, check.Invalid(
			"%d years have a catch and the %d earlier years of index that the ratio needs; at least %d must",
			len(logF), o.Window, leastRegressionYears)
	}
	r.noteYearsLeftOut(len(logF))

	// The robust regression of one log on the other, and where it crosses zero.
	correlation, varies := stats.Correlation(logF, logRatio)
	if !varies {
		return Replacement{}, check.Undefined("relative F or the replacement ratio does not vary")
	}
	intercept, slope, converged := smooth.RobustLine(logF, logRatio, o.Tuning)
	if !converged {
		return Replacement{}, check.NotConverged("the robust regression did not converge")
	}
	r.Correlation = correlation
	r.Intercept = intercept
	r.Slope = slope
	r.Threshold = replacementThreshold(intercept, slope)

	// How far that can be trusted.
	if err := r.resample(ctx, logF, logRatio); err != nil {
		return Replacement{}, err
	}
	r.noteDoubts(logF)
	return r, nil
}

// relativeF returns catch over the centred three-year mean of the index, in the years
// that have the index and at least one of its neighbours.
func relativeF(catch, index fishref.Series) fishref.Series {
	var f fishref.Series
	for _, year := range index.Years {
		taken, known := catch.At(year)
		near := index.Within(fishref.Range{First: year - 1, Last: year + 1}).Values
		if !known || len(near) < 2 {
			continue
		}
		if mean := stats.Mean(near); mean > 0 {
			appendYear(&f, year, taken/mean)
		}
	}
	return f
}

// replacementRatios returns the index over its mean in the window of years before,
// where that has no gap.
func replacementRatios(index fishref.Series, window int) fishref.Series {
	var ratios fishref.Series
	for i, year := range index.Years {
		first := i - window
		if first < 0 || index.Years[first] != year-window {
			continue
		}
		if mean := stats.Mean(index.Values[first:i]); mean > 0 {
			appendYear(&ratios, year, index.Values[i]/mean)
		}
	}
	return ratios
}

// pairedLogs returns the logs of relative F and the replacement ratio, in the years
// that have both above zero.
func pairedLogs(f, ratios fishref.Series) (logF, logRatio []float64) {
	for i, year := range f.Years {
		ratio, known := ratios.At(year)
		if known && ratio > 0 && f.Values[i] > 0 {
			logF = append(logF, math.Log(f.Values[i]))
			logRatio = append(logRatio, math.Log(ratio))
		}
	}
	return logF, logRatio
}

// replacementThreshold returns the relative F at which the line gives a ratio of 1.
func replacementThreshold(intercept, slope float64) fishref.Value {
	// A line that crosses zero farther off than this is as good as flat.
	const farthestLogF = 200

	logF := -intercept / slope
	if !(slope < 0) || math.Abs(logF) > farthestLogF {
		return fishref.Undefined("uninformative: the stock did not grow less when relative F was higher")
	}
	return fishref.Defined(math.Exp(logF))
}

// noteYearsLeftOut compares the number of years in the regression with the number
// that unbroken series would give.
func (r *Replacement) noteYearsLeftOut(used int) {
	catch := r.Catch.Span()
	index := r.Index.Span()
	first := max(catch.First, index.First+r.Settings.Window)
	last := min(catch.Last, index.Last)
	if lost := last - first + 1 - used; lost > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut,
			"%d years are left out of the regression for a gap or a zero in the catch or the index", lost)
	}
	if catch.Last != index.Last {
		r.Notes = r.Notes.With(fishref.NoteLeftOut,
			"the catch ends in %d and the index in %d, so relative F ends with the earlier", catch.Last, index.Last)
	}
}

// noteDoubts notes a threshold that is lacking or beyond the data, and a weak correlation.
func (r *Replacement) noteDoubts(logF []float64) {
	threshold, defined := r.Threshold.Get()
	switch {
	case !defined:
		r.Notes = r.Notes.With(fishref.NoteUninformative, "%s", r.Threshold.Reason())
	case math.Log(threshold) < slices.Min(logF), math.Log(threshold) > slices.Max(logF):
		r.Notes = r.Notes.With(fishref.NoteExtrapolation,
			"the threshold lies outside the relative F that has been seen")
	}
	if r.PValue > significanceLevel {
		r.Notes = r.Notes.With(fishref.NoteUninformative,
			"the correlation is no stronger than chance would give (p = %.2g)", r.PValue)
	}
}
