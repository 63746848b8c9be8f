package ices

import (
	"context"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/refpoints"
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
	patterns := []string{"rare, very large year classes", "recruitment impaired at low SSB", "recruitment impaired, with no plateau",
		"recruitment rises as SSB falls", "no sign of impaired recruitment", "narrow range of SSB"}
	if t < Spasmodic || t > NarrowRange {
		return fmt.Sprintf("type %d", int(t))
	}
	return fmt.Sprintf("type %d (%s)", int(t), patterns[t-1])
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
	largest := slices.Index(d.Recruits, slices.Max(d.Recruits))
	r, _ := stats.Correlation(stats.Logs(d.SSB), stats.Logs(d.Recruits))
	e := Evidence{
		SSBRange: slices.Max(d.SSB) / slices.Min(d.SSB), LargestClass: d.Recruits[largest] / stats.Median(d.Recruits),
		Correlation: srr.Test{Statistic: r, PValue: stats.CorrelationP(r, d.Len()-2)}, ChangePointP: anova.PValue, HockeyStick: fit,
		PairsAbove: len(slices.DeleteFunc(slices.Clone(d.SSB), func(s float64) bool { return s <= fit.Curve.Breakpoint })),
	}
	changePoint := fmt.Sprintf("the change point at %s has p = %.2g", format.Number(fit.Curve.Breakpoint), e.ChangePointP)
	switch {
	case !edge.Above(e.SSBRange, 2):
		e.Suggested, e.Reason = NarrowRange, fmt.Sprintf("SSB spans only a factor of %.2f", e.SSBRange)
	case !edge.Below(e.LargestClass, 8) && d.Recruits[largest] >= 5*fit.Curve.Recruitment(d.SSB[largest]):
		e.Suggested, e.Reason = Spasmodic, fmt.Sprintf("the %d year class is %.1f times the median", d.Year(largest), e.LargestClass)
	case e.ChangePointP < 0.05:
		if e.Suggested = Impaired; e.PairsAbove < 3 {
			e.Suggested = NoPlateau
		}
		e.Reason = fmt.Sprintf("%s, with %d of %d pairs beyond it", changePoint, e.PairsAbove, d.Len())
	case r < 0 && e.Correlation.PValue < 0.05:
		e.Suggested, e.Reason = Inverse, fmt.Sprintf("recruitment and SSB have a correlation of %.2f, with p = %.2g", r, e.Correlation.PValue)
	default:
		e.Suggested, e.Reason = Unimpaired, fmt.Sprintf("SSB spans a factor of %.1f, and %s", e.SSBRange, changePoint)
	}
	return e, nil
}

// Candidates are the values that could be Blim.
type Candidates struct {
	Breakpoint Point `json:"breakpoint"`
	Bloss      Point `json:"bloss"`
	Empirical  Point `json:"empirical"`
	Spasmodic  Point `json:"spasmodic"`
	HighestSSB Point `json:"highest_ssb"`
}

func candidates(d srr.Data, ssb fishref.Series, breakpoint float64) Candidates {
	lowest := ssb.Years[slices.Index(ssb.Values, slices.Min(ssb.Values))]
	return Candidates{
		point(fishref.Defined(breakpoint), "the hockey stick's breakpoint"),
		point(fishref.ValueOf(refpoints.Bloss(ssb.Values)), "Bloss, the lowest SSB (%d)", lowest),
		point(fishref.ValueOf(refpoints.EmpiricalBlim(d)), "the mean of the three lowest SSBs with above-median recruitment"),
		point(fishref.ValueOf(refpoints.SpasmodicBlim(d, 0.95)), "the lowest SSB that gave a year class at or above the 95th percentile"),
		point(fishref.Defined(slices.Max(d.SSB)), "the highest SSB of the pairs"),
	}
}
