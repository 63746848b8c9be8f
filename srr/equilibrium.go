package srr

import (
	"cmp"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// EquilibriumSSB returns the highest SSB that replaces itself when each recruit
// gives spr of spawning biomass: S = spr x R(S). It is zero if the stock dies
// out, and undefined if it grows without limit.
func EquilibriumSSB(curve Curve, spr float64) (float64, error) {
	if err := cmp.Or(
		validateCurve(curve),
		check.NonNegative("SPR", spr),
	); err != nil {
		return 0, err
	}
	if spr == 0 {
		return 0, nil
	}

	var ssb float64
	switch c := curve.(type) {
	case Constant:
		ssb = spr * c.Recruits
	case Ricker:
		ssb = c.equilibrium(spr)
	case BevertonHolt:
		ssb = c.equilibrium(spr)
	case HockeyStick:
		ssb = c.equilibrium(spr)
	case SmoothHockeyStick:
		ssb = c.equilibrium(spr)
	case Shepherd:
		ssb = c.equilibrium(spr)
	case NSR:
		ssb = c.equilibrium(spr)
	default:
		found, err := searchEquilibrium(c, spr)
		if err != nil {
			return 0, err
		}
		ssb = found
	}
	if !(ssb <= check.Huge) {
		return 0, check.Undefined("recruitment has no upper limit, so the stock has no equilibrium")
	}
	return ssb, nil
}

// searchEquilibrium comes down the grid to the first SSB that replaces itself.
func searchEquilibrium(c Curve, spr float64) (float64, error) {
	top := len(searchGrid) - 1
	for i := top; i >= 0; i-- {
		ssb := searchGrid[i]
		recruits, err := predict(c, ssb)
		if err != nil {
			return 0, err
		}
		if spr*recruits < ssb {
			continue
		}
		if i == top {
			return math.Inf(1), nil
		}
		surplus := func(s float64) float64 { return spr*c.Recruitment(s) - s }
		return solve.Root(surplus, ssb, searchGrid[i+1]), nil
	}
	return 0, nil
}

// proportionalSteepness is that of a straight line through the origin. A curve
// with any compensation is steeper.
const proportionalSteepness = 0.2

// Steepness returns recruitment at a fifth of the unfished SSB over unfished
// recruitment, where an unfished recruit gives spr0 of spawning biomass.
func Steepness(c Curve, spr0 float64) (float64, error) {
	b0, err := EquilibriumSSB(c, spr0)
	if err != nil {
		return 0, err
	}
	if b0 == 0 {
		return 0, check.Undefined("the stock cannot replace itself even with no fishing")
	}
	return c.Recruitment(b0/5) / c.Recruitment(b0), nil
}
