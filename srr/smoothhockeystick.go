package srr

import (
	"math"

	"github.com/fishref/fishref"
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
	corner, past := c.corner(), ssb-c.Breakpoint
	return c.Slope * (corner + c.Breakpoint) * (ssb / (ssb + corner + math.Sqrt(past*past+c.Gamma*c.Gamma/4)))
}

func (c SmoothHockeyStick) corner() float64 {
	return math.Sqrt(c.Breakpoint*c.Breakpoint + c.Gamma*c.Gamma/4)
}

func (c SmoothHockeyStick) equilibrium(spr float64) float64 {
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
	shape := f.best(f.rss)
	curve, _ := f.fitted(shape).(SmoothHockeyStick)
	fit, err := Evaluate(d, f.name, curve, 2)
	return fit.noted(f.atEdge(shape), fishref.NoteBoundary, "the smooth hockey stick's breakpoint is at the edge of the observed SSB"), err
}

// SmoothHockeyStickModel is [FitSmoothHockeyStick] as a [Model].
type SmoothHockeyStickModel struct{}

// Fit implements [Model].
func (SmoothHockeyStickModel) Fit(d Data) (Fit[Curve], error) {
	return general(FitSmoothHockeyStick(d))
}
