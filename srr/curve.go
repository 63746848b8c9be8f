package srr

import (
	"cmp"
	"math"
	"reflect"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// The functions here switch on concrete types, not on methods: a user's curve
// that embeds one of ours must not inherit its closed forms.

// searchGrid spans SSB in any units, for curves with no closed forms.
var searchGrid = solve.Geometric(1e-20, 1e25, 451)

func validateCurve(curve Curve) error {
	switch c := curve.(type) {
	case nil:
		return check.Invalid("the stock-recruit curve is nil")
	case Constant:
		return check.Positive("Constant.Recruits", c.Recruits)
	case Ricker:
		return cmp.Or(check.Positive("Ricker.A", c.A), check.NonNegative("Ricker.B", c.B))
	case BevertonHolt:
		return cmp.Or(check.NonNegative("BevertonHolt.InverseSlope", c.InverseSlope),
			check.NonNegative("BevertonHolt.InverseAsymptote", c.InverseAsymptote),
			check.Positive("the sum of the Beverton-Holt parameters", c.InverseSlope+c.InverseAsymptote))
	case HockeyStick:
		return cmp.Or(check.Positive("HockeyStick.Slope", c.Slope), check.Positive("HockeyStick.Breakpoint", c.Breakpoint))
	case SmoothHockeyStick:
		return cmp.Or(validateCurve(HockeyStick{c.Slope, c.Breakpoint}), check.NonNegative("SmoothHockeyStick.Gamma", c.Gamma))
	case Shepherd:
		return cmp.Or(check.Positive("Shepherd.Slope", c.Slope), check.Positive("Shepherd.Threshold", c.Threshold),
			check.Positive("Shepherd.Gamma", c.Gamma))
	case Capped:
		return cmp.Or(validateCurve(c.Curve), check.Positive("Capped.MaxRecruits", c.MaxRecruits))
	case NSR:
		return c.validate()
	case Tabulated:
		return c.validate()
	}
	if v := reflect.ValueOf(curve); v.Kind() == reflect.Pointer && v.IsNil() {
		return check.Invalid("the stock-recruit curve is a nil pointer")
	}
	return nil
}

// Predict returns the curve's recruitment at an SSB, after checking the curve,
// the SSB and the answer.
func Predict(c Curve, ssb float64) (float64, error) {
	if err := cmp.Or(validateCurve(c), check.NonNegative("SSB", ssb)); err != nil {
		return 0, err
	}
	return predict(c, ssb)
}

func predict(c Curve, ssb float64) (float64, error) {
	r := c.Recruitment(ssb)
	if !(r >= 0 && r <= math.MaxFloat64) {
		return 0, check.Invalid("the curve gives %g recruits at SSB %g", r, ssb)
	}
	return r, nil
}

// EquilibriumSSB returns the highest SSB that replaces itself when each recruit
// gives spr of spawning biomass: S = spr x R(S). It is zero if the stock dies
// out, and undefined if it grows without limit.
func EquilibriumSSB(curve Curve, spr float64) (float64, error) {
	if err := cmp.Or(validateCurve(curve), check.NonNegative("SPR", spr)); err != nil || spr == 0 {
		return 0, err
	}
	var ssb float64
	switch c := curve.(type) {
	case Constant:
		ssb = spr * c.Recruits
	case Ricker:
		if c.A*spr > 1 {
			ssb = math.Log(c.A*spr) / c.B
		}
	case BevertonHolt:
		if spr > c.InverseSlope {
			ssb = (spr - c.InverseSlope) / c.InverseAsymptote
		}
	case HockeyStick:
		// The margin keeps the F that was solved for this very SPR on the plateau.
		if c.Slope*spr >= 1-1e-12 {
			ssb = spr * c.Plateau()
		}
	case SmoothHockeyStick:
		ssb = c.equilibrium(spr)
	case Shepherd:
		if c.Slope*spr > 1 {
			ssb = c.Threshold * math.Pow(c.Slope*spr-1, 1/c.Gamma)
		}
	case NSR:
		ssb = c.equilibrium(spr)
	default:
		var err error
		if ssb, err = searchEquilibrium(c, spr); err != nil {
			return 0, err
		}
	}
	if !(ssb <= check.Huge) {
		return 0, check.Undefined("recruitment has no upper limit, so the stock has no equilibrium")
	}
	return ssb, nil
}

func searchEquilibrium(c Curve, spr float64) (float64, error) {
	for i := len(searchGrid) - 1; i >= 0; i-- {
		r, err := predict(c, searchGrid[i])
		switch {
		case err != nil:
			return 0, err
		case spr*r < searchGrid[i]:
		case i == len(searchGrid)-1:
			return math.Inf(1), nil
		default:
			return solve.Root(func(s float64) float64 { return spr*c.Recruitment(s) - s }, searchGrid[i], searchGrid[i+1]), nil
		}
	}
	return 0, nil
}

// MaxSurvival returns the highest recruits per unit of SSB, which for a
// compensatory curve is the slope at the origin. Its inverse is the SPR below
// which the stock dies out. It is undefined for constant recruitment.
func MaxSurvival(curve Curve) (float64, error) {
	if err := validateCurve(curve); err != nil {
		return 0, err
	}
	var slope float64
	switch c := curve.(type) {
	case Ricker:
		slope = c.A
	case BevertonHolt:
		slope = 1 / c.InverseSlope
	case HockeyStick:
		slope = c.Slope
	case Shepherd:
		slope = c.Slope
	case SmoothHockeyStick, NSR:
		slope = c.Recruitment(1e-100) / 1e-100
	default:
		var err error
		if _, slope, err = highest(c, func(s, r float64) float64 { return r / s }); err != nil {
			return 0, err
		}
		if s := searchGrid[0] / 1e3; c.Recruitment(s)/s > 1.001*slope {
			slope = math.Inf(1)
		}
	}
	if math.IsInf(slope, 0) {
		return 0, check.Undefined("recruits per unit of SSB grow without limit as SSB falls, so the slope at the origin is infinite")
	}
	return slope, nil
}

// MaxRecruitment returns the curve's peak or asymptote. It is undefined if
// recruitment has no limit.
func MaxRecruitment(curve Curve) (float64, error) {
	if err := validateCurve(curve); err != nil {
		return 0, err
	}
	var most float64
	switch c := curve.(type) {
	case Ricker:
		most = c.A / (c.B * math.E)
	case BevertonHolt:
		most = 1 / c.InverseAsymptote
	case HockeyStick:
		most = c.Plateau()
	case SmoothHockeyStick:
		most = c.Recruitment(1e100)
	case Constant:
		most = c.Recruits
	case Shepherd:
		most = c.maxRecruitment()
	default:
		var err error
		if _, most, err = highest(c, func(_, r float64) float64 { return r }); err != nil {
			return 0, err
		}
		if c.Recruitment(searchGrid[len(searchGrid)-1]*1e3) > 1.001*most {
			most = math.Inf(1)
		}
	}
	if math.IsInf(most, 0) {
		return 0, check.Undefined("recruitment has no upper limit")
	}
	return most, nil
}

// highest returns the SSB at which a function of SSB and recruits peaks.
func highest(c Curve, of func(ssb, recruits float64) float64) (ssb, value float64, err error) {
	best := 0
	for i, s := range searchGrid {
		r, err := predict(c, s)
		if err != nil {
			return 0, 0, err
		}
		if v := of(s, r); v > value {
			best, value = i, v
		}
	}
	around := searchGrid[max(best-1, 0):min(best+2, len(searchGrid))]
	ssb, loss := solve.GridMinimum(func(s float64) float64 { return -of(s, c.Recruitment(s)) }, around)
	return ssb, -loss, nil
}

// SSBAtRecruitment returns the lowest SSB at which the curve reaches a
// recruitment.
func SSBAtRecruitment(c Curve, recruits float64) (float64, error) {
	if err := cmp.Or(validateCurve(c), check.Positive("the recruitment", recruits)); err != nil {
		return 0, err
	}
	for i, s := range searchGrid {
		r, err := predict(c, s)
		switch {
		case err != nil:
			return 0, err
		case r < recruits:
		case i == 0:
			return 0, check.Undefined("the curve is above %.4g recruits at any SSB", recruits)
		default:
			return solve.Root(func(s float64) float64 { return c.Recruitment(s) - recruits }, searchGrid[i-1], s), nil
		}
	}
	return 0, check.Undefined("the curve never reaches %.4g recruits", recruits)
}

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
