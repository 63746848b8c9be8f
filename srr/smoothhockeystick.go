package srr

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// SmoothHockeyStick is the hockey stick with a rounded corner (Mesnil and
// Rochet 2010): R = (Slope/2) (S + sqrt(b² + g²/4) - sqrt((S-b)² + g²/4)), with
// b the Breakpoint and g the Gamma, both in units of SSB.
type SmoothHockeyStick struct {
	Slope      float64 `json:"slope"`
	Breakpoint float64 `json:"breakpoint"`
	Gamma      float64 `json:"gamma"`
}

// Recruitment implements [Curve].
func (c SmoothHockeyStick) Recruitment(ssb float64) float64 {
	if !(ssb > 0) {
		return 0
	}
	// Rearranged, so that no two large terms cancel.
	corner := c.corner()
	past := ssb - c.Breakpoint
	saturation := ssb / (ssb + corner + math.Sqrt(past*past+c.Gamma*c.Gamma/4))
	return c.Slope * (corner + c.Breakpoint) * saturation
}

// corner returns sqrt(b² + g²/4), which is the breakpoint if Gamma is zero.
func (c SmoothHockeyStick) corner() float64 {
	return math.Sqrt(c.Breakpoint*c.Breakpoint + c.Gamma*c.Gamma/4)
}

func (c SmoothHockeyStick) validate() error {
	return cmp.Or(
		HockeyStick{Slope: c.Slope, Breakpoint: c.Breakpoint}.validate(),
		check.NonNegative("SmoothHockeyStick.Gamma", c.Gamma),
	)
}

func (c SmoothHockeyStick) equilibrium(spr float64) float64 {
	// S = spr x R(S) where S + sqrt((S-b)² + g²/4) = t. Squared, that is linear in S.
	corner := c.corner()
	t := spr*c.Slope*(corner+c.Breakpoint) - corner
	if t <= corner {
		return 0
	}
	return (t - corner) * (t + corner) / (2 * (t - c.Breakpoint))
}

// FitSmoothHockeyStick fits the slope and a breakpoint within the data. Gamma
// is fixed at a hundredth of the mean SSB, as in PlotMSY.
func FitSmoothHockeyStick(d Data) (Fit[SmoothHockeyStick], error) {
	f, err := familyOf(SmoothHockeyStickModel{}, d)
	if err != nil {
		return Fit[SmoothHockeyStick]{}, err
	}
	best := f.bestShape(f.rss)
	curve, _ := f.fitted(best).(SmoothHockeyStick)
	fit, err := Evaluate(d, f.name, curve, 2)
	if err != nil {
		return Fit[SmoothHockeyStick]{}, err
	}
	if f.atEdge(best) {
		fit.Notes = fit.Notes.With(fishref.NoteBoundary,
			"the smooth hockey stick's breakpoint is at the edge of the observed SSB")
	}
	return fit, nil
}

// smoothHockeyStickFamily has Slope as its level and Breakpoint as its shape.
func smoothHockeyStickFamily(d Data) *family {
	const shareOfMeanSSB = 0.01 // as in PlotMSY
	gamma := shareOfMeanSSB * stats.Mean(d.SSB)
	return &family{
		name:  "smooth_hockey",
		data:  d,
		grids: [][]float64{breakGrid(d)},
		curve: func(level float64, p shape) Curve {
			return SmoothHockeyStick{Slope: level, Breakpoint: p[0], Gamma: gamma}
		},
	}
}

// SmoothHockeyStickModel is [FitSmoothHockeyStick] as a [Model].
type SmoothHockeyStickModel struct{}

// Fit implements [Model].
func (SmoothHockeyStickModel) Fit(d Data) (Fit[Curve], error) {
	return asCurveFit(FitSmoothHockeyStick(d))
}
