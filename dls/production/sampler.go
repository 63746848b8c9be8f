package production

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
)

// A sampler is one chain. It alternates a random-walk step on the parameters,
// whose shape it learns during burn-in, with a Crank-Nicolson step on the scores.
type sampler struct {
	*state
	rng *rand.Rand

	// Where the chain is, and its log density there.
	theta, z []float64
	density  float64
	// The proposals.
	trialTheta, trialZ []float64

	// A step of theta is stride x shape x standard normal draws.
	shape  *mat.TriDense
	stride float64
	// refresh is the weight of new noise in a step of z, from 0 to 1.
	refresh float64
}

func newSampler(s *state, theta []float64, rng *rand.Rand) *sampler {
	const firstRefresh = 0.5
	c := &sampler{
		state:      s,
		rng:        rng,
		theta:      theta,
		z:          make([]float64, len(s.logP)),
		trialTheta: make([]float64, len(theta)),
		trialZ:     make([]float64, len(s.logP)),
		shape:      mat.NewTriDense(len(theta), mat.Lower, nil),
		stride:     1,
		refresh:    firstRefresh,
	}
	for at := range theta {
		c.shape.SetTri(at, at, c.firstStep(at))
	}
	// Under a narrow prior of q, qK must move as K does.
	if c.hasNarrowCatchability() {
		for i := range s.series {
			c.shape.SetTri(atQK(i), atK, c.firstStep(atK))
		}
	}
	c.density = s.logDensity(theta, c.z)
	return c
}

// widestFirstStep is on the log scale, so it is a move of about 10%.
const widestFirstStep = 0.1

// firstStep is the size of a parameter's moves until their shape has been learnt.
// A narrow prior would otherwise refuse nearly all moves, of every parameter.
func (c *sampler) firstStep(at int) float64 { return min(widestFirstStep, c.spreads[at].sd) }

// hasNarrowCatchability reports whether the prior of q ties qK closely to K.
func (c *sampler) hasNarrowCatchability() bool { return c.firstStep(atQK(0)) < widestFirstStep }

// step tries each of the two moves, and reports which were accepted.
func (c *sampler) step() (movedParameters, movedScores bool) {
	movedParameters = c.moveParameters()
	movedScores = c.moveScores()
	return movedParameters, movedScores
}

// moveParameters takes a random-walk Metropolis step of theta.
func (c *sampler) moveParameters() bool {
	copy(c.trialTheta, c.theta)
	for j := range c.trialTheta {
		noise := c.stride * c.rng.NormFloat64()
		for i := j; i < len(c.trialTheta); i++ {
			c.trialTheta[i] += c.shape.At(i, j) * noise
		}
	}
	density := c.logDensity(c.trialTheta, c.z)
	if !c.accepts(density - c.density) {
		return false
	}
	c.theta, c.trialTheta = c.trialTheta, c.theta
	c.density = density
	return true
}

// moveScores takes a Crank-Nicolson step of z.
func (c *sampler) moveScores() bool {
	kept := math.Sqrt(1 - c.refresh*c.refresh)
	for t, z := range c.z {
		c.trialZ[t] = kept*z + c.refresh*c.rng.NormFloat64()
	}
	density := c.logDensity(c.theta, c.trialZ)
	// The proposal keeps a standard normal as it is, so that part of the density cancels.
	normalPart := (floats.Dot(c.trialZ, c.trialZ) - floats.Dot(c.z, c.z)) / 2
	if !c.accepts(density - c.density + normalPart) {
		return false
	}
	c.z, c.trialZ = c.trialZ, c.z
	c.density = density
	return true
}

// accepts is Metropolis's test. The log of a uniform draw is minus an exponential one.
func (c *sampler) accepts(logRatio float64) bool { return logRatio > -c.rng.ExpFloat64() }

