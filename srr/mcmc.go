package srr

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/chain"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// MCMCOptions are the settings of [MCMC].
type MCMCOptions struct {
	// Replicates is the number of draws kept over all chains: 1000 by default,
	// and at least four for each chain.
	Replicates int `json:"replicates"`
	// Chains is 4 by default.
	Chains int `json:"chains"`
	// BurnIn is the steps dropped from each chain: 100 by default. Thin is the
	// steps for each kept draw: 2 by default, or 10 for three parameters, for an
	// [ExtendedModel] or with Priors.
	BurnIn int    `json:"burn_in"`
	Thin   int    `json:"thin"`
	Priors Priors `json:"-"`
	// GivenPriors names, in a result's settings, the Priors that were not nil. JSON
	// cannot hold a prior, so to use those settings again, give each of them again.
	GivenPriors []string `json:"given_priors,omitempty"`
	Seed        uint64   `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

func (o *MCMCOptions) resolve(mixesSlowly bool) error {
	const (
		defaultChains = 4
		maxChains     = 1000
		defaultBurnIn = 100
		maxThin       = 10_000
		// A step moves one parameter at a time, so several mix more slowly.
		thinOneShape = 2
		thinSlow     = 10
		// The diagnosis halves each chain, and needs a variance of each half.
		minDrawsPerChain = 4
		// drawWords is the memory of one draw, with its curve and its diagnosis.
		drawWords = 30
	)
	defaultThin := thinOneShape
	if mixesSlowly {
		defaultThin = thinSlow
	}
	if err := cmp.Or(
		check.Count("Replicates", &o.Replicates, defaultDraws, check.MaxReplicates),
		check.Count("Chains", &o.Chains, defaultChains, maxChains),
		check.Count("BurnIn", &o.BurnIn, defaultBurnIn, check.MaxReplicates),
		check.Count("Thin", &o.Thin, defaultThin, maxThin),
	); err != nil {
		return err
	}
	given := stats.Map(o.Priors.given(), func(t priorTerm) string { return t.name })
	for _, name := range o.GivenPriors {
		if !slices.Contains(given, name) {
			return check.Invalid(
				"these settings are of a fit that had a prior for %s; give it again, or clear GivenPriors", name)
		}
	}
	o.GivenPriors = append([]string(nil), given...)
	needed := minDrawsPerChain * o.Chains
	if o.Replicates < needed {
		return check.Invalid("Replicates is %d; %d chains need at least %d", o.Replicates, o.Chains, needed)
	}
	return check.Memory("the posterior", float64(o.Replicates)*drawWords)
}

// A Parameter is one quantity's posterior and how well the chains sampled it.
type Parameter struct {
	Name         string               `json:"name"`
	Distribution fishref.Distribution `json:"distribution"`
	// ESS is the effective sample size, and RHat the split potential scale
	// reduction, which is near 1 when the chains agree.
	ESS  float64 `json:"ess"`
	RHat float64 `json:"rhat"`
}

// Posterior is the result of [MCMC].
type Posterior struct {
	Model string `json:"model"`
	Draws []Draw `json:"draws"`
	// LogLik is each draw's log-likelihood.
	LogLik     []float64     `json:"loglik"`
	Parameters []Parameter   `json:"parameters"`
	Settings   MCMCOptions   `json:"settings"`
	Notes      fishref.Notes `json:"notes"`
}

// MCMC draws from the posterior of one of this package's parametric models.
//
// The priors are flat on the logs of sigma and of the curve's level, and flat on
// its shape within the feasible bounds: a breakpoint within the observed SSB;
// Ricker's B from 0 to 30 over the highest SSB; for Beverton-Holt, g / (g +
// half-saturation SSB) from 0 to 1, g being the geometric mean SSB; and the logs
// of Shepherd's threshold and gamma within the bounds of [FitShepherd]. The
// shape is slice-sampled with level and sigma integrated out, and those two are
// then drawn exactly.
//
// The options' Priors replace those defaults. The model may also be an [ExtendedModel]
// whose regimes are given. Its priors are flat on rho and on the covariates' effects, and
// with a steepness prior on log R0, within a factor of 100 of the observed recruitments.
// In both cases every parameter is slice-sampled.
func MCMC(ctx context.Context, d Data, model Model, o MCMCOptions) (Posterior, error) {
	extended, isExtended := asExtended(model)
	if isExtended {
		return sampleExtended(ctx, d, extended, o)
	}
	if len(o.Priors.given()) > 0 {
		return sampleExtended(ctx, d, ExtendedModel{Model: model}, o)
	}
	f, err := familyOf(model, d)
	if err != nil {
		return Posterior{}, err
	}
	if err := o.resolve(len(f.grids) == 2); err != nil {
		return Posterior{}, err
	}

	p := newPosterior(f.name, o)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err = pool.For(ctx, o.Chains, func(c int) error { return p.runChain(ctx, f, c) })
	if err != nil {
		return Posterior{}, err
	}
	return parallel.Detach(ctx, func() (Posterior, error) {
		p.diagnose(nil)
		return p, nil
	})
}

func newPosterior(model string, o MCMCOptions) Posterior {
	return Posterior{
		Model:    model,
		Draws:    make([]Draw, o.Replicates),
		LogLik:   make([]float64, o.Replicates),
		Settings: o,
	}
}

// sampleExtended is MCMC where level and sigma cannot be integrated out.
func sampleExtended(ctx context.Context, d Data, model ExtendedModel, o MCMCOptions) (Posterior, error) {
	const extraWords = 8 // the memory of a parameter, apart from a draw's curve

	x, err := newExtension(d.clone(), model.Model, model.Options)
	if err != nil {
		return Posterior{}, err
	}
	if x.Regimes.Search {
		return Posterior{}, check.Invalid(
			"MCMC needs the regimes' Starts, and cannot Search; find them with FitExtended")
	}
	if err := o.resolve(true); err != nil {
		return Posterior{}, err
	}
	fits, err := fitAllUntilDone(ctx, x.data, []Model{x.asModel()})
	if err != nil {
		return Posterior{}, err
	}
	if err := check.Memory("the posterior", float64(o.Replicates)*fits[0].Parameters*extraWords); err != nil {
		return Posterior{}, err
	}

	p := newPosterior(x.variant(), o)
	p.Notes = fits[0].Notes
	extras := make([][]namedValue, o.Replicates)
	places := make([][]float64, o.Replicates)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err = pool.For(ctx, o.Chains, func(c int) error { return p.runSampler(ctx, x, c, extras, places) })
	if err != nil {
		return Posterior{}, err
	}
	return parallel.Detach(ctx, func() (Posterior, error) {
		pinned, err := notePinned(x, o.Priors, places)
		if err != nil {
			return Posterior{}, err
		}
		p.Notes = p.Notes.Merge(pinned)
		p.diagnose(extras)
		return p, nil
	})
}

// runChain fills draws c, c + Chains and so on, so that any first few are mixed.
func (p *Posterior) runChain(ctx context.Context, f *family, c int) error {
	o := p.Settings
	rng := random.Stream(o.Seed, random.Chain, c)

	// The chains start anywhere within the bounds, so that their agreement means something.
	var current shape
	for i, grid := range f.grids {
		current[i] = grid[rng.IntN(len(grid))]
	}

	steps := o.BurnIn
	for i := c; i < o.Replicates; i += o.Chains {
		for range steps {
			if err := ctx.Err(); err != nil {
				return err
			}
			current = f.stepShape(rng, current)
		}
		p.Draws[i], p.LogLik[i] = f.drawGivenShape(rng, current)
		steps = o.Thin
	}
	return nil
}

// minRSS keeps the posterior of a perfect fit finite.
const minRSS = 1e-14

// stepShape moves each parameter of a shape in turn. With the level and sigma
// integrated out, the density of a shape is its RSS to the power -(n-1)/2.
func (f *family) stepShape(rng *rand.Rand, current shape) shape {
	power := -float64(f.data.Len()-1) / 2
	for i, grid := range f.grids {
		logDensity := func(x float64) float64 {
			trial := current
			trial[i] = x
			return power * math.Log(max(f.rss(trial), minRSS))
		}
		current[i] = chain.Slice(rng, logDensity, current[i], grid[0], grid[len(grid)-1])
	}
	return current
}

// drawGivenShape draws sigma and the level for a shape.
func (f *family) drawGivenShape(rng *rand.Rand, p shape) (d Draw, logLikelihood float64) {
	bestLogLevel, rss := f.residuals(p)
	n := float64(f.data.Len())

	// RSS over the variance is chi-squared, and given that, the log level is normal.
	variance := max(rss, minRSS) / distuv.ChiSquared{K: n - 1, Src: rng}.Rand()
	z := rng.NormFloat64()
	logLevel := bestLogLevel + z*math.Sqrt(variance/n)
	d = Draw{Model: f.name, Curve: f.curve(math.Exp(logLevel), p), Sigma: math.Sqrt(variance)}

	// Moving the level off its best adds z² variances to the RSS.
	logLikelihood = -(n*math.Log(2*math.Pi*variance) + rss/variance + z*z) / 2

	residuals, err := logResiduals(f.data, d.Curve)
	if err != nil {
		return d, logLikelihood // with no residuals, Rho stays zero
	}
	d.Rho = clampRho(autocorrelation(f.data, residuals))
	return d, logLikelihood
}

// parameters lists those of a draw's curve, in the order of its fields, and then sigma.
func (d Draw) parameters() (names []string, values []float64) {
	switch c := d.Curve.(type) {
	case Constant:
		return []string{"recruits", "sigma"}, []float64{c.Recruits, d.Sigma}
	case Ricker:
		return []string{"a", "b", "sigma"}, []float64{c.A, c.B, d.Sigma}
	case BevertonHolt:
		return []string{"inverse_slope", "inverse_asymptote", "sigma"},
			[]float64{c.InverseSlope, c.InverseAsymptote, d.Sigma}
	case HockeyStick:
		return []string{"slope", "breakpoint", "sigma"}, []float64{c.Slope, c.Breakpoint, d.Sigma}
	case SmoothHockeyStick:
		return []string{"slope", "breakpoint", "sigma"}, []float64{c.Slope, c.Breakpoint, d.Sigma}
	case Shepherd:
		return []string{"slope", "threshold", "gamma", "sigma"}, []float64{c.Slope, c.Threshold, c.Gamma, d.Sigma}
	}
	return []string{"sigma"}, []float64{d.Sigma}
}

// diagnose summarises each parameter, and notes those that were poorly sampled. Any
// extras are further parameters of each draw.
func (p *Posterior) diagnose(extras [][]namedValue) {
	// Beyond either of these, the chains are too short to trust.
	const maxRHat, minESS = 1.05, 100

	names, _ := p.Draws[0].parameters()
	byDraw := make([][]float64, len(p.Draws))
	for i, d := range p.Draws {
		_, byDraw[i] = d.parameters()
	}
	for i, row := range extras {
		for _, extra := range row {
			byDraw[i] = append(byDraw[i], extra.value)
			if i == 0 {
				names = append(names, extra.name)
			}
		}
	}
	for j, name := range names {
		values := stats.Map(byDraw, func(row []float64) float64 { return row[j] })
		ess, rhat := chain.Diagnose(chain.Split(values, p.Settings.Chains))
		p.Parameters = append(p.Parameters, Parameter{
			Name:         name,
			Distribution: stats.Summarise(values),
			ESS:          ess,
			RHat:         rhat,
		})
		if rhat > maxRHat || ess < minESS {
			p.Notes = p.Notes.With(fishref.NoteNotConverged,
				"the %s chains have R-hat %.2f and %.0f effective draws of %s; run them longer",
				p.Model, rhat, ess, name)
		}
	}
}
