package srr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// leastSteepness is a little above that of a straight line, which has no R0.
const leastSteepness = 0.201

// A SteepnessPrior is what is known of a Beverton-Holt curve's steepness h from
// elsewhere. The logit of (h - 0.201) / 0.799 is normal, and a fit is the posterior
// mode on that scale, as in FLSRTMB. The zero value is no prior.
type SteepnessPrior struct {
	// SPR0 is unfished SSB per recruit, in the units of the pairs.
	SPR0 float64 `json:"spr0"`
	// Median is the prior's median steepness, and LogitSD its standard deviation on
	// the logit scale.
	Median  float64 `json:"median"`
	LogitSD float64 `json:"logit_sd,omitempty"`
	// Fixed holds steepness at Median, in place of a LogitSD.
	Fixed bool `json:"fixed,omitempty"`
}

// A SteepnessEstimate is a Beverton-Holt curve in the terms of its prior.
type SteepnessEstimate struct {
	Steepness float64 `json:"steepness"`
	// R0 and B0 are unfished recruitment and SSB.
	R0 float64 `json:"r0"`
	B0 float64 `json:"b0"`
	// LogPrior is the log density of the logit, or zero if steepness is fixed. The fit
	// maximises its sum with the log-likelihood.
	LogPrior float64 `json:"log_prior"`
}

func (p SteepnessPrior) isSet() bool { return p != SteepnessPrior{} }

func (p SteepnessPrior) validate() error {
	if !p.isSet() {
		return nil
	}
	if err := check.Positive("Steepness.SPR0", p.SPR0); err != nil {
		return err
	}
	if !(p.Median > leastSteepness && p.Median < 1) {
		return check.Invalid("Steepness.Median is %g; it must be above %g and below 1", p.Median, leastSteepness)
	}
	if !p.Fixed {
		return check.Positive("Steepness.LogitSD", p.LogitSD)
	}
	if p.LogitSD != 0 {
		return check.Invalid("steepness is Fixed, so it cannot have a LogitSD")
	}
	return nil
}

func (p SteepnessPrior) medianLogit() float64 {
	return math.Log((p.Median - leastSteepness) / (1 - p.Median))
}

// steepnessOf returns that of a shape of the prior's family.
func (p SteepnessPrior) steepnessOf(s shape) float64 {
	if p.Fixed {
		return p.Median
	}
	return leastSteepness + (1-leastSteepness)/(1+math.Exp(-s[1]))
}

// logPrior returns the log density of any steepness prior at some shapes.
func (l *likelihood) logPrior(shapes []shape) float64 {
	p := l.Steepness
	if p.LogitSD == 0 {
		return 0
	}
	return distuv.Normal{Mu: p.medianLogit() + l.priorScore*p.LogitSD, Sigma: p.LogitSD}.LogProb(shapes[0][1])
}

// family has no level. Its shape is log R0 and, unless that is fixed, the logit of steepness.
func (p SteepnessPrior) family(d Data) *family {
	const (
		// R0 lies within this factor of the observed recruitments.
		reach    = 100
		r0Points = 10
		// The logit goes this far either way of zero and of the median, which is to
		// within a millionth of the limits of steepness.
		logitReach  = 14
		logitPoints = 29
	)
	logR0s := solve.Linear(math.Log(slices.Min(d.Recruits)/reach), math.Log(slices.Max(d.Recruits)*reach), r0Points)
	grids := [][]float64{logR0s}
	if !p.Fixed {
		centre := p.medianLogit()
		grids = append(grids, solve.Linear(min(centre, 0)-logitReach, max(centre, 0)+logitReach, logitPoints))
	}
	return &family{
		name:  "bevholt",
		data:  d,
		grids: grids,
		curve: func(_ float64, s shape) Curve {
			return bevertonHoltOfSteepness(p.steepnessOf(s), math.Exp(s[0]), p.SPR0)
		},
	}
}

func (e estimate) steepness() *SteepnessEstimate {
	if !e.Steepness.isSet() {
		return nil
	}
	r0 := math.Exp(e.shapes[0][0])
	return &SteepnessEstimate{
		Steepness: e.Steepness.steepnessOf(e.shapes[0]),
		R0:        r0,
		B0:        r0 * e.Steepness.SPR0,
		LogPrior:  e.logPrior(e.shapes),
	}
}

// noteB0 notes an unfished SSB far from those observed, as an SPR0 in other units gives.
func (e estimate) noteB0() (notes fishref.Notes) {
	const (
		// An unfished stock swings about B0, but does not spend half its years at twice that.
		leastShareOfMedian = 0.5
		// Few stocks have been below 5% of B0 in every year of their assessment.
		mostTimesHighest = 20
	)
	s := e.steepness()
	if s == nil {
		return nil
	}
	lowest, highest := slices.Min(e.data.SSB), slices.Max(e.data.SSB)
	isLow := s.B0 < max(lowest, leastShareOfMedian*stats.Median(e.data.SSB))
	if !isLow && s.B0 <= mostTimesHighest*highest {
		return nil
	}
	return notes.With(fishref.NoteInconsistent,
		"the steepness prior gives a B0 of %s, but the observed SSB runs from %s to %s; check that its SPR0, %s, "+
			"is in the pairs' units of SSB per recruit",
		format.Number(s.B0), format.Number(lowest), format.Number(highest), format.Number(e.Steepness.SPR0))
}
