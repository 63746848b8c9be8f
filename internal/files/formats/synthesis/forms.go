package synthesis

import (
	"math"
	"slices"

	"github.com/fishref/fishref/stock/reported"
)

// The program's numbers for its stock-recruit functions.
const (
	ricker              = 2
	bevertonHolt        = 3
	noCurve             = 4
	hockeyStick         = 5
	flatBevertonHolt    = 6
	survival            = 7
	shepherd            = 8
	rickerPower         = 9
	bevertonHoltByAlpha = 10
)

// steepAt is the fraction of the unfished SSB at which steepness is measured.
const steepAt = 0.2

// relativeRecruits returns R / R0 at a fraction of the unfished SSB.
func relativeRecruits(c reported.Curve, x float64) float64 {
	slope := c.Steepness.Or(1) / steepAt
	power := c.Shape.Or(1)
	switch c.Form {
	case reported.BevertonHolt, reported.Shepherd:
		atSteep := math.Pow(steepAt, power)
		return slope * (1 - atSteep) * x / (1 - slope*atSteep + (slope-1)*math.Pow(x, power))
	case reported.Ricker, reported.Survival:
		return x * math.Pow(slope, (1-math.Pow(x, power))/(1-math.Pow(steepAt, power)))
	case reported.RickerPower:
		x = min(x, 1)
		return x * math.Pow(slope, math.Pow((1-x)/(1-steepAt), power))
	case reported.HockeyStick:
		return min(1, x/power)
	default:
		return 1
	}
}

// shape gives a curve its form from the function's own parameters, or reports false.
func shape(c *reported.Curve, function int, own []float64) bool {
	const mostParameters = 3
	own = slices.Concat(own, slices.Repeat([]float64{math.NaN()}, mostParameters))
	steepness := own[0]
	power := math.NaN()
	switch function {
	case noCurve:
		c.Form = reported.Constant
		return true
	case bevertonHolt, flatBevertonHolt:
		c.Form = reported.BevertonHolt
	case bevertonHoltByAlpha:
		c.Form = reported.BevertonHolt
		steepness = throughAlphaAndBeta(c, math.Exp(own[1]), math.Exp(own[2]))
	case ricker:
		c.Form = reported.Ricker
		steepness = steepAt * math.Exp((1-steepAt)*own[0])
	case hockeyStick:
		if own[1] != 0 { // the recruits of an empty stock
			return false
		}
		c.Form = reported.HockeyStick
		power = own[0]
		steepness = min(1, steepAt/own[0])
	case survival:
		c.Form = reported.Survival
		power = own[1]
		steepness = steepAt * math.Pow(c.B0/c.R0, own[0]*(1-math.Pow(steepAt, power)))
	case shepherd:
		c.Form = reported.Shepherd
		power = own[1]
		// The parameter runs from 0.2 to 1 as steepness runs from 0.2 to its highest.
		highest := steepAt / math.Pow(steepAt, power)
		steepness = steepAt + (own[0]-steepAt)/(1-steepAt)*(highest-steepAt)
	case rickerPower:
		c.Form = reported.RickerPower
		power = own[1]
	default:
		return false
	}
	c.Steepness = quantity{value: steepness}.point()
	c.Shape = quantity{value: power}.point()
	return c.Steepness.IsDefined()
}

// throughAlphaAndBeta moves the unfished state on to R = alpha S / (1 + beta S), and returns its steepness.
func throughAlphaAndBeta(c *reported.Curve, alpha, beta float64) float64 {
	perRecruit := c.B0 / c.R0
	c.B0 = (alpha*perRecruit - 1) / beta
	c.R0 = c.B0 / perRecruit
	return steepAt * (1 + beta*c.B0) / (1 + steepAt*beta*c.B0)
}
