package srr

import (
	"math/rand/v2"

	"github.com/fishref/fishref/internal/numerics/stats"
)

// Resampling is a way of making bootstrap data.
type Resampling string

// The ways of resampling. The empty Resampling means ResamplePairs. The other
// two keep each SSB, and add residuals to the model with the lowest AIC.
const (
	ResamplePairs     Resampling = "pairs"
	ResampleResiduals Resampling = "residuals"
	// ResampleBlocks draws runs of residuals, which keeps their autocorrelation:
	// the stationary bootstrap of Politis and Romano (1994).
	ResampleBlocks Resampling = "blocks"
)

type resampler struct {
	whole     sample
	residuals []float64
	centre    float64
	// restart is the chance that a run of residuals ends; zero resamples pairs.
	restart float64
	drawn   []float64
	pairs   []pair
}

func newResampler(whole sample, residuals []float64, o BootstrapOptions) *resampler {
	r := &resampler{whole: whole, residuals: residuals, centre: stats.Mean(residuals), drawn: make([]float64, len(residuals))}
	if o.Resampling != ResamplePairs {
		r.restart = 1
	}
	if o.Resampling == ResampleBlocks {
		r.restart = 1 / max(o.BlockLength, 1)
	}
	return r
}

// next returns a resample, which is good until the next call.
func (r *resampler) next(rng *rand.Rand) sample {
	s := r.whole
	if r.restart == 0 {
		r.drawPairs(rng)
	} else {
		r.drawResiduals(rng)
	}
	s.pairs = r.pairs
	return s
}

func (r *resampler) drawPairs(rng *rand.Rand) {
	// A resample with one SSB fits no curve, so it is drawn again.
	for {
		clear(r.drawn)
		for range r.drawn {
			r.drawn[rng.IntN(len(r.drawn))]++
		}
		r.pairs = r.pairs[:0]
		for _, p := range r.whole.pairs {
			if p.count = r.drawn[p.index]; p.count > 0 {
				r.pairs = append(r.pairs, p)
			}
		}
		if varies([]float64{r.pairs[0].ssb, r.pairs[len(r.pairs)-1].ssb}) {
			return
		}
	}
}

func (r *resampler) drawResiduals(rng *rand.Rand) {
	n, at := len(r.drawn), 0
	for i := range r.drawn {
		if at++; i == 0 || rng.Float64() < r.restart {
			at = rng.IntN(n)
		}
		r.drawn[i] = r.residuals[at%n] - r.centre
	}
	r.pairs = append(r.pairs[:0], r.whole.pairs...)
	for i, p := range r.pairs {
		r.pairs[i].y += r.drawn[p.index] - r.residuals[p.index]
	}
}
