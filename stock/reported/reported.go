// Package reported holds what an assessment's file says of its own results: its
// reference points, its recruitment curve and its uncertainty. Nothing here is
// worked out by this library, and all of it is in the file's own units.
package reported

import (
	"slices"

	"github.com/fishref/fishref"
)

// Results are what a file says beyond its estimates. Any part may be empty.
type Results struct {
	// SSBBasis says what the stock's SSB measures.
	SSBBasis SSBBasis `json:"ssb_basis,omitempty"`
	// FBasis says how the file measures F, in the series F and in Points. F is kept
	// only where that is not the plain mean, which is the stock's own Fbar.
	FBasis FBasis         `json:"f_basis,omitempty"`
	F      fishref.Series `json:"f,omitzero"`

	Points      Points      `json:"points,omitzero"`
	Curve       Curve       `json:"curve,omitzero"`
	Uncertainty Uncertainty `json:"uncertainty,omitzero"`
}

// An SSBBasis is what SSB measures. The empty one is the mature biomass of both sexes.
type SSBBasis string

// The other measures of SSB.
const (
	FemaleBiomass SSBBasis = "female_biomass"
	// Fecundity is eggs, gonad weight or the like. The stock's StockWeight is then
	// the output of one mature fish, and is no body weight.
	Fecundity SSBBasis = "fecundity"
)

// An FBasis is how F at age becomes one figure. The empty one is the plain mean over
// the Fbar ages.
type FBasis string

// The other measures of F.
const (
	NumbersWeighted  FBasis = "numbers_weighted"  // the mean over the Fbar ages, weighted by numbers
	BiomassWeighted  FBasis = "biomass_weighted"  // the same, weighted by biomass
	Apical           FBasis = "apical"            // the highest F at any age
	SumOfApical      FBasis = "sum_of_apical"     // each fleet's highest F, added up
	ExploitationRate FBasis = "exploitation_rate" // catch over the stock, and no F
)

// A CurveForm is a kind of stock-recruit curve.
type CurveForm string

// The forms that files give.
const (
	BevertonHolt CurveForm = "beverton_holt"
	Ricker       CurveForm = "ricker"
	Constant     CurveForm = "constant"
)

// The forms that have a Shape, c. Each gives R / R0 from x = SSB / B0 and the steepness, h.
const (
	// HockeyStick is min(1, x / c).
	HockeyStick CurveForm = "hockey_stick"
	// RickerPower is x (5h)^(((1 - x) / 0.8)^c), and 1 above B0.
	RickerPower CurveForm = "ricker_power"
	// Shepherd is 5h (1 - 0.2^c) x / (1 - 5h 0.2^c + (5h - 1) x^c).
	Shepherd CurveForm = "shepherd"
	// Survival is x (5h)^((1 - x^c) / (1 - 0.2^c)), for fish that bear few young.
	Survival CurveForm = "survival"
)

// A Curve is the assessment's own stock-recruit curve. It passes through R0 recruits
// at an SSB of B0, and gives Steepness x R0 at a fifth of that SSB.
type Curve struct {
	Form      CurveForm     `json:"form"`
	R0        float64       `json:"r0"`
	B0        float64       `json:"ssb0"`
	Steepness fishref.Value `json:"steepness,omitzero"`
	// Shape is the third parameter of a form that has one.
	Shape fishref.Value `json:"shape,omitzero"`
	// Sigma is the standard deviation of log recruitment about the curve.
	Sigma fishref.Value `json:"sigma,omitzero"`
	// BiasCorrection is the factor by which the file raises the curve for its own
	// reference points, if it does.
	BiasCorrection fishref.Value `json:"bias_correction,omitzero"`
}

// Clone returns a copy that shares no memory with the original.
func (r Results) Clone() Results {
	r.F = r.F.Clone()
	r.Points.AtSPR = slices.Clone(r.Points.AtSPR)
	r.Points.Others = slices.Clone(r.Points.Others)
	r.Uncertainty = r.Uncertainty.clone()
	return r
}
