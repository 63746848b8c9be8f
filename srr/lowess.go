package srr

import (
	"cmp"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/smooth"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// LOWESSModel smooths log recruitment on SSB by locally weighted regression,
// with no robustness passes, and gives a [Tabulated] curve. It is the customary
// smoother for Gloss (Cook 1998).
type LOWESSModel struct {
	// Span is the share of the pairs in each window: 1 by default.
	Span float64 `json:"span"`
}

// Fit implements [Model].
func (m LOWESSModel) Fit(d Data) (Fit[Curve], error) {
	// The usual approximation to the degrees of freedom is this over the span
	// (Cleveland and Grosse 1991).
	const dfAtFullSpan = 2.4

	if err := cmp.Or(
		d.Validate(),
		check.Default("Span", &m.Span, 1, check.Fraction),
	); err != nil {
		return Fit[Curve]{}, err
	}
	sorted := newSample(d).data()
	smoothed := smooth.LOWESS(sorted.SSB, stats.Logs(sorted.Recruits), m.Span, 0)
	curve := Tabulated{SSB: sorted.SSB, Recruits: stats.Map(smoothed, math.Exp)}
	df := min(dfAtFullSpan/m.Span, float64(d.Len()))
	return asCurveFit(Evaluate(d, "lowess", curve, df))
}