// burnIn tunes the chain in windows of growing length. Nothing adapts after it.
func (c *sampler) burnIn(ctx context.Context, steps int) error {
	const leastWindow = 2 // which a covariance needs

	// The first half of the steps learn the shape.
	for _, window := range []int{steps / 16, steps / 16, steps / 8, steps / 4} {
		visited, err := c.tuneSizes(ctx, max(window, leastWindow))
		if err != nil {
			return err
		}
		c.learnShape(visited)
	}
	// The second half fit the sizes of the steps to the last shape.
	_, err := c.tuneSizes(ctx, max(steps/2, leastWindow))
	return err
}

// tuneSizes runs the chain while it steers the share of each move that is accepted.
// It returns theta after each step, as a row.
func (c *sampler) tuneSizes(ctx context.Context, steps int) (*mat.Dense, error) {
	const (
		// The shares to aim for. About a quarter is best for a random walk.
		parameterAcceptance = 0.25
		scoreAcceptance     = 0.3
		// The changes shrink with each step, as though so many had already been taken.
		headStart = 10
	)
	visited := mat.NewDense(steps, len(c.theta), nil)
	for i := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		movedParameters, movedScores := c.step()
		gain := 1 / math.Sqrt(float64(headStart+i))
		c.stride *= sizeChange(movedParameters, parameterAcceptance, gain)
		c.refresh = min(1, c.refresh*sizeChange(movedScores, scoreAcceptance, gain))
		visited.SetRow(i, c.theta)
	}
	return visited, nil
}

// sizeChange returns a factor that lengthens a step that was accepted and shortens one
// that was not. The two balance when the target share is accepted.
func sizeChange(accepted bool, target, gain float64) float64 {
	if accepted {
		return math.Exp(gain * (1 - target))
	}
	return math.Exp(-gain * target)
}

// learnShape gives the steps of theta the covariance of the points visited. If that
// cannot be factorised, they stay as they were.
func (c *sampler) learnShape(visited *mat.Dense) {
	const (
		// A little more on the diagonal keeps a direction that was not explored open.
		// These are shares of the squared first step, and of the variance.
		shareOfFirstStep = 1e-6
		shareOfVariance  = 0.001
		// Over the root of the dimension, this is the best stride on a normal density.
		bestStride = 2.38
	)
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, visited, nil)
	for i := range c.theta {
		variance := covariance.At(i, i)
		step := c.firstStep(i)
		extra := shareOfFirstStep * step * step
		if !c.hasNarrowCatchability() {
			extra += shareOfVariance * variance
		}
		covariance.SetSym(i, i, variance+extra)
	}

	var factor mat.Cholesky
	if !factor.Factorize(&covariance) {
		return
	}
	factor.LTo(c.shape)
	c.stride = bestStride / math.Sqrt(float64(len(c.theta)))
}

// A draw is the parameters, and log B/K in each year and after the last.
type draw struct {
	chain       int
	theta, logP []float64
	// nextError is the process error of the year after the last catch, if an index saw it.
	nextError fishref.Value
}

// finalP returns B/K after the last catch.
func (d draw) finalP() float64 { return math.Exp(d.logP[len(d.logP)-1]) }

// draw copies where the chain is. A path that ends before the last catch is projected
// through it.
func (c *sampler) draw(chain int) draw {
	c.logDensity(c.theta, c.z) // as the state may hold a refused proposal
	d := draw{chain: chain, theta: slices.Clone(c.theta), logP: slices.Clone(c.logP)}
	last := len(c.catch) - 1
	switch {
	case c.pathYears == len(c.catch):
		median, _ := c.next(math.Exp(c.logP[last]), c.catch[last], c.predator[last])
		d.logP = append(d.logP, math.Log(median)+processSD(c.theta)*c.rng.NormFloat64())
	case c.nextCatch.IsDefined():
		d.nextError = fishref.Defined(c.processError(last + 1))
		d.logP = d.logP[:len(c.catch)+1]
	}
	return d
}
