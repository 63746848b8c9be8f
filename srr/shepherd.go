package srr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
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

func (c Shepherd) validate() error {
	return cmp.Or(
		check.Positive("Shepherd.Slope", c.Slope),
		check.Positive("Shepherd.Threshold", c.Threshold),
		check.Positive("Shepherd.Gamma", c.Gamma),
	)
}

func (c Shepherd) equilibrium(spr float64) float64 {
	if c.Slope*spr <= 1 {
		return 0
	}
	return c.Threshold * math.Pow(c.Slope*spr-1, 1/c.Gamma)
}

func (c Shepherd) maxRecruitment() float64 {
	switch {
	case c.Gamma < 1:
		return math.Inf(1)
	case c.Gamma == 1:
		return c.Slope * c.Threshold
	}
	peakSSB := c.Threshold * math.Pow(c.Gamma-1, -1/c.Gamma)
	return c.Slope * peakSSB * (c.Gamma - 1) / c.Gamma
}

// FitShepherd fits all three parameters, with Gamma from 0.1 to 10 and the
// Threshold within a factor of 1000 of the observed SSB.
func FitShepherd(d Data) (Fit[Shepherd], error) {
	f, err := familyOf(ShepherdModel{}, d)
	if err != nil {
		return Fit[Shepherd]{}, err
	}
	best := f.bestShape(f.rss)
	curve, _ := f.fitted(best).(Shepherd)
	fit, err := Evaluate(d, f.name, curve, 3)
	if err != nil {
		return Fit[Shepherd]{}, err
	}
	if f.atEdge(best) {
		fit.Notes = fit.Notes.With(fishref.NoteBoundary,
			"the Shepherd fit is at a bound of its threshold or its gamma: the data do not determine three parameters")
	}
	return fit, nil
}

// shepherdFamily has Slope as its level, and the logs of Threshold and Gamma as its
// shape.
func shepherdFamily(d Data) *family {
	const (
		// Thresholds lie close together within the observed SSB. Outside it they are
		// fewer, and run from a short gap in log SSB to a factor of thresholdReach.
		pointsInside   = 16
		pointsOutside  = 8
		gap            = 0.4
		thresholdReach = 1e3

		minGamma    = 0.1
		maxGamma    = 10
		gammaPoints = 14
	)
	low, high := math.Log(slices.Min(d.SSB)), math.Log(slices.Max(d.SSB))
	logThresholds := slices.Concat(
		solve.Linear(low-math.Log(thresholdReach), low-gap, pointsOutside),
		solve.Linear(low, high, pointsInside),
		solve.Linear(high+gap, high+math.Log(thresholdReach), pointsOutside),
	)
	logGammas := solve.Linear(math.Log(minGamma), math.Log(maxGamma), gammaPoints)
	return &family{
		name:  "shepherd",
		data:  d,
		grids: [][]float64{logThresholds, logGammas},
		curve: func(level float64, p shape) Curve {
			return Shepherd{Slope: level, Threshold: math.Exp(p[0]), Gamma: math.Exp(p[1])}
		},
	}
}

// ShepherdModel is [FitShepherd] as a [Model].
type ShepherdModel struct{}

// Fit implements [Model].
func (ShepherdModel) Fit(d Data) (Fit[Curve], error) { return asCurveFit(FitShepherd(d)) }
