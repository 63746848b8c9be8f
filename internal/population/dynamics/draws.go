package dynamics

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// Draw returns a replicate's recruitment process.
func (s *Stock) Draw(replicate int) srr.Draw { return s.Recruitment[replicate%len(s.Recruitment)] }

// Curve returns a replicate's own copy of its curve.
func (s *Stock) Curve(replicate int) (srr.Curve, error) { return OwnCurve(s.Draw(replicate).Curve) }

// DrawYears fills dst with indices into Years. An even draw over the pairings is
// an independent draw of each kind of year.
func (s *Stock) DrawYears(dst []uint16, seed uint64, replicate int) {
	rng := random.Stream(seed, random.Schedule, replicate)
	for i := range dst {
		dst[i] = uint16(rng.IntN(len(s.Years)))
	}
}

// Deviations fills dst with a replicate's recruitment multipliers.
func (s *Stock) Deviations(dst []float64, seed uint64, replicate int) error {
	return s.DeviationsOf(s.Draw(replicate), dst, seed, replicate)
}

// DeviationsOf is [Stock.Deviations] under any draw.
func (s *Stock) DeviationsOf(d srr.Draw, dst []float64, seed uint64, replicate int) error {
	rng := random.Stream(seed, random.Recruitment, replicate)
	if d.Errors == nil {
		s.lognormalDeviations(dst, rng, d.Sigma, d.Rho)
		return nil
	}
	own, err := unshare.Copy(d.Errors)
	if err != nil {
		return err
	}
	if err := own.Multipliers(dst, rng); err != nil {
		return fmt.Errorf("replicate %d: %w", replicate, err)
	}
	if err := check.Each("recruitment multiplier", dst, check.NonNegative); err != nil {
		return fmt.Errorf("replicate %d: %w", replicate, err)
	}
	return nil
}

// lognormalDeviations fills dst with multipliers whose logs are AR(1), clipped,
// and then shifted by any bias correction.
func (s *Stock) lognormalDeviations(dst []float64, rng *rand.Rand, sigma, rho float64) {
	clip := s.Clip.Or(0)
	limit := math.Inf(1)
	if clip > 0 {
		limit = clip * sigma
	}
	var shift float64
	if s.BiasCorrection {
		shift = -logMean(sigma, clip)
	}

	random.AR1(dst, rng, sigma, rho)
	for i, x := range dst {
		if x > limit {
			x = limit
		} else if x < -limit {
			x = -limit
		}
		dst[i] = x + shift
	}
	cohort.Exp(dst)
}

// logMean returns log E[exp(x)], where x is normal about zero and is held within
// so many sigmas. With a clip of zero x is not held, and that is sigma²/2.
func logMean(sigma, clip float64) float64 {
	if clip == 0 {
		return sigma * sigma / 2
	}
	inside := math.Exp(sigma*sigma/2) * (stats.NormalCDF(clip-sigma) - stats.NormalCDF(-clip-sigma))
	tail := stats.NormalCDF(-clip)
	if tail == 0 {
		return math.Log(inside) // cosh could overflow, and 0 x Inf is NaN
	}
	// Each tail is heaped on its limit, exp(±clip x sigma).
	return math.Log(inside + 2*tail*math.Cosh(clip*sigma))
}
