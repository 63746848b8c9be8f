package srr

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/chain"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/regress"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A sampler is one Markov chain over all of an extension's parameters. It serves where
// level and sigma cannot be integrated out.
type sampler struct {
	estimate
	priors      []priorTerm
	coordinates []coordinate
}

// A coordinate is one number that the sampler moves, within bounds.
type coordinate struct {
	name      string
	value     *float64
	low, high float64
	// isLog says that it is the value's logarithm that is moved, and bounded.
	isLog bool
	// carriesLevels moves the levels too, so that the mean residuals stay as they are.
	// That follows the ridge along which a level and a shape make up for each other.
	carriesLevels bool
}

// newSampler starts a chain at the posterior mode under the default priors.
func newSampler(x *extension, priors Priors) (*sampler, error) {
	e, err := x.maximiseAt(x.whole(), x.Regimes.Starts)
	if err != nil {
		return nil, err
	}
	if err := priors.check(e.likelihood); err != nil {
		return nil, err
	}
	priors, err = unshare.Copy(priors)
	if err != nil {
		return nil, err
	}
	s := &sampler{estimate: e, priors: priors.given()}
	s.setCoordinates()
	return s, nil
}

func (s *sampler) setCoordinates() {
	const (
		// A log level, or the effect of a standard deviation of a covariate, goes this far from its best.
		reach     = 30
		mostSigma = 10
	)
	for i, f := range s.families {
		for j, grid := range f.grids {
			c := coordinate{name: s.shapeName(j), value: &s.shapes[i][j], low: grid[0], high: grid[len(grid)-1]}
			if len(s.priors) > 0 || s.levels == 0 {
				s.coordinates = append(s.coordinates, c) // a prior may hold the level still
			}
			if s.levels > 0 {
				c.carriesLevels = true
				s.coordinates = append(s.coordinates, c)
			}
		}
	}
	for j, best := range s.Coefficients {
		c := coordinate{name: "level", value: &s.Coefficients[j], low: best - reach, high: best + reach}
		if j >= s.levels {
			c.name = "effect of " + s.Covariates[j-s.levels].Name
		}
		s.coordinates = append(s.coordinates, c)
		if j >= s.levels && s.levels > 0 {
			c.carriesLevels = true
			s.coordinates = append(s.coordinates, c)
		}
	}
	for g, best := range s.Spreads {
		s.Spreads[g] = min(best, mostSigma)
		c := coordinate{
			name:  "sigma",
			value: &s.Spreads[g],
			low:   math.Log(minSigma),
			high:  math.Log(mostSigma),
			isLog: true,
		}
		s.coordinates = append(s.coordinates, c)
	}
	if s.AR1 {
		c := coordinate{name: "rho", value: &s.Rho, low: -regress.MaxRho, high: regress.MaxRho}
		s.coordinates = append(s.coordinates, c)
	}
}

func (c coordinate) get() float64 {
	if c.isLog {
		return math.Log(*c.value)
	}
	return *c.value
}

func (c coordinate) set(x float64) {
	if c.isLog {
		x = math.Exp(x)
	}
	*c.value = x
}

// along returns a function that puts a coordinate at x, from where the sampler now is,
// and gives the response there.
func (s *sampler) along(c coordinate) func(x float64) []float64 {
	if !c.carriesLevels {
		return func(x float64) []float64 {
			c.set(x)
			return s.responseAt(s.shapes, s.logR)
		}
	}
	levels := s.Coefficients[:s.levels]
	start := slices.Clone(levels)
	before := s.meanResiduals(s.responseAt(s.shapes, s.logR))
	return func(x float64) []float64 {
		c.set(x)
		copy(levels, start)
		response := s.responseAt(s.shapes, s.logR)
		for j, mean := range s.meanResiduals(response) {
			levels[j] += mean - before[j]
		}
		return response
	}
}

// meanResiduals returns that of the pairs of each level.
func (s *sampler) meanResiduals(response []float64) []float64 {
	byLevel := make([]moments, s.levels)
	for i, r := range s.regression.Residuals(response, s.Coefficients) {
		byLevel[min(s.regimeOf[i], s.levels-1)].add(1, r)
	}
	means := make([]float64, s.levels)
	for j, m := range byLevel {
		means[j] = m.mean()
	}
	return means
}

