package production

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// startingPoint returns the best of some draws of theta from near the priors.
func (s *state) startingPoint(ctx context.Context, rng *rand.Rand) ([]float64, error) {
	const (
		tries = 400
		// qK is the index of an unfished stock, so it is sought near the top of the index.
		unfishedQuantile = 0.9
		unfishedSD       = 0.5
		// One try in so many follows the prior of q instead, in case that is narrow.
		triesPerPriorQ = 4
		// A vague prior is searched only near its middle.
		widestSD = 3
	)
	logUnfished := stats.Map(s.series, func(index series) float64 {
		return stats.Quantile(index.logs, unfishedQuantile)
	})
	z := make([]float64, s.pathYears)

	var best []float64
	highest := math.Inf(-1)
	for try := range tries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		theta := make([]float64, s.size)
		for at, prior := range s.spreads {
			index, isQK := s.indexOfQK(at)
			if !isQK {
				theta[at] = prior.mean + min(prior.sd, widestSD)*rng.NormFloat64()
				continue
			}
			theta[at] = logUnfished[index] + unfishedSD*rng.NormFloat64()
			if try%triesPerPriorQ == 0 {
				theta[at] = theta[atK] + prior.mean + prior.sd*rng.NormFloat64()
			}
		}
		if density := s.logDensity(theta, z); density > highest {
			best = theta
			highest = density
		}
	}
	if best == nil {
		return nil, check.Invalid(
			"the priors leave no room for the data; check that each has density above zero, in the data's units")
	}
	return best, nil
}
