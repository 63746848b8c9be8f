package hcr

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
)

// Noise is a lognormal factor, exp(Bias + e), in which e is stationary AR(1)
// with marginal standard deviation SD and correlation Rho. With Rho 1 the factor
// differs between replicates but not between years.
type Noise struct {
	Bias float64 `json:"bias"`
	SD   float64 `json:"sd"`
	Rho  float64 `json:"rho"`
}

func (n Noise) validate(name string) error {
	return check.In(name, cmp.Or(
		check.LogSD("the size of Bias", math.Abs(n.Bias)),
		check.LogSD("SD", n.SD),
		check.Fraction("the size of Rho", math.Abs(n.Rho)),
	))
}

// factors draws the factors of consecutive years.
func (n Noise) factors(rng *rand.Rand, years int) []float64 {
	factors := make([]float64, years)
	random.AR1(factors, rng, n.SD, n.Rho)
	for t, deviation := range factors {
		factors[t] = math.Exp(n.Bias + deviation)
	}
	return factors
}
