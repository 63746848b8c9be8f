package srr

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Draw is one possible recruitment process: a curve and the errors about it.
// A simulation gives one to each replicate.
type Draw struct {
	Model string `json:"model"`
	Curve Curve  `json:"curve"`
	// Sigma is the marginal standard deviation of log recruitment, and Rho its
	// correlation from one year to the next.
	Sigma float64 `json:"sigma"`
	Rho   float64 `json:"rho"`
	// Errors, if set, replaces the lognormal errors. They are then neither
	// clipped nor corrected for bias.
	Errors Errors `json:"errors,omitempty"`
}

// Validate checks the curve's parameters, Sigma and Rho.
func (d Draw) Validate() error {
	return cmp.Or(
		validateCurve(d.Curve),
		check.LogSD("Sigma", d.Sigma),
		check.Correlation("Rho", d.Rho),
	)
}

// Errors is a distribution of recruitment about a curve. It must be safe for
// concurrent use, and draw only from rng.
type Errors interface {
	// Multipliers fills dst with the factors of consecutive years.
	Multipliers(dst []float64, rng *rand.Rand) error
}

func needGenerator(rng *rand.Rand) error {
	if rng == nil {
		return check.Invalid("the random generator is nil")
	}
	return nil
}

// TruncatedNormal is normal errors with a constant coefficient of variation:
// the factor is 1 + CV x z. It is cut at both ends alike, so that it stays
// above zero and the curve remains both mean and median.
type TruncatedNormal struct {
	CV float64 `json:"cv"`
	// Rho is the correlation of the factors' normal scores from one year to the next.
	Rho float64 `json:"rho,omitempty"`
}

// Multipliers implements [Errors].
func (e TruncatedNormal) Multipliers(dst []float64, rng *rand.Rand) error {
	if err := cmp.Or(
		needGenerator(rng),
		check.LogSD("CV", e.CV),
		check.Correlation("Rho", e.Rho),
	); err != nil {
		return err
	}
	if e.Rho != 0 {
		e.drawCorrelated(dst, rng)
		return nil
	}
	for i := range dst {
		dst[i] = e.draw(rng)
	}
	return nil
}

// drawCorrelated gives each year the factor at the quantile of an AR(1) normal score.
func (e TruncatedNormal) drawCorrelated(dst []float64, rng *rand.Rand) {
	cut := stats.NormalCDF(-1 / e.CV)
	random.AR1(dst, rng, 1, e.Rho)
	for i, score := range dst {
		tail := cut + (1-2*cut)*stats.NormalCDF(-math.Abs(score))
		size := min(-e.CV*stats.NormalQuantile(tail), 1)
		dst[i] = 1 + math.Copysign(size, score)
	}
}

// draw tries until a factor lies less than 1 from 1.
func (e TruncatedNormal) draw(rng *rand.Rand) float64 {
	for {
		factor := 1 + e.CV*rng.NormFloat64()
		if factor > 0 && factor < 2 {
			return factor
		}
	}
}

// Resampled draws a fit's log residuals with replacement.
type Resampled struct {
	Residuals []float64 `json:"residuals"`
}

// Multipliers implements [Errors].
func (e Resampled) Multipliers(dst []float64, rng *rand.Rand) error {
	const largestResidual = 50 // a factor of 5e21, far beyond any year class

	if len(e.Residuals) == 0 {
		return check.Invalid("there are no residuals to resample")
	}
	for i, r := range e.Residuals {
		if !(math.Abs(r) <= largestResidual) {
			return check.Invalid("Residuals[%d] is %g, which is no log residual", i, r)
		}
	}
	if err := needGenerator(rng); err != nil {
		return err
	}
	for i := range dst {
		dst[i] = math.Exp(e.Residuals[rng.IntN(len(e.Residuals))])
	}
	return nil
}

// Spasmodic is lognormal errors with an occasional extreme year class. Fit the
// curve, Sigma and Rho with the extreme years left out.
type Spasmodic struct {
	Sigma float64 `json:"sigma"`
	Rho   float64 `json:"rho"`
	// Probability is the chance, each year, that recruitment is Factor times
	// what it would have been.
	Probability float64 `json:"probability"`
	Factor      float64 `json:"factor"`
}

// Multipliers implements [Errors].
func (e Spasmodic) Multipliers(dst []float64, rng *rand.Rand) error {
	if err := cmp.Or(
		needGenerator(rng),
		check.LogSD("Sigma", e.Sigma),
		check.Correlation("Rho", e.Rho),
		check.Fraction("Probability", e.Probability),
		check.Positive("Factor", e.Factor),
	); err != nil {
		return err
	}
	random.AR1(dst, rng, e.Sigma, e.Rho)
	for i, x := range dst {
		dst[i] = math.Exp(x)
		if rng.Float64() < e.Probability {
			dst[i] *= e.Factor
		}
	}
	return nil
}
