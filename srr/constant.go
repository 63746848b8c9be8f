package srr

import "math"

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

// FitConstant fits the geometric mean recruitment.
func FitConstant(d Data) (Fit[Constant], error) {
	if err := d.Validate(); err != nil {
		return Fit[Constant]{}, err
	}
	return Evaluate(d, "constant", Constant{math.Exp(newSample(d).meanLogR)}, 1)
}

// ConstantModel is [FitConstant] as a [Model].
type ConstantModel struct{}

// Fit implements [Model].
func (ConstantModel) Fit(d Data) (Fit[Curve], error) { return general(FitConstant(d)) }
