package ices

import (
	"context"
	"fmt"
	"slices"

	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// A StockType is ICES's class of a stock-recruit pattern, which says how to set
// Blim. It is the assessor's judgement; the zero type asks for a suggestion.
type StockType int

// The six types.
const (
	// Spasmodic stocks have rare, very large year classes. Blim is the lowest SSB
	// that gave one.
	Spasmodic StockType = iota + 1
	// Impaired stocks show reduced recruitment at low SSB, and a plateau. Blim is
	// the hockey stick's breakpoint.
	Impaired
	// NoPlateau stocks show recruitment rising with SSB throughout. Blim is taken
	// as the highest SSB of the pairs.
	NoPlateau
	// Inverse stocks show recruitment rising as SSB falls. Bpa is Bloss.
	Inverse
	// Unimpaired stocks show no sign of reduced recruitment. Blim is Bloss.
	Unimpaired
	// NarrowRange stocks have SSB within about a factor of two. Bpa is Bloss.
	NarrowRange
)

// String returns the type's number and pattern.
func (t StockType) String() string {
	var pattern string
	switch t {
	case Spasmodic:
		pattern = "rare, very large year classes"
	case Impaired:
		pattern = "recruitment impaired at low SSB"
	case NoPlateau:
		pattern = "recruitment impaired, with no plateau"
	case Inverse:
		pattern = "recruitment rises as SSB falls"
	case Unimpaired:
		pattern = "no sign of impaired recruitment"
	case NarrowRange:
		pattern = "narrow range of SSB"
	default:
		return fmt.Sprintf("type %d", int(t))
	}
	return fmt.Sprintf("type %d (%s)", int(t), pattern)
}

// Evidence is what a suggested stock type rests on.
type Evidence struct {
	Suggested StockType `json:"suggested"`
	Reason    string    `json:"reason"`
	// SSBRange is highest over lowest SSB, and LargestClass the largest
	// recruitment over the median.
	SSBRange     float64 `json:"ssb_range"`
	LargestClass float64 `json:"largest_class"`
	// Correlation is between the logs of recruitment and SSB.
	Correlation srr.Test `json:"correlation"`
	// ChangePointP is the p-value of [srr.FTest], and PairsAbove counts the pairs
	// beyond the breakpoint.
	ChangePointP float64                  `json:"change_point_p"`
	PairsAbove   int                      `json:"pairs_above"`
	HockeyStick  srr.Fit[srr.HockeyStick] `json:"hockey_stick"`
}

// significance is the p-value at which a change point or a correlation counts.
const significance = 0.05

// The other thresholds of [SuggestType].
const (
	narrowSSBRange    = 2 // highest over lowest SSB
	spasmodicToMedian = 8 // the largest year class over the median
	spasmodicToCurve  = 5 // the same over the curve, so that high SSB does not explain it
	leastPlateauPairs = 3 // pairs beyond the breakpoint
)

// SuggestType takes the first of these that holds. The thresholds are this
// library's own, so look at the plot.
//
//   - Type 6: SSB spans a factor of 2 or less.
//   - Type 1: the largest year class is 8 times the median or more, and 5 times
//     what the hockey stick predicts.
//   - Type 3: the change point is significant at 5%, with under 3 pairs beyond it.
//   - Type 2: the change point is significant.
//   - Type 4: recruitment and SSB are negatively correlated at 5%.
//   - Type 5: otherwise.
//
// The test has a fixed seed, so that the suggestion depends on the data alone.
func SuggestType(ctx context.Context, d srr.Data) (Evidence, error) {
	fit, err := srr.FitHockeyStick(d)
	if err != nil {
		return Evidence{}, err
	}
	anova, err := srr.FTest(ctx, d, srr.FTestOptions{Workers: 1})
	if err != nil {
		return Evidence{}, err
	}
	pairsAbove := 0
	for _, ssb := range d.SSB {
		if ssb > fit.Curve.Breakpoint {
			pairsAbove++
		}
	}
	e := measureSpread(d)
	e.ChangePointP = anova.PValue
	e.PairsAbove = pairsAbove
	e.HockeyStick = fit
	e.Suggested, e.Reason = classify(d, e)
	return e, nil
}

// measureSpread fills in the evidence that needs no fit.
func measureSpread(d srr.Data) Evidence {
	correlation, _ := stats.Correlation(stats.Logs(d.SSB), stats.Logs(d.Recruits))
	return Evidence{
		SSBRange:     slices.Max(d.SSB) / slices.Min(d.SSB),
		LargestClass: slices.Max(d.Recruits) / stats.Median(d.Recruits),
		Correlation:  srr.Test{Statistic: correlation, PValue: stats.CorrelationP(correlation, d.Len()-2)},
	}
}

func (e Evidence) isNarrow() bool { return !edge.Above(e.SSBRange, narrowSSBRange) }

func (e Evidence) isInverse() bool {
	return e.Correlation.Statistic < 0 && e.Correlation.PValue < significance
}

// classify applies the rules of [SuggestType] to the measurements in e.
func classify(d srr.Data, e Evidence) (suggested StockType, reason string) {
	curve := e.HockeyStick.Curve
	largest := slices.Index(d.Recruits, slices.Max(d.Recruits))
	farAboveMedian := !edge.Below(e.LargestClass, spasmodicToMedian)
	farAboveCurve := d.Recruits[largest] >= spasmodicToCurve*curve.Recruitment(d.SSB[largest])
	changePoint := fmt.Sprintf("the change point at %s has p = %.2g", format.Number(curve.Breakpoint), e.ChangePointP)

	switch {
	case e.isNarrow():
		return NarrowRange, fmt.Sprintf("SSB spans only a factor of %.2f", e.SSBRange)
	case farAboveMedian && farAboveCurve:
		return Spasmodic, fmt.Sprintf("the %d year class is %.1f times the median", d.Year(largest), e.LargestClass)
	case e.ChangePointP < significance:
		reason = fmt.Sprintf("%s, with %d of %d pairs beyond it", changePoint, e.PairsAbove, d.Len())
		if e.PairsAbove < leastPlateauPairs {
			return NoPlateau, reason
		}
		return Impaired, reason
	case e.isInverse():
		return Inverse, fmt.Sprintf("recruitment and SSB have a correlation of %.2f, with p = %.2g",
			e.Correlation.Statistic, e.Correlation.PValue)
	}
	return Unimpaired, fmt.Sprintf("SSB spans a factor of %.1f, and %s", e.SSBRange, changePoint)
}