// density returns the sum of the log posterior's terms that are finite, and how many are not.
func (s *sampler) density(response []float64) (logDensity float64, excluded int) {
	add := func(term float64) {
		if math.Abs(term) < infeasible {
			logDensity += term
		} else {
			excluded++
		}
	}
	add(s.regression.LogLik(response, s.Parameters) + s.logPrior(s.shapes))
	for _, t := range s.priors {
		for regime := range t.values(s.likelihood) {
			value, logJacobian := t.at(s.estimate, regime)
			add(t.prior.LogProb(value) + logJacobian)
		}
	}
	return logDensity, excluded
}

func (s *sampler) excluded() int {
	_, excluded := s.density(s.responseAt(s.shapes, s.logR))
	return excluded
}

// start scatters the shapes, so that the chains' agreement means something, and then
// moves to where every prior allows.
func (s *sampler) start(ctx context.Context, rng *rand.Rand) error {
	const (
		rounds = 3
		// On the log scale, this finds a prior that is a few tenths of a percent wide.
		points = 30_001
	)
	for i, f := range s.families {
		for j, grid := range f.grids {
			scatter := coordinate{value: &s.shapes[i][j], carriesLevels: s.levels > 0}
			s.along(scatter)(valueAt(grid, rng.Float64()*float64(len(grid)-1)))
		}
	}
	for range rounds {
		for _, c := range s.coordinates {
			if err := ctx.Err(); err != nil || s.excluded() == 0 {
				return err
			}
			s.admit(c, solve.Linear(c.low, c.high, points))
		}
	}
	if s.excluded() > 0 {
		return check.Invalid("the priors allow no %s curve within the bounds of its parameters", s.name)
	}
	return nil
}

// admit moves a coordinate to the first place that the fewest priors exclude, if that is a gain.
func (s *sampler) admit(c coordinate, places []float64) {
	best := c.get()
	fewest := s.excluded()
	moveTo := s.along(c)
	for _, x := range places {
		_, excluded := s.density(moveTo(x))
		if excluded < fewest {
			best = x
			fewest = excluded
		}
	}
	moveTo(best)
}

// step moves each coordinate in turn.
func (s *sampler) step(rng *rand.Rand) {
	for _, c := range s.coordinates {
		moveTo := s.along(c)
		logDensity := func(x float64) float64 {
			sum, excluded := s.density(moveTo(x))
			if excluded > 0 {
				return math.Inf(-1)
			}
			return sum
		}
		moveTo(chain.Slice(rng, logDensity, c.get(), c.low, c.high))
	}
}

// runSampler is [Posterior.runChain] for an extension. It also fills the parameters that a
// draw's curve does not show, and each draw's place along every coordinate.
func (p *Posterior) runSampler(
	ctx context.Context, x *extension, c int, extras [][]namedValue, places [][]float64,
) error {
	o := p.Settings
	s, err := newSampler(x, o.Priors)
	if err != nil {
		return err
	}
	rng := random.Stream(o.Seed, random.Chain, c)
	if err := s.start(ctx, rng); err != nil {
		return err
	}
	steps := o.BurnIn
	for i := c; i < o.Replicates; i += o.Chains {
		for range steps {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.step(rng)
		}
		p.Draws[i] = s.draw(s.observedResiduals())
		p.LogLik[i] = s.regression.LogLik(s.responseAt(s.shapes, s.logR), s.Parameters)
		extras[i] = s.extras()
		places[i] = stats.Map(s.coordinates, coordinate.get)
		steps = o.Thin
	}
	return nil
}

type namedValue struct {
	name  string
	value float64
}

func (e estimate) extras() (extras []namedValue) {
	if e.AR1 {
		extras = append(extras, namedValue{name: "rho", value: e.Rho})
	}
	if s := e.steepness(); s != nil {
		extras = append(extras, namedValue{name: "r0", value: s.R0})
		if !e.Steepness.Fixed {
			extras = append(extras, namedValue{name: "steepness", value: s.Steepness})
		}
	}
	for _, effect := range e.effects() {
		extras = append(extras, namedValue{name: "effect of " + effect.Name, value: effect.Coefficient})
	}
	return extras
}
