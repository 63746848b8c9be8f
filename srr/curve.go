package srr

import (
	"cmp"
	"math"
	"reflect"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// A Curve gives median recruitment at an SSB. It must be finite and not
// negative for any SSB from zero up, and safe for concurrent use. A simulation
// gives each replicate its own copy.
type Curve interface {
	Recruitment(ssb float64) float64
}

// Functions of a Curve switch on concrete types, not on methods: a user's curve
// that embeds one of ours must not inherit its closed forms.

// searchGrid spans SSB in any units, with ten points to each power of ten. It
// serves curves with no closed forms.
var searchGrid = solve.Geometric(1e-20, 1e25, 451)

func validateCurve(curve Curve) error {
	switch c := curve.(type) {
	case nil:
		return check.Invalid("the stock-recruit curve is nil")
	case Constant:
		return c.validate()
	case Ricker:
		return c.validate()
	case BevertonHolt:
		return c.validate()
	case HockeyStick:
		return c.validate()
	case SmoothHockeyStick:
		return c.validate()
	case Shepherd:
		return c.validate()
	case Capped:
		return c.validate()
	case NSR:
		return c.validate()
	case Tabulated:
		return c.validate()
	}
	v := reflect.ValueOf(curve)
	if v.Kind() == reflect.Pointer && v.IsNil() {
		return check.Invalid("the stock-recruit curve is a nil pointer")
	}
	return nil
}

// Predict returns the curve's recruitment at an SSB, after checking the curve,
// the SSB and the answer.
func Predict(c Curve, ssb float64) (float64, error) {
	if err := cmp.Or(
		validateCurve(c),
		check.NonNegative("SSB", ssb),
	); err != nil {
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

// SSBAtRecruitment returns the lowest SSB at which the curve reaches a
// recruitment.
func SSBAtRecruitment(c Curve, recruits float64) (float64, error) {
	if err := cmp.Or(
		validateCurve(c),
		check.Positive("the recruitment", recruits),
	); err != nil {
		return 0, err
	}
	for i, ssb := range searchGrid {
		r, err := predict(c, ssb)
		if err != nil {
			return 0, err
		}
		if r < recruits {
			continue
		}
		if i == 0 {
			return 0, check.Undefined("the curve is above %.4g recruits at any SSB", recruits)
		}
		excess := func(s float64) float64 { return c.Recruitment(s) - recruits }
		return solve.Root(excess, searchGrid[i-1], ssb), nil
	}
	return 0, check.Undefined("the curve never reaches %.4g recruits", recruits)
}
