package srr

import (
	"math"

	"github.com/fishref/fishref"
)

// Shepherd is the three-parameter curve R = Slope x S / (1 + (S/Threshold)^Gamma)
// (Shepherd 1982). It is αS / (β + S^γ) with β = Threshold^γ and α = Slope x β,
// in a form whose units do not depend on γ. Gamma 1 is Beverton-Holt; above 1
// the curve has a dome, and below 1 no upper limit.
type Shepherd struct {
	Slope     float64 `json:"slope"`
	Threshold float64 `json:"threshold"`
	Gamma     float64 `json:"gamma"`
}

// Recruitment implements [Curve].
func (c Shepherd) Recruitment(ssb float64) float64 {
	if !(ssb > 0 && c.Threshold > 0) {
		return 0
	}
	return c.Slope * ssb / (1 + math.Exp(c.Gamma*math.Log(ssb/c.Threshold)))
}

func (c Shepherd) maxRecruitment() float64 {
	switch {
	case c.Gamma < 1:
		return math.Inf(1)
	case c.Gamma == 1:
		return c.Slope * c.Threshold
	}
	peak := c.Threshold * math.Pow(c.Gamma-1, -1/c.Gamma)
	return c.Slope * peak * (c.Gamma - 1) / c.Gamma
}

// FitShepherd fits all three parameters, with Gamma from 0.1 to 10 and the
// Threshold within a factor of 1000 of the observed SSB.
func FitShepherd(d Data) (Fit[Shepherd], error) {
	f, err := familyOf(ShepherdModel{}, d)
	if err != nil {
		return Fit[Shepherd]{}, err
	}
	shape := f.best(f.rss)
	curve, _ := f.fitted(shape).(Shepherd)
	fit, err := Evaluate(d, f.name, curve, 3)
	return fit.noted(f.atEdge(shape), fishref.NoteBoundary,
		"the Shepherd fit is at a bound of its threshold or its gamma: the data do not determine three parameters"), err
}

// ShepherdModel is [FitShepherd] as a [Model].
type ShepherdModel struct{}

// Fit implements [Model].
func (ShepherdModel) Fit(d Data) (Fit[Curve], error) { return general(FitShepherd(d)) }
