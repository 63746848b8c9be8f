package production

import (
	"context"

	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
)

// StateSpace samples the posterior of the Schaefer model with lognormal process
// and observation errors (Meyer and Millar 1999; Hvingel and Kingsley 2002). With
// P = B/K, next year's P has the median P + rP(1 - P) - (catch + predation) / K,
// and each index the median qKP.
func StateSpace(ctx context.Context, d Data, o StateSpaceOptions) (Posterior, error) {
	m, notes, err := newModel(d, &o)
	if err != nil {
		return Posterior{}, err
	}
	m.spreads, err = parallel.Detach(ctx, m.priorSpreads)
	if err != nil {
		return Posterior{}, err
	}

	p := Posterior{Settings: o, Notes: notes, model: m, draws: make([]draw, o.Replicates)}
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err = pool.For(ctx, o.Chains, func(chain int) error { return p.runChain(ctx, chain) })
	if err != nil {
		return Posterior{}, err
	}
	firstYear := d.Catch.Years[0]
	return parallel.Detach(ctx, func() (Posterior, error) {
		p.describeParameters()
		p.describeYears(firstYear)
		return p, nil
	})
}

// runChain fills the draws chain, chain + Chains and so on.
func (p *Posterior) runChain(ctx context.Context, chain int) error {
	o := &p.Settings
	rng := random.Stream(o.Seed, random.Chain, chain)
	s := p.model.newState()
	theta, err := s.startingPoint(ctx, rng)
	if err != nil {
		return err
	}
	c := newSampler(s, theta, rng)
	if err := c.burnIn(ctx, o.BurnIn); err != nil {
		return err
	}
	for i := chain; i < o.Replicates; i += o.Chains {
		for range o.Thin {
			if err := ctx.Err(); err != nil {
				return err
			}
			c.step()
		}
		p.draws[i] = c.draw(chain)
	}
	return nil
}
