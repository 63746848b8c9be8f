package risk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The two ways along the grid, as steps from row to row.
const (
	downwards = -1
	upwards   = 1
)

// A curve is steep, and wants a finer grid, if it changes by more than this in one step.
const (
	steepYieldFall = 0.06 // as a share of the level sought
	steepRiskRise  = 1    // on the probit scale
	steepCatchFall = 5    // on the log scale
)

// yieldFalls returns where median yield first falls to a level, going downwards
// or upwards from f.
func (c *curves) yieldFalls(f, level float64, direction int) (float64, error) {
	// Walk away from f. The crossing lies between the last row at or above the
	// level, and the first beyond it.
	yields := c.of(c.medianYield)
	beyond, _ := slices.BinarySearch(c.fs, f)
	if direction == downwards {
		beyond--
	}
	for beyond >= 0 && beyond < len(yields) && yields[beyond] >= level {
		beyond += direction
	}
	within := beyond - direction
	if beyond < 0 || beyond == len(yields) {
		if direction == upwards {
			c.tooShort = true
		}
		return 0, check.Undefined("median yield stays within 5%% of its peak as far as F = %.3g", c.fs[within])
	}
	steep := yields[within]-yields[beyond] > steepYieldFall*level
	c.refine(min(within, beyond), steep)

	// If the very first row was beyond the level, f itself is the inner end.
	inner := c.fs[within]
	if (inner-f)*float64(direction) < 0 {
		inner = f
	}
	yieldAt := c.interpolant(c.medianYield)
	return solve.Root(func(f float64) float64 { return yieldAt(f) - level }, c.fs[beyond], inner), nil
}

// atRisk returns the lowest F at which the risk of a threshold, given by its index,
// reaches a level. It interpolates on the probit scale, where risk is nearly
// straight in F.
func (c *curves) atRisk(threshold int, level float64) (float64, error) {
	risks := c.of(func(row *Row) float64 { return row.Below[threshold].Probability })
	ssb := format.Number(c.rows[0].Below[threshold].Threshold)
	above := slices.IndexFunc(risks, func(p float64) bool { return edge.Above(p, level) })
	if above == 0 {
		return 0, check.Undefined("even at F = %g the chance of SSB below %s is %.3g, above %g",
			c.fs[0], ssb, risks[0], level)
	}
	if above < 0 {
		c.tooShort = true
		return 0, check.Undefined("the chance of SSB below %s stays under %g up to F = %.3g", ssb, level, c.lastF())
	}

	below := above - 1
	fs := c.fs[below : above+1]
	probits := []float64{stats.NormalQuantile(risks[below]), stats.NormalQuantile(risks[above])}
	rise := probits[1] - probits[0]
	c.refine(below, rise > steepRiskRise)
	if math.IsInf(rise, 0) {
		// A risk of 0 or 1 has no probit.
		return stats.Interpolate(risks[below:above+1], fs, level), nil
	}
	return stats.Interpolate(probits, fs, stats.NormalQuantile(level)), nil
}

const (
	// crashShare is the share of its peak below which a catch has crashed.
	crashShare = 0.05
	// leastCatch stands in for a catch of zero, which has no logarithm.
	leastCatch = 1e-300
)

// crash returns the F, past the peak, at which a catch has crashed. It
// interpolates in logs, as a collapsing stock shrinks geometrically.
func (c *curves) crash(catch func(*Row) float64) (float64, error) {
	catches := c.of(catch)
	top := floats.MaxIdx(catches)
	level := crashShare * catches[top]
	pastTop := slices.IndexFunc(catches[top:], func(catch float64) bool { return catch < level })
	if pastTop <= 0 {
		c.tooShort = true
		return 0, check.Undefined("catch does not fall to 5%% of its peak up to F = %.3g", c.lastF())
	}

	after := top + pastTop
	before := after - 1
	fall := math.Log(catches[before] / max(catches[after], leastCatch))
	c.refine(before, fall > steepCatchFall)
	fallToLevel := math.Log(catches[before] / level)
	return c.fs[before] + (c.fs[after]-c.fs[before])*fallToLevel/fall, nil
}
