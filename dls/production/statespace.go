package production

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/chain"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// StateSpaceOptions are the settings of [StateSpace].
type StateSpaceOptions struct {
	Priors Priors `json:"-"`
	// GivenPriors names, in a result's settings, the Priors that were not nil. JSON
	// cannot hold a prior, so to use those settings again, give each of them again.
	GivenPriors []string `json:"given_priors,omitempty"`
	// Predator, if given, is the predator's biomass in every year of the catch. It
	// eats Predator x MaxPredation x P² / (P² + HalfSaturation²), P being B/K.
	Predator fishref.Series `json:"predator"`
	// Consumption is what it was seen to eat in any years, with a log error whose
	// standard deviation is ConsumptionSD: 0.3 by default.
	Consumption   fishref.Series `json:"consumption"`
	ConsumptionSD float64        `json:"consumption_sd"`
	// Replicates is the draws kept over all Chains: by default 4000 and 4. Each
	// chain first drops BurnIn steps, 8000 by default, and then keeps one in Thin,
	// 40 by default.
	Replicates int                   `json:"replicates"`
	Chains     int                   `json:"chains"`
	BurnIn     int                   `json:"burn_in"`
	Thin       int                   `json:"thin"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
}

// A StatusYear is the stock against its MSY points in one year. Z is removals,
// by the fishery and any predator, over biomass.
type StatusYear struct {
	Year      int                  `json:"year"`
	BOverBmsy fishref.Distribution `json:"b_over_bmsy"`
	ZOverZmsy fishref.Distribution `json:"z_over_zmsy"`
	BelowBmsy float64              `json:"below_bmsy"`
	// BelowBlim is the chance of being under 0.3 Bmsy, which is NAFO's limit.
	BelowBlim float64 `json:"below_blim"`
	AboveZmsy float64 `json:"above_zmsy"`
}

// Posterior is the result of [StateSpace].
type Posterior struct {
	// Spread's FOverFmsy counts predation too.
	Spread
	// Parameters has k, r, msy and process_sd; q and observation_sd for each index
	// in turn; and any of depletion, max_predation and half_saturation.
	Parameters []srr.Parameter   `json:"parameters"`
	Years      []StatusYear      `json:"years"`
	Settings   StateSpaceOptions `json:"settings"`
	Notes      fishref.Notes     `json:"notes"`

	model *model
	draws []draw
}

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
	if err := pool.For(ctx, o.Chains, func(chain int) error { return p.runChain(ctx, chain) }); err != nil {
		return Posterior{}, err
	}
	firstYear := d.Catch.Years[0]
	return parallel.Detach(ctx, func() (Posterior, error) {
		p.diagnose()
		p.describeYears(firstYear)
		return p, nil
	})
}

// runChain fills the draws chain, chain + Chains and so on.
func (p *Posterior) runChain(ctx context.Context, chain int) error {
	o := &p.Settings
	rng := random.Stream(o.Seed, random.Chain, chain)
	s := p.model.newState()
	theta, err := p.model.guess(ctx, s, rng)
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
		p.draws[i] = c.draw()
	}
	return nil
}

func (p *Posterior) describeYears(firstYear int) {
	m := p.model
	s := m.newState()
	b := make([]float64, len(p.draws))
	z := make([]float64, len(p.draws))
	for t := range m.catch {
		for i, draw := range p.draws {
			s.adopt(draw)
			b[i], z[i] = s.ratios(math.Exp(draw.x[t]), m.catch[t], m.predator[t])
		}
		p.Years = append(p.Years, statusYear(firstYear+t, b, z))
	}
	p.FOverFmsy = p.Years[len(p.Years)-1].ZOverZmsy
	p.BOverBmsy = stats.Summarise(stats.Map(p.draws, func(d draw) float64 { return 2 * math.Exp(d.x[len(d.x)-1]) }))
}

func (s *state) adopt(d draw) {
	if s.k, s.r = math.Exp(d.theta[atK]), math.Exp(d.theta[atR]); s.atPredation >= 0 {
		s.maxPredation, s.halfSaturation = math.Exp(d.theta[s.atPredation]), math.Exp(d.theta[s.atPredation+1])
	}
}

func (s *state) ratios(p, catch, predator float64) (bOverBmsy, zOverZmsy float64) {
	return 2 * p, (catch + s.predation(predator, p)) / (p * s.k) / (s.r / 2)
}

func statusYear(year int, b, z []float64) StatusYear {
	return StatusYear{year, stats.Summarise(b), stats.Summarise(z), stats.ShareBelow(b, 1), stats.ShareBelow(b, 0.3), 1 - stats.ShareBelow(z, 1)}
}

func (p *Posterior) diagnose() {
	m := p.model
	add := func(name string, logOf func(theta []float64) float64) (d fishref.Distribution, logSD float64) {
		logs := stats.Map(p.draws, func(d draw) float64 { return logOf(d.theta) })
		ess, rhat := chain.Diagnose(chain.Split(logs, p.Settings.Chains))
		d = stats.Summarise(stats.Map(logs, math.Exp))
		p.Parameters = append(p.Parameters, srr.Parameter{Name: name, Distribution: d, ESS: ess, RHat: rhat})
		if rhat > 1.05 || ess < 100 {
			p.Notes = p.Notes.With(fishref.NoteNotConverged, "the chains have R-hat %.2f and %.0f effective draws of %s; raise Thin and BurnIn", rhat, ess, name)
		}
		return d, stat.StdDev(logs, nil)
	}
	var sdK, sdR float64
	p.K, sdK = add("k", func(theta []float64) float64 { return theta[atK] })
	p.R, sdR = add("r", func(theta []float64) float64 { return theta[atR] })
	p.MSY, _ = add("msy", func(theta []float64) float64 { return theta[atK] + theta[atR] - math.Log(4) })
	add("process_sd", func(theta []float64) float64 { return -theta[atProcess] / 2 })
	for i := range m.series {
		add("q", func(theta []float64) float64 { return theta[atIndices+2*i] - theta[atK] })
		add("observation_sd", func(theta []float64) float64 { return -theta[atIndices+2*i+1] / 2 })
	}
	if m.atDepletion >= 0 {
		add("depletion", func(theta []float64) float64 { return theta[m.atDepletion] })
	}
	if m.atPredation >= 0 {
		add("max_predation", func(theta []float64) float64 { return theta[m.atPredation] })
		add("half_saturation", func(theta []float64) float64 { return theta[m.atPredation+1] })
	}
	priorK := m.spreads[atK].sd
	priorR := m.spreads[atR].sd
	// The catches alone rule out small stocks, so even useless indices narrow K a little.
	if sdK > 0.55*priorK && sdR > 0.7*priorR {
		p.Notes = p.Notes.With(fishref.NoteUninformative, "the data carry little information: log K and log r keep %.0f%% and %.0f%% of their priors' spread",
			100*sdK/priorK, 100*sdR/priorR)
	}
}
