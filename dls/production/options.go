package production

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Shape is a production function.
type Shape string

// The shapes. The empty Shape means Schaefer.
const (
	Schaefer       Shape = "schaefer"        // rB (1 - B/K)
	Fox            Shape = "fox"             // -rB log(B/K)
	PellaTomlinson Shape = "pella_tomlinson" // rB (1 - (B/K)^(n-1)) / (n-1)
)

// Bounds limit an estimate. If they are equal, they fix it.
type Bounds struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// fixedAt returns the bounds that fix an estimate.
func fixedAt(x float64) Bounds { return Bounds{Low: x, High: x} }

// Options are the settings of [Fit].
type Options struct {
	Shape Shape `json:"shape"`
	// Continuous is ASPIC's form of the Schaefer model. By default time is
	// discrete: B(t+1) = B(t) + production - catch.
	Continuous bool `json:"continuous"`
	// LeastAbsolute minimises absolute log residuals, and not their squares.
	LeastAbsolute bool `json:"least_absolute"`
	// Depletion is first-year biomass over K: fixed at 1 by default.
	Depletion Bounds `json:"depletion"`
	// Exponent is Pella and Tomlinson's n: from 0.25 to 6 by default.
	Exponent Bounds `json:"exponent"`
	// MSY is by default from a hundredth of the mean catch to 20 times the largest,
	// and K from the largest catch to 1000 times that.
	MSY Bounds `json:"msy"`
	K   Bounds `json:"k"`
	// Replicates is the number of bootstrap resamples: none by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// The parameters that Fit searches over, in the order of Options.bounds and of a point.
const (
	paramMSY = iota
	paramK
	paramDepletion
	paramExponent
	paramCount
)

var paramNames = [paramCount]string{
	paramMSY:       "MSY",
	paramK:         "K",
	paramDepletion: "Depletion",
	paramExponent:  "Exponent",
}

func (o *Options) bounds() [paramCount]Bounds {
	return [paramCount]Bounds{
		paramMSY:       o.MSY,
		paramK:         o.K,
		paramDepletion: o.Depletion,
		paramExponent:  o.Exponent,
	}
}

// The default bounds, as [Options] documents them.
const (
	meanCatchOverLowestMSY     = 100
	highestMSYOverLargestCatch = 20
	highestKOverLargestCatch   = 1000
	lowestExponent             = 0.25
	highestExponent            = 6
)

// mostResamples is below the library's usual limit, as each resample is a whole fit.
const mostResamples = check.MaxReplicates / 10

// resolve checks the options, and fills in the defaults.
func (o *Options) resolve(catch []float64) error {
	if err := cmp.Or(
		check.Choice("Shape", &o.Shape, Schaefer, Fox, PellaTomlinson),
		check.Size("Replicates", o.Replicates, 0, mostResamples),
	); err != nil {
		return err
	}

	exponent := o.exponentOfShape()
	exponentConflicts := o.Exponent != Bounds{} && o.Exponent != exponent
	if exponentConflicts || (o.Continuous && o.Shape != Schaefer) {
		return check.Invalid("Continuous goes only with the Schaefer shape, and Exponent only with Pella-Tomlinson")
	}
	o.Exponent = exponent

	largestCatch := slices.Max(catch)
	o.MSY = cmp.Or(o.MSY, Bounds{
		Low:  stats.Mean(catch) / meanCatchOverLowestMSY,
		High: highestMSYOverLargestCatch * largestCatch,
	})
	o.K = cmp.Or(o.K, Bounds{Low: largestCatch, High: highestKOverLargestCatch * largestCatch})
	o.Depletion = cmp.Or(o.Depletion, fixedAt(1))
	return o.validateBounds()
}

// exponentOfShape returns the bounds of n, which only Pella-Tomlinson leaves free.
func (o *Options) exponentOfShape() Bounds {
	switch o.Shape {
	case Fox:
		return fixedAt(1)
	case PellaTomlinson:
		return cmp.Or(o.Exponent, Bounds{Low: lowestExponent, High: highestExponent})
	default:
		return fixedAt(2)
	}
}

func (o *Options) validateBounds() error {
	// Depletion and the exponent have no units, so they have a limit of their own.
	const highestUnitless = 50
	for i, b := range o.bounds() {
		sound := b.Low > 1/check.Huge && b.High >= b.Low && b.High < check.Huge
		unitless := i == paramDepletion || i == paramExponent
		if !sound || (unitless && b.High > highestUnitless) {
			return check.Invalid(
				"the bounds of %s are %g and %g; they must be above zero, in order and of a sensible size",
				paramNames[i], b.Low, b.High)
		}
	}
	return nil
}
