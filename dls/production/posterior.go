package production

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/chain"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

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

// describeYears sets the status in each year of the catch, and that at the end.
func (p *Posterior) describeYears(firstYear int) {
	m := p.model
	s := m.newState()
	bOverBmsy := make([]float64, len(p.draws))
	zOverZmsy := make([]float64, len(p.draws))
	for t := range m.catch {
		for i, d := range p.draws {
			s.setParameters(d.theta)
			bOverBmsy[i], zOverZmsy[i] = s.status(math.Exp(d.logP[t]), m.catch[t], m.predator[t])
		}
		p.Years = append(p.Years, statusYear(firstYear+t, bOverBmsy, zOverZmsy))
	}
	p.FOverFmsy = p.Years[len(p.Years)-1].ZOverZmsy

	for i, d := range p.draws {
		bOverBmsy[i] = d.finalP() / bmsyOverK
	}
	p.BOverBmsy = stats.Summarise(bOverBmsy)
}

// blimOverBmsy is NAFO's limit.
const blimOverBmsy = 0.3

// statusYear summarises the draws of one year.
func statusYear(year int, bOverBmsy, zOverZmsy []float64) StatusYear {
	return StatusYear{
		Year:      year,
		BOverBmsy: stats.Summarise(bOverBmsy),
		ZOverZmsy: stats.Summarise(zOverZmsy),
		BelowBmsy: stats.ShareBelow(bOverBmsy, 1),
		BelowBlim: stats.ShareBelow(bOverBmsy, blimOverBmsy),
		AboveZmsy: 1 - stats.ShareBelow(zOverZmsy, 1),
	}
}

// describeParameters lists the parameters on the scales that users know.
func (p *Posterior) describeParameters() {
	m := p.model
	logK := p.logs(atK)
	logR := p.logs(atR)
	logMSY := make([]float64, len(p.draws))
	for i := range logMSY {
		logMSY[i] = logK[i] + logR[i] - math.Log(4) // MSY is rK/4
	}
	p.K = p.addParameter("k", logK)
	p.R = p.addParameter("r", logR)
	p.MSY = p.addParameter("msy", logMSY)
	p.addParameter("process_sd", p.logSDs(atProcess))

	for i := range m.series {
		logQ := p.logs(atQK(i))
		floats.Sub(logQ, logK)
		p.addParameter("q", logQ)
		p.addParameter("observation_sd", p.logSDs(atPrecision(i)))
	}
	if m.hasDepletion() {
		p.addParameter("depletion", p.logs(m.atDepletion))
	}
	if m.hasPredator() {
		p.addParameter("max_predation", p.logs(m.atMaxPredation))
		p.addParameter("half_saturation", p.logs(m.atHalfSaturation))
	}
	p.noteLittleInformation(logK, logR)
}

// logs returns the draws of the parameter at one place in theta.
func (p *Posterior) logs(at int) []float64 {
	return stats.Map(p.draws, func(d draw) float64 { return d.theta[at] })
}

// logSDs returns the draws of a precision, as logs of a standard deviation.
func (p *Posterior) logSDs(at int) []float64 {
	return stats.Map(p.draws, func(d draw) float64 { return -d.theta[at] / 2 })
}

// addParameter summarises the logs of a parameter's draws, and notes chains that have
// not mixed.
func (p *Posterior) addParameter(name string, logs []float64) fishref.Distribution {
	// The customary limits of R-hat and of the effective sample size.
	const (
		highestRHat = 1.05
		leastESS    = 100
	)
	ess, rhat := chain.Diagnose(chain.Split(logs, p.Settings.Chains))
	distribution := stats.Summarise(stats.Map(logs, math.Exp))
	p.Parameters = append(p.Parameters, srr.Parameter{Name: name, Distribution: distribution, ESS: ess, RHat: rhat})
	if rhat > highestRHat || ess < leastESS {
		p.Notes = p.Notes.With(fishref.NoteNotConverged,
			"the chains have R-hat %.2f and %.0f effective draws of %s; raise Thin and BurnIn", rhat, ess, name)
	}
	return distribution
}

// noteLittleInformation notes a posterior of K and r that is nearly as wide as the prior.
func (p *Posterior) noteLittleInformation(logK, logR []float64) {
	// The shares of the priors' spread. K's is lower because the catches alone rule
	// out small stocks, so even useless indices narrow it a little.
	const (
		mostKeptOfK = 0.55
		mostKeptOfR = 0.7
	)
	sdK := stat.StdDev(logK, nil)
	sdR := stat.StdDev(logR, nil)
	priorK := p.model.spreads[atK].sd
	priorR := p.model.spreads[atR].sd
	if sdK > mostKeptOfK*priorK && sdR > mostKeptOfR*priorR {
		p.Notes = p.Notes.With(fishref.NoteUninformative,
			"the data carry little information: log K and log r keep %.0f%% and %.0f%% of their priors' spread",
			100*sdK/priorK, 100*sdR/priorR)
	}
}
