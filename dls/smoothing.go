package dls

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/smooth"
	"github.com/fishref/fishref/internal/numerics/stats"
)

func needYears(s fishref.Series, least int) error {
	if s.Len() < least {
		return check.Invalid("the series has %d years; at least %d are needed", s.Len(), least)
	}
	return check.Series("the series", s, check.Finite)
}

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
	if err := cmp.Or(check.Count("Years", &o.Years, 3, check.MaxYears), needYears(s, o.Years)); err != nil {
		return fishref.Series{}, err
	}
	ahead := o.Years / 2
	if o.Trailing {
		ahead = 0
	} else if o.Years%2 == 0 {
		return fishref.Series{}, check.Invalid("a centred window of %d years has no middle year", o.Years)
	}
	var out fishref.Series
	for end := o.Years; end <= s.Len(); end++ {
		if s.Years[end-1]-s.Years[end-o.Years] == o.Years-1 {
			out.Years, out.Values = append(out.Years, s.Years[end-1]-ahead), append(out.Values, stats.Mean(s.Values[end-o.Years:end]))
		}
	}
	return out, nil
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
	iterations := *cmp.Or(o.Iterations, new(3))
	if err := cmp.Or(needYears(s, 3), check.Default("Span", &o.Span, 2.0/3, check.Fraction), check.Between("Iterations", iterations, 0, 100)); err != nil {
		return fishref.Series{}, err
	}
	return fishref.Series{Years: slices.Clone(s.Years), Values: smooth.LOWESS(yearsOf(s), s.Values, o.Span, iterations)}, nil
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
	n := float64(s.Len())
	if err := cmp.Or(needYears(s, 4), check.Size("the number of years", s.Len(), 4, 1000), check.Series("CV", o.CV, check.NonNegative), check.NonNegative("MinCV", o.MinCV)); err != nil {
		return fishref.Series{}, err
	}
	if o.DF = cmp.Or(o.DF, max(n/3, 2.1)); !(o.DF > 2 && o.DF < n) {
		return fishref.Series{}, check.Invalid("DF is %g; it must be above 2 and below the %d years", o.DF, s.Len())
	}
	weights := slices.Repeat([]float64{1}, s.Len())
	for i := 0; i < s.Len() && o.CV.Len() > 0; i++ {
		cv, ok := o.CV.At(s.Years[i])
		if cv = max(cv, o.MinCV); !ok || cv < 1e-4 || cv > 100 {
			return fishref.Series{}, check.Invalid("the CV in %d is missing, or not from 0.0001 to 100", s.Years[i])
		}
		weights[i] = 1 / (cv * cv)
	}
	fitted, ok := smooth.Spline(yearsOf(s), s.Values, weights, o.DF)
	if !ok {
		return fishref.Series{}, check.NotConverged("the spline's equations could not be solved")
	}
	return fishref.Series{Years: slices.Clone(s.Years), Values: fitted}, nil
}
