package srr

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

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
	// steps for each kept draw: 2 by default, or 10 for three parameters.
	BurnIn   int                   `json:"burn_in"`
	Thin     int                   `json:"thin"`
	Seed     uint64                `json:"seed"`
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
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
func MCMC(ctx context.Context, d Data, model Model, o MCMCOptions) (Posterior, error) {
	f, err := familyOf(model, d)
	if err != nil {
		return Posterior{}, err
	}
	if err := cmp.Or(check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates), check.Count("Chains", &o.Chains, 4, 1000),
		check.Count("BurnIn", &o.BurnIn, 100, check.MaxReplicates), check.Count("Thin", &o.Thin, max(2, 8*len(f.grids)-6), 10_000)); err != nil {
		return Posterior{}, err
	}
	if o.Replicates < 4*o.Chains {
		return Posterior{}, check.Invalid("Replicates is %d; %d chains need at least %d", o.Replicates, o.Chains, 4*o.Chains)
	}
	if err := check.Memory("the posterior", float64(o.Replicates)*posteriorWords); err != nil {
		return Posterior{}, err
	}
	p := Posterior{Model: f.name, Draws: make([]Draw, o.Replicates), LogLik: make([]float64, o.Replicates), Settings: o}
	// Chain c fills draws c, c + Chains and so on, so any first few are mixed.
	err = parallel.Pool{Workers: o.Workers, Progress: o.Progress}.For(ctx, o.Chains, func(c int) error {
		rng := random.Stream(o.Seed, random.Chain, c)
		var at shape
		for i, grid := range f.grids {
			at[i] = grid[rng.IntN(len(grid))]
		}
		for i, steps := c, o.BurnIn; i < o.Replicates; i, steps = i+o.Chains, o.Thin {
			for range steps {
				if err := ctx.Err(); err != nil {
					return err
				}
				at = f.step(rng, at)
			}
			p.Draws[i], p.LogLik[i] = f.complete(rng, at)
		}
		return nil
	})
	if err != nil {
		return Posterior{}, err
	}
	return parallel.Detach(ctx, func() (Posterior, error) {
		p.diagnose()
		return p, nil
	})
}

// posteriorWords is the memory of one draw, with its curve and its diagnosis.
const posteriorWords = 30

func (f *family) step(rng *rand.Rand, at shape) shape {
	for i, grid := range f.grids {
		at[i] = chain.Slice(rng, func(x float64) float64 {
			trial := at
			trial[i] = x
			return -float64(f.data.Len()-1) / 2 * math.Log(max(f.rss(trial), 1e-14))
		}, at[i], grid[0], grid[len(grid)-1])
	}
	return at
}

// complete draws sigma and the level for a shape.
func (f *family) complete(rng *rand.Rand, at shape) (d Draw, logLikelihood float64) {
	mean, rss := f.residuals(at)
	n := float64(f.data.Len())
	variance := max(rss, 1e-14) / distuv.ChiSquared{K: n - 1, Src: rng}.Rand()
	z := rng.NormFloat64()
	d = Draw{Model: f.name, Curve: f.curve(math.Exp(mean+z*math.Sqrt(variance/n)), at), Sigma: math.Sqrt(variance)}
	if residuals, err := logResiduals(f.data, d.Curve); err == nil {
		d.Rho = clampRho(autocorrelation(f.data, residuals))
	}
	return d, -(n*math.Log(2*math.Pi*variance) + rss/variance + z*z) / 2
}

// parameters lists a draw's, in the order of its curve's fields.
func (d Draw) parameters() (names []string, values []float64) {
	switch c := d.Curve.(type) {
	case Constant:
		names, values = []string{"recruits"}, []float64{c.Recruits}
	case Ricker:
		names, values = []string{"a", "b"}, []float64{c.A, c.B}
	case BevertonHolt:
		names, values = []string{"inverse_slope", "inverse_asymptote"}, []float64{c.InverseSlope, c.InverseAsymptote}
	case HockeyStick:
		names, values = []string{"slope", "breakpoint"}, []float64{c.Slope, c.Breakpoint}
	case SmoothHockeyStick:
		names, values = []string{"slope", "breakpoint"}, []float64{c.Slope, c.Breakpoint}
	case Shepherd:
		names, values = []string{"slope", "threshold", "gamma"}, []float64{c.Slope, c.Threshold, c.Gamma}
	}
	return append(names, "sigma"), append(values, d.Sigma)
}

func (p *Posterior) diagnose() {
	names, _ := p.Draws[0].parameters()
	rows := stats.Map(p.Draws, func(d Draw) []float64 { _, values := d.parameters(); return values })
	for j, name := range names {
		values := stats.Map(rows, func(row []float64) float64 { return row[j] })
		ess, rhat := chain.Diagnose(chain.Split(values, p.Settings.Chains))
		p.Parameters = append(p.Parameters, Parameter{name, stats.Summarise(values), ess, rhat})
		if rhat > 1.05 || ess < 100 {
			p.Notes = p.Notes.With(fishref.NoteNotConverged, "the %s chains have R-hat %.2f and %.0f effective draws of %s; run them longer", p.Model, rhat, ess, name)
		}
	}
}
