package srr

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/numerics/solve"
)

// otherSticks returns the estimates at the other peaks of a hockey stick's likelihood, as
// [FitHockeyStick] finds them. There are none unless one breakpoint was estimated.
func (e estimate) otherSticks() (others []estimate) {
	if e.name != "hockey" || e.shapeSize == 0 || len(e.families) > 1 {
		return nil
	}
	n := float64(e.data.Len())
	loss := func(breakpoint float64) float64 { return e.loss([]shape{{breakpoint}}) }
	// A stick is judged by its sum of squares, so each has that which gives the same deviance.
	stickOf := func(breakpoint, loss float64) stick {
		return stick{logBreak: math.Log(breakpoint), rss: math.Exp(2 * (loss + e.logLik) / n)}
	}

	// The candidates are each SSB, and the best break in each span between two.
	const tolerance = 1e-6 // as a share of the span
	ssb := slices.Compact(slices.Sorted(slices.Values(e.data.SSB)))
	candidates := []stick{stickOf(ssb[0], loss(ssb[0]))}
	for i, high := range ssb[1:] {
		low := ssb[i]
		within := stickOf(solve.Minimum(loss, low, high, tolerance*(high-low)))
		atHigh := stickOf(high, loss(high))
		if within.rss < min(atHigh.rss, candidates[len(candidates)-1].rss) {
			candidates = append(candidates, within)
		}
		candidates = append(candidates, atHigh)
	}
	for _, k := range otherPeaks(candidates, stickOf(e.shapes[0][0], -e.logLik), n) {
		others = append(others, e.bestAt([]shape{{math.Exp(k.logBreak)}}))
	}
	return others
}
