package stock

import (
	"cmp"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/reported"
)

// steepAt is the fraction of the unfished SSB at which steepness is measured.
const steepAt = 0.2

// CurveOf returns an assessment's own curve as its reference points use it, which is
// raised by any BiasCorrection. It is undefined if the file gave no curve.
func CurveOf(c reported.Curve) (srr.Curve, error) {
	if assessed.IsEmpty(c) {
		return nil, check.Undefined("the assessment gives no stock-recruit curve of its own")
	}
	if err := cmp.Or(
		check.Positive("R0", c.R0),
		check.Optional("BiasCorrection", c.BiasCorrection, check.Positive),
	); err != nil {
		return nil, check.In("the assessment's curve", err)
	}
	c.R0 *= c.BiasCorrection.Or(1)
	curve, err := formOf(c)
	if err == nil {
		_, err = srr.Predict(curve, c.B0)
	}
	if err != nil {
		return nil, check.In("the assessment's curve", err)
	}
	return curve, nil
}

func formOf(c reported.Curve) (srr.Curve, error) {
	if c.Form == reported.Constant {
		return srr.Constant{Recruits: c.R0}, nil
	}
	if err := check.Positive("B0", c.B0); err != nil {
		return nil, err
	}
	steepness, hasSteepness := c.Steepness.Get()
	shape := c.Shape.Or(0)
	hasNoShape := c.Form == reported.BevertonHolt || c.Form == reported.Ricker
	switch {
	case c.Form != reported.HockeyStick && !hasSteepness:
		return nil, check.Invalid("the form %q needs a Steepness", c.Form)
	case c.Form != reported.HockeyStick && !(steepness > steepAt && steepness <= check.Huge):
		return nil, check.Invalid("Steepness is %g; it must be above %g", steepness, steepAt)
	case !hasNoShape && !(shape > 0 && shape <= check.Huge):
		return nil, check.Invalid("the form %q needs a Shape above zero", c.Form)
	}

	switch c.Form {
	case reported.BevertonHolt:
		return srr.BevertonHoltFromSteepness(steepness, c.R0, c.B0/c.R0)
	case reported.Ricker:
		return srr.RickerFromSteepness(steepness, c.R0, c.B0/c.R0)
	case reported.HockeyStick:
		return srr.HockeyStick{Slope: c.R0 / (shape * c.B0), Breakpoint: shape * c.B0}, nil
	case reported.Shepherd:
		return shepherdOf(c, steepness, shape)
	case reported.RickerPower:
		return rickerPower{R0: c.R0, B0: c.B0, Steepness: steepness, Shape: shape}, nil
	case reported.Survival:
		return survivalCurve{R0: c.R0, B0: c.B0, Steepness: steepness, Shape: shape}, nil
	}
	return nil, check.Invalid("there is no form %q", c.Form)
}

func shepherdOf(c reported.Curve, steepness, shape float64) (srr.Curve, error) {
	// At the highest steepness the slope at the origin is infinite. A constant this small
	// stands for that limit, and allows for rounding.
	const leastConstant = 1e-12

	// R / R0 is rise x / (constant + (slope - 1) x^shape).
	slope := steepness / steepAt
	atSteep := math.Pow(steepAt, shape)
	rise := slope * (1 - atSteep)
	constant := 1 - slope*atSteep
	if constant < -leastConstant {
		return nil, check.Invalid("Steepness is %g; a Shape of %g allows at most %g", steepness, shape, steepAt/atSteep)
	}
	constant = max(constant, leastConstant)
	return srr.Shepherd{
		Slope:     c.R0 / c.B0 * rise / constant,
		Threshold: c.B0 * math.Pow(constant/(slope-1), 1/shape),
		Gamma:     shape,
	}, nil
}

// rickerPower is the form [reported.RickerPower].
type rickerPower struct {
	R0        float64 `json:"r0"`
	B0        float64 `json:"ssb0"`
	Steepness float64 `json:"steepness"`
	Shape     float64 `json:"shape"`
}

func (c rickerPower) Recruitment(ssb float64) float64 {
	x := min(max(ssb/c.B0, 0), 1)
	return c.R0 * x * math.Pow(c.Steepness/steepAt, math.Pow((1-x)/(1-steepAt), c.Shape))
}

// survivalCurve is the form [reported.Survival].
type survivalCurve rickerPower

func (c survivalCurve) Recruitment(ssb float64) float64 {
	x := max(ssb/c.B0, 0)
	compensation := (1 - math.Pow(x, c.Shape)) / (1 - math.Pow(steepAt, c.Shape))
	return c.R0 * x * math.Pow(c.Steepness/steepAt, compensation)
}
