package production

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/chain"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/parallel"
	"github.com/fishref/fishref/internal/random"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/srr"
)

// StateSpaceOptions are the settings of [StateSpace].
type StateSpaceOptions struct {
	Priors Priors `json:"-"`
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

func newModel(d Data, o *StateSpaceOptions) (*model, fishref.Notes, error) {
	all, notes, err := d.prepare()
	if err = cmp.Or(err, check.Series("Predator", o.Predator, check.NonNegative), check.Series("Consumption", o.Consumption, check.Positive),
		check.Default("ConsumptionSD", &o.ConsumptionSD, 0.3, check.Positive), check.Count("Replicates", &o.Replicates, 4000, check.MaxReplicates),
		check.Count("Chains", &o.Chains, 4, 1000), check.Count("BurnIn", &o.BurnIn, 8000, 1_000_000), check.Count("Thin", &o.Thin, 40, 100_000),
		check.Between("Replicates", o.Replicates, 4*o.Chains, check.MaxReplicates), check.Memory("the posterior", float64(o.Replicates)*float64(d.Catch.Len()+30))); err != nil {
		return nil, nil, err
	}
	if o.Priors.K == nil || o.Priors.R == nil {
		notes = notes.With(fishref.NoteAssumed, "the prior of K or r is the library's default, and it shapes the result")
	}
	m := &model{catch: slices.Clone(d.Catch.Values), series: all, eatenSD: o.ConsumptionSD, priors: o.Priors, atDepletion: -1, atPredation: -1, size: atIndices + 2*len(all)}
	m.priors.resolve(m.catch)
	if o.Priors.Depletion != nil {
		m.atDepletion, m.size = m.size, m.size+1
	}
	if o.Predator.Len() > 0 {
		if m.atPredation, m.size = m.size, m.size+2; o.Priors.MaxPredation == nil {
			return nil, nil, check.Invalid("a predator needs a prior for MaxPredation")
		}
	}
	for _, year := range d.Catch.Years {
		predator, known := o.Predator.At(year)
		eaten, seen := o.Consumption.At(year)
		if (!known && o.Predator.Len() > 0) || (seen && predator == 0) {
			return nil, nil, check.Invalid("the predator's biomass is missing in %d, or is zero though it was seen to eat", year)
		}
		m.predator, m.eaten = append(m.predator, predator), append(m.eaten, fishref.Defined(math.Log(eaten)).Or(math.NaN()))
	}
	return m, notes, nil
}

// guess returns the best of some draws from near the priors.
func (m *model) guess(s *state, rng *rand.Rand) ([]float64, error) {
	priors := make([]Prior, m.size)
	priors[atK], priors[atR], priors[atProcess] = m.priors.K, m.priors.R, m.priors.ProcessPrecision
	for i := range m.series {
		priors[atIndices+2*i+1] = m.priors.ObservationPrecision
	}
	if m.atDepletion >= 0 {
		priors[m.atDepletion] = m.priors.Depletion
	}
	if m.atPredation >= 0 {
		priors[m.atPredation], priors[m.atPredation+1] = m.priors.MaxPredation, m.priors.HalfSaturation
	}
	means, sds := make([]float64, m.size), make([]float64, m.size)
	for i, p := range priors {
		if p != nil {
			means[i], sds[i] = logMoments(p)
		} else {
			means[i], sds[i] = stats.Quantile(m.series[(i-atIndices)/2].logs, 0.9), 0.5
		}
	}
	var best []float64
	highest, z := math.Inf(-1), make([]float64, len(m.catch))
	logQ, spreadQ := logMoments(m.priors.Q)
	for try := range 400 {
		theta := make([]float64, m.size)
		for i := range theta {
			// Some tries follow the prior of q, in case that is narrow.
			if theta[i] = means[i] + min(sds[i], 3)*rng.NormFloat64(); priors[i] == nil && try%4 == 0 {
				theta[i] = theta[atK] + logQ + spreadQ*rng.NormFloat64()
			}
		}
		if density := s.logDensity(theta, z); density > highest {
			best, highest = theta, density
		}
	}
	if best == nil {
		return nil, check.Invalid("the priors leave no room for the data; check that each has density above zero, in the data's units")
	}
	return best, nil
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
	p := Posterior{Settings: o, Notes: notes, model: m, draws: make([]draw, o.Replicates)}
	if err := (parallel.Pool{Workers: o.Workers, Progress: o.Progress}).For(ctx, o.Chains, func(chain int) error {
		rng, s := random.Stream(o.Seed, random.Chain, chain), m.newState()
		theta, err := m.guess(s, rng)
		if err != nil {
			return err
		}
		c := newSampler(s, theta, rng)
		c.burnIn(o.BurnIn)
		for i := chain; i < o.Replicates && ctx.Err() == nil; i += o.Chains {
			for range o.Thin {
				c.step()
			}
			p.draws[i] = c.draw()
		}
		return nil
	}); err != nil {
		return Posterior{}, err
	}
	p.diagnose()
	s := m.newState()
	for t, year := range d.Catch.Years {
		b, z := make([]float64, len(p.draws)), make([]float64, len(p.draws))
		for i, draw := range p.draws {
			s.adopt(draw)
			b[i], z[i] = s.ratios(math.Exp(draw.x[t]), m.catch[t], m.predator[t])
		}
		p.Years = append(p.Years, statusYear(year, b, z))
	}
	p.FOverFmsy = p.Years[len(p.Years)-1].ZOverZmsy
	p.BOverBmsy = stats.Summarise(stats.Map(p.draws, func(d draw) float64 { return 2 * math.Exp(d.x[len(d.x)-1]) }))
	return p, nil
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
	_, priorK := logMoments(m.priors.K)
	_, priorR := logMoments(m.priors.R)
	// The catches alone rule out small stocks, so even useless indices narrow K a little.
	if sdK > 0.55*priorK && sdR > 0.7*priorR {
		p.Notes = p.Notes.With(fishref.NoteUninformative, "the data carry little information: log K and log r keep %.0f%% and %.0f%% of their priors' spread",
			100*sdK/priorK, 100*sdR/priorR)
	}
}
