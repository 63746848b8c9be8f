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

// noise is a fit's residuals, in the order of the Data.
type noise struct {
	residuals []float64
	// innovations are what is drawn: the residuals, less any autocorrelation and
	// difference in sigma that the fit models. If so, restore puts those back.
	innovations []float64
	restore     func(innovations []float64)
	// keepsMean says that the innovations are not to be centred.
	keepsMean bool
}

// A resampler makes bootstrap data. It has buffers, so it serves one goroutine.
type resampler struct {
	whole sample
	how   Resampling
	noise
	centre  float64
	restart float64 // the chance that a run of residuals ends
	// keepsFirst draws the first pair exactly once. Under AR(1) it alone ties the level
	// down as rho nears 1.
	keepsFirst bool

	// drawn holds each pair's count or its new residual, in the order of the Data.
	drawn []float64
	pairs []pair
}

func newResampler(whole sample, n noise, o BootstrapOptions) *resampler {
	r := &resampler{
		whole:   whole,
		how:     o.Resampling,
		noise:   n,
		restart: 1,
		drawn:   make([]float64, len(n.residuals)),
	}
	if !n.keepsMean {
		r.centre = stats.Mean(n.innovations)
	}
	if o.Resampling == ResampleBlocks {
		r.restart = 1 / max(o.BlockLength, 1)
	}
	return r
}

// next returns a resample, which is good until the next call.
func (r *resampler) next(rng *rand.Rand) sample {
	if r.how == ResamplePairs {
		r.drawPairs(rng)
	} else {
		r.drawResiduals(rng)
	}
	s := r.whole
	s.pairs = r.pairs
	return s
}

func (r *resampler) drawPairs(rng *rand.Rand) {
	counts := r.drawn
	// A resample with one SSB fits no curve, so it is drawn again.
	for {
		clear(counts)
		free := counts
		if r.keepsFirst {
			counts[0] = 1
			free = counts[1:]
		}
		for range free {
			free[rng.IntN(len(free))]++
		}
		r.pairs = r.pairs[:0]
		for _, p := range r.whole.pairs {
			p.count = counts[p.index]
			if p.count > 0 {
				r.pairs = append(r.pairs, p)
			}
		}
		if varies(r.pairs[0].ssb, r.pairs[len(r.pairs)-1].ssb) {
			return
		}
	}
}

func (r *resampler) drawResiduals(rng *rand.Rand) {
	// Each run starts at a random year, and goes on from the last year to the first.
	n := len(r.residuals)
	var at int
	for i := range r.drawn {
		if i == 0 || rng.Float64() < r.restart {
			at = rng.IntN(n)
		} else {
			at++
		}
		r.drawn[i] = r.innovations[at%n] - r.centre
	}
	if r.restore != nil {
		r.restore(r.drawn)
	}

	// Swap each pair's own residual for the one drawn.
	r.pairs = append(r.pairs[:0], r.whole.pairs...)
	for i, p := range r.pairs {
		r.pairs[i].logR += r.drawn[p.index] - r.residuals[p.index]
	}
}
