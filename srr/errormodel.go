package srr

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/regress"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// An ErrorModel is the distribution of recruitment about a curve that a fit assumes.
type ErrorModel string

// The error models. The empty ErrorModel means LognormalErrors.
const (
	LognormalErrors ErrorModel = "lognormal"
	// NormalErrors have a constant CV, and the curve gives mean recruitment (Skagen
	// and Aglen 2002). A simulation draws them as [TruncatedNormal].
	NormalErrors ErrorModel = "normal"
	// LaplaceErrors are on the log scale. The fit has the least absolute residuals, so
	// a few extreme year classes move it little. A simulation draws them as [Laplace].
	LaplaceErrors ErrorModel = "laplace"
)

func (m ErrorModel) distribution() regress.Errors {
	switch m {
	case NormalErrors:
		return regress.ConstantCV
	case LaplaceErrors:
		return regress.Laplace
	}
	return regress.Normal
}

// withErrors returns the draw with the errors of a model, at its own Sigma and Rho.
func (d Draw) withErrors(m ErrorModel) Draw {
	switch m {
	case NormalErrors:
		d.Errors = TruncatedNormal{CV: d.Sigma, Rho: d.Rho}
	case LaplaceErrors:
		d.Errors = Laplace{Sigma: d.Sigma, Rho: d.Rho}
	}
	return d
}

// Laplace is errors whose logs have a Laplace distribution. Its tails could make mean
// recruitment infinite, so the outer 0.135% of each is heaped on that quantile, just
// as a simulation clips lognormal errors at three sigma.
type Laplace struct {
	// Sigma is the standard deviation of the logs, which is √2 times their mean size.
	Sigma float64 `json:"sigma"`
	// Rho is the correlation of their normal scores from one year to the next.
	Rho float64 `json:"rho"`
}

// Multipliers implements [Errors].
func (e Laplace) Multipliers(dst []float64, rng *rand.Rand) error {
	const largestScore = 3

	if err := cmp.Or(
		needGenerator(rng),
		check.LogSD("Sigma", e.Sigma),
		check.Correlation("Rho", e.Rho),
	); err != nil {
		return err
	}
	random.AR1(dst, rng, 1, e.Rho)
	for i, score := range dst {
		bothTails := 2 * stats.NormalCDF(-min(math.Abs(score), largestScore))
		size := -e.Sigma / math.Sqrt2 * math.Log(bothTails)
		dst[i] = math.Exp(math.Copysign(size, score))
	}
	return nil
}

// noteErrors says where the errors are poorly known, or would be poorly simulated.
func (e estimate) noteErrors(residuals []float64) (notes fishref.Notes) {
	const fewCouples = 10 // with fewer, the standard error of rho is above 0.3

	if e.AR1 && math.Abs(e.Rho) == regress.MaxRho {
		notes = notes.With(fishref.NoteBoundary,
			"rho is at its limit of %g: the errors about the %s curve do not look stationary", e.Rho, e.name)
	}
	switch consecutive := couples(e.data); {
	case e.AR1 && consecutive == 0:
		notes = notes.With(fishref.NoteUninformative,
			"no two pairs are of consecutive years, so the data say little of rho, and may not fix its sign")
	case e.AR1 && consecutive < fewCouples:
		notes = notes.With(fishref.NoteUninformative,
			"rho is poorly known, as the year before is there for only %d of the %d pairs", consecutive, e.data.Len())
	}
	beyondCut := stats.ShareAbove(residuals, math.Ln2)
	if e.Errors == NormalErrors && beyondCut > 0 {
		notes = notes.With(fishref.NoteInconsistent,
			"%.0f%% of the year classes are more than twice the %s curve, which simulated normal errors never are",
			100*beyondCut, e.name)
	}
	return notes
}
