package srr

import (
	"math"

	"github.com/fishref/fishref/internal/base/check"
)

// Constant is recruitment that does not depend on SSB, as long as there is any.
type Constant struct {
	Recruits float64 `json:"recruits"`
}

// Recruitment implements [Curve].
func (c Constant) Recruitment(ssb float64) float64 {
	if !(ssb > 0) {
		return 0
	}
	return c.Recruits
}

func (c Constant) validate() error { return check.Positive("Constant.Recruits", c.Recruits) }

// FitConstant fits the geometric mean recruitment.
func FitConstant(d Data) (Fit[Constant], error) {
	if err := d.Validate(); err != nil {
		return Fit[Constant]{}, err
	}
	curve := Constant{Recruits: math.Exp(newSample(d).meanLogR)}
	return Evaluate(d, "constant", curve, 1)
}

// constantFamily has a level and no shape.
func constantFamily(d Data) *family {
	return &family{
		name:  "constant",
		data:  d,
		curve: func(level float64, _ shape) Curve { return Constant{Recruits: level} },
	}
}

// ConstantModel is [FitConstant] as a [Model].
type ConstantModel struct{}

// Fit implements [Model].
func (ConstantModel) Fit(d Data) (Fit[Curve], error) { return asCurveFit(FitConstant(d)) }
