package dls

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/smooth"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// yearsOf returns the years as the x of a smoother.
func yearsOf(s fishref.Series) []float64 {
	return stats.Map(s.Years, func(y int) float64 { return float64(y) })
}

// RunningMeanOptions are the settings of [RunningMean].
type RunningMeanOptions struct {
	// Years is the width of the window: 3 by default.
	Years int `json:"years"`
	// Trailing ends the window in its own year. By default it is centred, and
	// must be odd.
	Trailing bool `json:"trailing"`
}

// RunningMean returns the mean over a window of calendar years, for each year
// whose window has no gap.
func RunningMean(s fishref.Series, o RunningMeanOptions) (fishref.Series, error) {
	const defaultYears = 3
	if err := check.Count("Years", &o.Years, defaultYears, check.MaxYears); err != nil {
		return fishref.Series{}, err
	}
	if err := needYears(s, o.Years); err != nil {
		return fishref.Series{}, err
	}
	if !o.Trailing && o.Years%2 == 0 {
		return fishref.Series{}, check.Invalid("a centred window of %d years has no middle year", o.Years)
	}

	ahead := o.Years / 2 // how far a window runs past its own year
	if o.Trailing {
		ahead = 0
	}
	var means fishref.Series
	for last := o.Years - 1; last < s.Len(); last++ {
		first := last - o.Years + 1
		hasGap := s.Years[last]-s.Years[first] != last-first
		if !hasGap {
			appendYear(&means, s.Years[last]-ahead, stats.Mean(s.Values[first:last+1]))
		}
	}
	return means, nil
}

// LOWESSOptions are the settings of [LOWESS]. The defaults are R's.
type LOWESSOptions struct {
	// Span is the share of the years in each window: 2/3 by default.
	Span float64 `json:"span"`
	// Iterations is the number of robustness passes: 3 by default.
	Iterations *int `json:"iterations"`
}

// LOWESS smooths a series by robust locally weighted regression (Cleveland 1979).
func LOWESS(s fishref.Series, o LOWESSOptions) (fishref.Series, error) {
	const (
		defaultSpan       = 2.0 / 3
		defaultIterations = 3
		mostIterations    = 100
		leastYears        = 3 // a line passes through any two
	)
	iterations := defaultIterations
	if o.Iterations != nil {
		iterations = *o.Iterations
	}
	if err := cmp.Or(
		needYears(s, leastYears),
		check.Default("Span", &o.Span, defaultSpan, check.Fraction),
		check.Between("Iterations", iterations, 0, mostIterations),
	); err != nil {
		return fishref.Series{}, err
	}
	fitted := smooth.LOWESS(yearsOf(s), s.Values, o.Span, iterations)
	return fishref.Series{Years: slices.Clone(s.Years), Values: fitted}, nil
}

// SplineOptions are the settings of [SmoothingSpline].
type SplineOptions struct {
	// DF is the degrees of freedom: by default a third of the years (ICES 2013).
	DF float64 `json:"df"`
	// CV, if given, weights each year by 1 / CV². MinCV is a floor under it, since
	// a low CV may only mean that no large haul was made.
	CV    fishref.Series `json:"cv"`
	MinCV float64        `json:"min_cv"`
}

// SmoothingSpline returns the natural cubic smoothing spline of up to 1000 years.
func SmoothingSpline(s fishref.Series, o SplineOptions) (fishref.Series, error) {
	const (
		leastYears = 4
		mostYears  = 1000 // the work grows as their cube
	)
	if err := cmp.Or(
		needYears(s, leastYears),
		check.Size("the number of years", s.Len(), leastYears, mostYears),
		check.Series("CV", o.CV, check.NonNegative),
		check.NonNegative("MinCV", o.MinCV),
	); err != nil {
		return fishref.Series{}, err
	}
	df, err := o.degreesOfFreedom(s.Len())
	if err != nil {
		return fishref.Series{}, err
	}
	weights, err := o.weights(s.Years)
	if err != nil {
		return fishref.Series{}, err
	}
	fitted, ok := smooth.Spline(yearsOf(s), s.Values, weights, df)
	if !ok {
		return fishref.Series{}, check.NotConverged("the spline's equations could not be solved")
	}
	return fishref.Series{Years: slices.Clone(s.Years), Values: fitted}, nil
}

// degreesOfFreedom returns DF or its default. It lies between that of a straight
// line and that of a curve through every year.
func (o SplineOptions) degreesOfFreedom(years int) (float64, error) {
	const (
		straightLine   = 2
		nearlyStraight = 2.1 // the default for a short series
		yearsPerDF     = 3
	)
	n := float64(years)
	df := o.DF
	if df == 0 {
		df = max(n/yearsPerDF, nearlyStraight)
	}
	if !(df > straightLine && df < n) {
		return 0, check.Invalid("DF is %g; it must be above %d and below the %d years", df, straightLine, years)
	}
	return df, nil
}

// weights returns 1 / CV² for each year, or 1 if there is no CV.
func (o SplineOptions) weights(years []int) ([]float64, error) {
	// These keep the weights within a factor of 1e12 of each other.
	const (
		lowestCV  = 1e-4
		highestCV = 100.0
	)
	weights := slices.Repeat([]float64{1}, len(years))
	if o.CV.Len() == 0 {
		return weights, nil
	}
	for i, year := range years {
		cv, known := o.CV.At(year)
		cv = max(cv, o.MinCV)
		if !known || cv < lowestCV || cv > highestCV {
			return nil, check.Invalid("the CV in %d is missing, or not from %g to %g", year, lowestCV, highestCV)
		}
		weights[i] = 1 / (cv * cv)
	}
	return weights, nil
}
