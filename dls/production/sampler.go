package production

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// A sampler is one chain. It alternates a random-walk step on the parameters,
// whose shape it learns during burn-in, with a Crank-Nicolson step on the scores.
type sampler struct {
	*state
	rng             *rand.Rand
	theta, z        []float64
	density         float64
	trial, trialZ   []float64
	shape           *mat.TriDense
	stride, refresh float64
}

func newSampler(s *state, theta []float64, rng *rand.Rand) *sampler {
	c := &sampler{state: s, rng: rng, theta: theta, z: make([]float64, len(s.x)), trial: make([]float64, len(theta)), trialZ: make([]float64, len(s.x)),
		shape: mat.NewTriDense(len(theta), mat.Lower, nil), stride: 1, refresh: 0.5}
	for i := range theta {
		c.shape.SetTri(i, i, c.firstStep(i))
	}
	// Under a narrow prior of q, qK must move as K does.
	for i := range theta {
		if s.isCatchability(i) && c.hasNarrowCatchability() {
			c.shape.SetTri(i, atK, c.firstStep(atK))
		}
	}
	c.density = s.logDensity(theta, c.z)
	return c
}

const widestFirstStep = 0.1

// firstStep is the size of a parameter's moves until their shape has been learnt.
// A narrow prior would otherwise refuse nearly all moves, of every parameter.
func (c *sampler) firstStep(i int) float64 { return min(widestFirstStep, c.spreads[i].sd) }

// step reports which of its two moves were accepted, as 0 or 1.
func (c *sampler) step() (moved, refreshed float64) {
	copy(c.trial, c.theta)
	for j := range c.trial {
		e := c.stride * c.rng.NormFloat64()
		for i := j; i < len(c.trial); i++ {
			c.trial[i] += c.shape.At(i, j) * e
		}
	}
	if density := c.logDensity(c.trial, c.z); density-c.density > -c.rng.ExpFloat64() {
		c.theta, c.trial, c.density, moved = c.trial, c.theta, density, 1
	}
	kept := math.Sqrt(1 - c.refresh*c.refresh)
	for t, z := range c.z {
		c.trialZ[t] = kept*z + c.refresh*c.rng.NormFloat64()
	}
	density := c.logDensity(c.theta, c.trialZ)
	if density-c.density+(floats.Dot(c.trialZ, c.trialZ)-floats.Dot(c.z, c.z))/2 > -c.rng.ExpFloat64() {
		c.z, c.trialZ, c.density, refreshed = c.trialZ, c.z, density, 1
	}
	return moved, refreshed
}

// burnIn tunes the chain in windows of growing length. Nothing adapts after it.
func (c *sampler) burnIn(ctx context.Context, steps int) error {
	for _, share := range []int{16, 16, 8, 4, 2} {
		visited := mat.NewDense(max(steps/share, 2), len(c.theta), nil)
		for i := range visited.RawMatrix().Rows {
			if err := ctx.Err(); err != nil {
				return err
			}
			moved, refreshed := c.step()
			gain := 1 / math.Sqrt(float64(10+i))
			c.stride, c.refresh = c.stride*math.Exp(gain*(moved-0.25)), min(1, c.refresh*math.Exp(gain*(refreshed-0.3)))
			visited.SetRow(i, c.theta)
		}
		if share == 2 {
			break
		}
		var covariance mat.SymDense
		stat.CovarianceMatrix(&covariance, visited, nil)
		// A little more on the diagonal keeps a direction that was not explored open.
		for i := range c.theta {
			step := c.firstStep(i)
			more := 1e-6 * step * step
			if !c.hasNarrowCatchability() {
				more += 0.001 * covariance.At(i, i)
			}
			covariance.SetSym(i, i, covariance.At(i, i)+more)
		}
		if factor := new(mat.Cholesky); factor.Factorize(&covariance) {
			factor.LTo(c.shape)
			c.stride = 2.38 / math.Sqrt(float64(len(c.theta)))
		}
	}
	return nil
}

// hasNarrowCatchability reports whether the prior of q ties qK closely to K.
func (c *sampler) hasNarrowCatchability() bool { return c.firstStep(atIndices) < widestFirstStep }

// A draw is the parameters, and log B/K in each year and after the last.
type draw struct{ theta, x []float64 }

func (c *sampler) draw() draw {
	c.logDensity(c.theta, c.z)
	last := len(c.x) - 1
	median, _ := c.next(math.Exp(c.x[last]), c.catch[last], c.predator[last])
	return draw{slices.Clone(c.theta), append(slices.Clone(c.x), math.Log(median)+math.Exp(-c.theta[atProcess]/2)*c.rng.NormFloat64())}
}
