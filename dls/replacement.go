package dls

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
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
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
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

// ratios fills in RelativeF and Ratio, and returns their logs in the years that
// have both above zero.
func (r *Replacement) ratios() (x, y []float64) {
	for i, year := range r.Index.Years {
		near := r.Index.Within(fishref.Range{First: year - 1, Last: year + 1}).Values
		catch, hasCatch := r.Catch.At(year)
		relativeF, ratio := 0.0, 0.0
		if mean := stats.Mean(near); hasCatch && len(near) > 1 && mean > 0 {
			relativeF = catch / mean
			r.RelativeF.Years, r.RelativeF.Values = append(r.RelativeF.Years, year), append(r.RelativeF.Values, relativeF)
		}
		if from := i - r.Settings.Window; from >= 0 && r.Index.Years[from] == year-r.Settings.Window && stats.Mean(r.Index.Values[from:i]) > 0 {
			ratio = r.Index.Values[i] / stats.Mean(r.Index.Values[from:i])
			r.Ratio.Years, r.Ratio.Values = append(r.Ratio.Years, year), append(r.Ratio.Values, ratio)
		}
		if relativeF > 0 && ratio > 0 {
			x, y = append(x, math.Log(relativeF)), append(y, math.Log(ratio))
		}
	}
	return x, y
}

// ReplacementRatio finds the ratio of catch to index at which a stock has just
// replaced itself (Rago, in NAFO 2003). That holds the stock wherever it is, so
// it stands for Fmsy only if the stock was near Bmsy.
func ReplacementRatio(ctx context.Context, catch, index fishref.Series, o ReplacementOptions) (Replacement, error) {
	if err := cmp.Or(check.Series("the catch", catch, check.NonNegative), check.Series("the index", index, check.NonNegative),
		check.Count("Window", &o.Window, 5, check.MaxYears), check.Default("Tuning", &o.Tuning, 6, check.Positive),
		check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates)); err != nil {
		return Replacement{}, err
	}
	r := Replacement{Catch: catch.Within(catch.Span()), Index: index.Within(index.Span()), Settings: o}
	r.Notes = noteZeros("index", index)
	x, y := r.ratios()
	if len(x) < 5 {
		return Replacement{}, check.Invalid("%d years have a catch and the %d earlier years of index that the ratio needs; at least 5 must", len(x), o.Window)
	}
	if lost := overlapYears(catch, index, o.Window) - len(x); lost > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "%d years are left out of the regression for a gap or a zero in the catch or the index", lost)
	}
	if catch.Span().Last != index.Span().Last {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "the catch ends in %d and the index in %d, so relative F ends with the earlier", catch.Span().Last, index.Span().Last)
	}
	var varies, converged bool
	if r.Correlation, varies = stats.Correlation(x, y); !varies {
		return Replacement{}, check.Undefined("relative F or the replacement ratio does not vary")
	}
	if r.Intercept, r.Slope, converged = smooth.RobustLine(x, y, o.Tuning); !converged {
		return Replacement{}, check.NotConverged("the robust regression did not converge")
	}
	if err := r.resample(ctx, x, y); err != nil {
		return Replacement{}, err
	}
	r.Threshold = threshold(r.Intercept, r.Slope)
	switch at := math.Log(r.Threshold.Or(0)); {
	case !r.Threshold.IsDefined():
		r.Interval = fishref.Interval{Lower: r.Threshold, Upper: r.Threshold}
		r.Notes = r.Notes.With(fishref.NoteUninformative, "%s", r.Threshold.Reason())
	case at < slices.Min(x) || at > slices.Max(x):
		r.Notes = r.Notes.With(fishref.NoteExtrapolation, "the threshold lies outside the relative F that has been seen")
	}
	if r.PValue > 0.05 {
		r.Notes = r.Notes.With(fishref.NoteUninformative, "the correlation is no stronger than chance would give (p = %.2g)", r.PValue)
	}
	return r, nil
}

func overlapYears(catch, index fishref.Series, window int) int {
	return min(catch.Span().Last, index.Span().Last) - max(catch.Span().First, index.Span().First+window) + 1
}

func threshold(intercept, slope float64) fishref.Value {
	if !(slope < 0) || math.Abs(intercept/slope) > 200 {
		return fishref.Undefined("uninformative: the stock did not grow less when relative F was higher")
	}
	return fishref.Defined(math.Exp(-intercept / slope))
}

func (r *Replacement) resample(ctx context.Context, x, y []float64) error {
	o := &r.Settings
	thresholds, correlations := make([]float64, o.Replicates), make([]float64, o.Replicates)
	err := parallel.Pool{Workers: o.Workers, Progress: o.Progress}.For(ctx, o.Replicates, func(i int) error {
		rng := random.Stream(o.Seed, random.Resample, i)
		a, b, _ := smooth.RobustLine(x, stats.Map(x, func(at float64) float64 {
			j := rng.IntN(len(x))
			return y[j] + r.Slope*(at-x[j])
		}), o.Tuning)
		thresholds[i] = threshold(a, b).Or(0)
		shuffled := func(s fishref.Series) fishref.Series {
			return fishref.Series{Years: s.Years, Values: stats.Map(s.Values, func(float64) float64 { return s.Values[rng.IntN(s.Len())] })}
		}
		null := Replacement{Catch: shuffled(r.Catch), Index: shuffled(r.Index), Settings: *o}
		correlations[i], _ = stats.Correlation(null.ratios())
		return nil
	})
	if err != nil {
		return err
	}
	r.PValue = (1 + float64(o.Replicates)*stats.ShareBelow(correlations, r.Correlation)) / float64(1+o.Replicates)
	// A resample with no threshold could lie on either side, so it counts on both.
	lacking := stats.ShareBelow(thresholds, math.SmallestNonzeroFloat64)
	none := fishref.Undefined("in 5% or more of the resamples there is no threshold")
	if r.Interval = (fishref.Interval{Lower: none, Upper: none}); lacking < 0.05-1/float64(o.Replicates) {
		r.Interval = fishref.Interval{Lower: fishref.Defined(stats.Quantile(thresholds, 0.05)), Upper: fishref.Defined(stats.Quantile(thresholds, 0.95+lacking))}
	}
	return nil
}
