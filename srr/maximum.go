package srr

import (
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// These stand for the limits of SSB. They lie far beyond any valid input.
const (
	vanishingSSB = 1e-100
	boundlessSSB = 1e100
)

// A quantity has no limit if, at beyondGrid times past the end of the search grid,
// it is more than stillGrowing times its highest value on the grid.
const (
	beyondGrid   = 1e3
	stillGrowing = 1.001
)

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
		slope = c.Recruitment(vanishingSSB) / vanishingSSB
	default:
		survival := func(ssb, recruits float64) float64 { return recruits / ssb }
		found, err := searchMaximum(c, survival, searchGrid[0]/beyondGrid)
		if err != nil {
			return 0, err
		}
		slope = found
	}
	if math.IsInf(slope, 0) {
		return 0, check.Undefined(
			"recruits per unit of SSB grow without limit as SSB falls, so the slope at the origin is infinite")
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
		most = c.Recruitment(boundlessSSB)
	case Constant:
		most = c.Recruits
	case Shepherd:
		most = c.maxRecruitment()
	default:
		recruitment := func(_, recruits float64) float64 { return recruits }
		found, err := searchMaximum(c, recruitment, searchGrid[len(searchGrid)-1]*beyondGrid)
		if err != nil {
			return 0, err
		}
		most = found
	}
	if math.IsInf(most, 0) {
		return 0, check.Undefined("recruitment has no upper limit")
	}
	return most, nil
}

// searchMaximum returns the highest value of a quantity along the curve. That is
// infinite if the quantity is still growing at farSSB, which lies off the grid.
func searchMaximum(c Curve, quantity func(ssb, recruits float64) float64, farSSB float64) (float64, error) {
	// Find the highest point of the grid.
	var peak int
	var highest float64
	for i, ssb := range searchGrid {
		recruits, err := predict(c, ssb)
		if err != nil {
			return 0, err
		}
		value := quantity(ssb, recruits)
		if value > highest {
			peak = i
			highest = value
		}
	}

	// Refine it between its neighbours.
	around := searchGrid[max(peak-1, 0):min(peak+2, len(searchGrid))]
	loss := func(ssb float64) float64 { return -quantity(ssb, c.Recruitment(ssb)) }
	_, least := solve.GridMinimum(loss, around)
	highest = -least

	if quantity(farSSB, c.Recruitment(farSSB)) > stillGrowing*highest {
		return math.Inf(1), nil
	}
	return highest, nil
}
