package dynamics

import (
	"math"

	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/srr"
)

// A Stanza is the recruitment deviation that holds unless SSB exceeds a cut-off. The zero
// Stanza is none.
type Stanza struct {
	Cutoff, Deviation float64
}

// deviationAt returns the deviation of the year class that an SSB spawns.
func (c Conditions) deviationAt(ssb float64) float64 {
	if c.Low.Cutoff > 0 && ssb <= c.Low.Cutoff {
		return c.Low.Deviation
	}
	return c.Deviation
}

// A Luck is one replicate's recruitment deviations, by year from its start.
type Luck struct {
	usual []float64
	// low are those up to the cutoff, where recruitment has two stanzas.
	low    []float64
	cutoff float64
}

// In returns the conditions of year t, less its biology.
func (l *Luck) In(t int) Conditions {
	c := Conditions{Deviation: l.usual[t]}
	if l.low != nil {
		c.Low = Stanza{Cutoff: l.cutoff, Deviation: l.low[t]}
	}
	return c
}

// Scale multiplies the recruitment of year t.
func (l *Luck) Scale(t int, factor float64) {
	l.usual[t] *= factor
	if l.low != nil {
		l.low[t] *= factor
	}
}

// DrawLuck returns a replicate's deviations for so many years from a start.
func (s *Stock) DrawLuck(start Start, years int, seed uint64, replicate int) (Luck, error) {
	luck := Luck{usual: make([]float64, years)}
	d := s.Draw(replicate)
	if start.LastResidual.IsDefined() && remembers(d) {
		s.followResidual(luck.usual, start, seed, replicate)
		return luck, nil
	}

	// Both stanzas draw from one stream, so a good year is good in either.
	if e, ok := d.Errors.(srr.Empirical); ok && len(e.LowRecruits) > 0 {
		if _, err := e.Draw(); err != nil {
			return Luck{}, err
		}
		luck.low = make([]float64, years)
		luck.cutoff = e.Cutoff
		d.Errors = srr.Empirical{Recruits: e.LowRecruits}
		if err := s.DeviationsOf(d, luck.low, seed, replicate); err != nil {
			return Luck{}, err
		}
		d.Errors = srr.Empirical{Recruits: e.Recruits}
	}
	if err := s.DeviationsOf(d, luck.usual, seed, replicate); err != nil {
		return Luck{}, err
	}
	return luck, nil
}

// followResidual fills dst with lognormal multipliers, given the start's last residual.
func (s *Stock) followResidual(dst []float64, start Start, seed uint64, replicate int) {
	d := s.Draw(replicate)
	clip := s.Clip.Or(0)
	limit := math.Inf(1)
	if clip > 0 {
		limit = clip * d.Sigma
	}
	var shift float64
	if s.BiasCorrection {
		shift = -logMean(d.Sigma, clip)
	}

	// The series begins with the last year class that was estimated.
	earlier := 0
	if start.AssumedRecruits {
		earlier = 1
	}
	logs := make([]float64, earlier+len(dst))
	random.AR1(logs, random.Stream(seed, random.Recruitment, replicate), d.Sigma, d.Rho)

	// To move the first value of an AR(1) series moves each later one by rho times less.
	move := start.LastResidual.Or(0) - shift - logs[0]
	for t := range logs {
		logs[t] += move
		move *= d.Rho
	}
	for t, x := range logs[earlier:] {
		dst[t] = math.Exp(min(max(x, -limit), limit) + shift)
	}
}
