package fitted

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/stock/reported"
)

// steepnessAt is the share of the unfished SSB at which steepness is measured.
const steepnessAt = 0.2

// BevertonHolt returns the curve a S / (1 + b S), by where it meets the line of spr0
// unfished spawners per recruit. It is the zero curve if they do not meet.
func BevertonHolt(a, b, spr0 float64) reported.Curve {
	surplus := a*spr0 - 1
	steepness := steepnessAt * a * spr0 / (1 + steepnessAt*surplus)
	return CurveOf(reported.BevertonHolt, surplus/b/spr0, surplus/b, steepness)
}

// Ricker is [BevertonHolt] for the curve a S exp(-b S).
func Ricker(a, b, spr0 float64) reported.Curve {
	exponent := math.Log(a * spr0)
	return CurveOf(reported.Ricker, exponent/b/spr0, exponent/b, RickerSteepness(exponent))
}

// RickerSteepness returns that of the curve R0 x exp(exponent (1 - x)), where x is SSB / B0.
func RickerSteepness(exponent float64) float64 {
	return steepnessAt * math.Exp((1-steepnessAt)*exponent)
}

// CurveOf returns the zero curve unless R0 and B0 are above zero.
func CurveOf(form reported.CurveForm, r0, ssb0, steepness float64) reported.Curve {
	if check.Positive("R0", r0) != nil || check.Positive("B0", ssb0) != nil {
		return reported.Curve{}
	}
	return reported.Curve{Form: form, R0: r0, B0: ssb0, Steepness: Point(steepness)}
}

// AddOther keeps a reference point that has no field, if it is set.
func (m *Model) AddOther(name string, v fishref.Value) {
	if x, ok := v.Get(); ok {
		points := &m.Reported.Points
		points.Others = append(points.Others, reported.NamedPoint{Name: name, Value: x})
	}
}
