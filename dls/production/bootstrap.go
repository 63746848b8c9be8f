package production

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A refit is what is kept of the fit to one resample.
type refit struct {
	r, k, msy, bOverBmsy, fOverFmsy float64
	unsettled                       bool
}

// bootstrap resamples each index's own residuals, inflated for the parameters
// that were fitted. It also counts the fits that did not settle.
func (s *search) bootstrap(ctx context.Context, best point) (spread Spread, unsettled int, err error) {
	o := &s.options
	s.objective(best) // which leaves the residuals
	n := float64(s.observations())
	inflation := math.Sqrt(n / (n - float64(s.estimated())))

	fits := make([]refit, o.Replicates)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err = pool.For(ctx, o.Replicates, func(i int) error {
		rng := random.Stream(o.Seed, random.Resample, i)
		resampled := s.resample(inflation, rng)
		fits[i] = newSearch(ctx, s.catch, resampled, *o).refit(best)
		return nil
	})
	if err != nil {
		return Spread{}, 0, err
	}

	for _, f := range fits {
		if f.unsettled {
			unsettled++
		}
	}
	return summariseRefits(fits), unsettled, nil
}

// resample returns the indices with each residual replaced by a random one of the
// same index.
func (s *search) resample(inflation float64, rng *rand.Rand) []series {
	resampled := slices.Clone(s.series)
	for i, residuals := range s.residuals {
		logs := slices.Clone(s.series[i].logs)
		for k, own := range residuals {
			drawn := residuals[rng.IntN(len(residuals))]
			logs[k] += inflation*drawn - own
		}
		resampled[i].logs = logs
	}
	return resampled
}

// refit fits a resample, searching only from the optimum of the real data.
func (s *search) refit(from point) refit {
	found := s.polish(from)
	r := s.result(found.point, 0)
	years := len(s.catch)
	return refit{
		r:         r.R,
		k:         r.K,
		msy:       r.MSY,
		bOverBmsy: r.Biomass.Values[years] / r.Bmsy,
		fOverFmsy: r.F.Values[years-1] / r.Fmsy,
		unsettled: found.unsettled != nil,
	}
}

func summariseRefits(fits []refit) Spread {
	summarise := func(quantity func(refit) float64) fishref.Distribution {
		return stats.Summarise(stats.Map(fits, quantity))
	}
	return Spread{
		R:         summarise(func(f refit) float64 { return f.r }),
		K:         summarise(func(f refit) float64 { return f.k }),
		MSY:       summarise(func(f refit) float64 { return f.msy }),
		BOverBmsy: summarise(func(f refit) float64 { return f.bOverBmsy }),
		FOverFmsy: summarise(func(f refit) float64 { return f.fOverFmsy }),
	}
}
