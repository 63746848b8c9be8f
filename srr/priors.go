package srr

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
)

// A Prior is a density for a parameter, on its own scale and up to a constant. The
// distributions of gonum's distuv are priors. It must be safe for concurrent use.
type Prior interface {
	LogProb(x float64) float64
}

// Priors are those of [MCMC]. Each replaces the default for its parameter, within the
// same bounds, and holds in every regime. One that the model lacks is an error.
type Priors struct {
	// Slope is recruits per unit of SSB at the origin, which is Ricker's A. Recruits is
	// the constant, or Beverton-Holt's asymptote. Only one of the two may be given.
	Slope, Recruits Prior
	// Breakpoint is a hockey stick's, B is Ricker's, and HalfSSB is Beverton-Holt's.
	Breakpoint, B, HalfSSB Prior
	// Threshold and Gamma are Shepherd's.
	Threshold, Gamma Prior
	// Sigma is marginal. Rho needs an [ExtendedModel] with AR1.
	Sigma, Rho Prior
}

// A priorTerm is one prior, and how it meets the sampler's coordinates.
type priorTerm struct {
	name  string
	prior Prior
	// values is how many the model has of the parameter: none, one, or one for each regime.
	values func(l *likelihood) int
	// at returns a value, and the log of how fast it changes with its coordinate.
	at func(e estimate, regime int) (value, logJacobian float64)
}

// given returns the priors that are not nil.
func (p Priors) given() []priorTerm {
	terms := []priorTerm{
		{name: "Slope", prior: p.Slope, values: slopes, at: slopeOf},
		{name: "Recruits", prior: p.Recruits, values: plateaus, at: plateauOf},
		{name: "Breakpoint", prior: p.Breakpoint, values: shapesIn("hockey", "smooth_hockey"), at: shapeOf},
		{name: "B", prior: p.B, values: shapesIn("ricker"), at: shapeOf},
		{name: "HalfSSB", prior: p.HalfSSB, values: shapesIn("bevholt"), at: halfSSBOf},
		{name: "Threshold", prior: p.Threshold, values: shapesIn("shepherd"), at: expOfShape(0)},
		{name: "Gamma", prior: p.Gamma, values: shapesIn("shepherd"), at: expOfShape(1)},
		{name: "Sigma", prior: p.Sigma, values: sigmas, at: sigmaOf},
		{name: "Rho", prior: p.Rho, values: rhos, at: rhoOf},
	}
	return slices.DeleteFunc(terms, func(t priorTerm) bool { return t.prior == nil })
}

// check requires that each prior has a parameter of its own in the model.
func (p Priors) check(l *likelihood) error {
	if p.Slope != nil && p.Recruits != nil {
		return check.Invalid("Priors.Slope and Priors.Recruits both set the curve's level; give one of them")
	}
	for _, t := range p.given() {
		if check.IsNil(t.prior) {
			return check.Invalid("Priors.%s is a nil pointer", t.name)
		}
		if t.values(l) == 0 {
			return check.Invalid("there is a prior for %s, which is not a free parameter of this %s model",
				t.name, l.name)
		}
	}
	return nil
}

func slopes(l *likelihood) int {
	if l.name == "constant" {
		return 0
	}
	return l.levels
}

func plateaus(l *likelihood) int {
	if l.name == "constant" || (l.name == "bevholt" && !l.sharesOnlyLevel()) {
		return l.levels
	}
	return 0
}

// shapesIn counts the shapes of the named models. A steepness prior takes their place.
func shapesIn(names ...string) func(*likelihood) int {
	return func(l *likelihood) int {
		if !slices.Contains(names, l.name) || l.shapeSize == 0 || l.Steepness.isSet() {
			return 0
		}
		return len(l.families)
	}
}

func sigmas(l *likelihood) int { return l.copies(l.Regimes.Sigma) }

func rhos(l *likelihood) int {
	if l.AR1 {
		return 1
	}
	return 0
}

// onLogScale returns a value whose coordinate is its logarithm.
func onLogScale(x float64) (value, logJacobian float64) { return x, math.Log(x) }

func slopeOf(e estimate, regime int) (value, logJacobian float64) {
	if c, ok := e.curve(regime).(BevertonHolt); ok {
		return onLogScale(1 / c.InverseSlope)
	}
	return onLogScale(math.Exp(e.Coefficients[regime]))
}

func plateauOf(e estimate, regime int) (value, logJacobian float64) {
	if c, ok := e.curve(regime).(BevertonHolt); ok {
		return onLogScale(1 / c.InverseAsymptote)
	}
	return onLogScale(math.Exp(e.Coefficients[regime]))
}

func shapeOf(e estimate, regime int) (value, logJacobian float64) { return e.shapes[regime][0], 0 }

func expOfShape(part int) func(estimate, int) (value, logJacobian float64) {
	return func(e estimate, regime int) (value, logJacobian float64) {
		return onLogScale(math.Exp(e.shapes[regime][part]))
	}
}

// halfSSBOf has the shape t as its coordinate, and is in proportion to (1 - t) / t.
func halfSSBOf(e estimate, regime int) (value, logJacobian float64) {
	c, _ := e.curve(regime).(BevertonHolt)
	return c.InverseSlope / c.InverseAsymptote, -2 * math.Log(e.shapes[regime][0])
}

func sigmaOf(e estimate, regime int) (value, logJacobian float64) {
	return onLogScale(e.Spreads[regime])
}

func rhoOf(e estimate, _ int) (value, logJacobian float64) { return e.Rho, 0 }
