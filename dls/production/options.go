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
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
}

func (o *Options) resolve(catch []float64) error {
	most := slices.Max(catch)
	if err := cmp.Or(check.Choice("Shape", &o.Shape, Schaefer, Fox, PellaTomlinson), check.Size("Replicates", o.Replicates, 0, check.MaxReplicates/10)); err != nil {
		return err
	}
	exponent := map[Shape]Bounds{Schaefer: {2, 2}, Fox: {1, 1}, PellaTomlinson: cmp.Or(o.Exponent, Bounds{0.25, 6})}[o.Shape]
	if (o.Continuous && o.Shape != Schaefer) || cmp.Or(o.Exponent, exponent) != exponent {
		return check.Invalid("Continuous goes only with the Schaefer shape, and Exponent only with Pella-Tomlinson")
	}
	o.Exponent, o.Depletion = exponent, cmp.Or(o.Depletion, Bounds{1, 1})
	o.MSY, o.K = cmp.Or(o.MSY, Bounds{stats.Mean(catch) / 100, 20 * most}), cmp.Or(o.K, Bounds{most, 1000 * most})
	for i, b := range o.bounds() {
		if !(b.Low > 1/check.Huge && b.High >= b.Low && b.High < check.Huge) || (i >= 2 && b.High > 50) {
			return check.Invalid("the bounds of %s are %g and %g; they must be above zero, in order and of a sensible size", parameterNames[i], b.Low, b.High)
		}
	}
	return nil
}

var parameterNames = [4]string{"MSY", "K", "Depletion", "Exponent"}

func (o *Options) bounds() [4]Bounds { return [4]Bounds{o.MSY, o.K, o.Depletion, o.Exponent} }
