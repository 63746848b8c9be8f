package hcr

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/risk"
)

// ConstantF advises the same F every year.
type ConstantF struct{ F float64 }

// Advise implements [Rule].
func (r ConstantF) Advise(*Situation) (risk.Target, error) {
	return fishAt(r.F), check.NonNegative("F", r.F)
}

// ConstantCatch advises the same catch every year.
type ConstantCatch struct{ Catch float64 }

// Advise implements [Rule].
func (r ConstantCatch) Advise(*Situation) (risk.Target, error) {
	return take(r.Catch), check.NonNegative("Catch", r.Catch)
}

// HarvestRate advises a share of the biomass at the start of the advice year.
type HarvestRate struct {
	Rate float64
	// FromAge leaves younger fish out of that biomass.
	FromAge int
	// Btrigger, if set, scales the rate by min(1, SSB / Btrigger).
	Btrigger float64
	Basis    Basis
}

// Advise implements [Rule].
func (r HarvestRate) Advise(s *Situation) (risk.Target, error) {
	ssb, err := s.SSB(r.Basis)
	if err = cmp.Or(check.NonNegative("Rate", r.Rate), check.NonNegative("Btrigger", r.Btrigger), err); err != nil {
		return risk.Target{}, err
	}
	schedule := &s.Estimate.Schedule
	if r.FromAge > schedule.Ages().Last {
		return risk.Target{}, check.Invalid("FromAge is %d, but the ages end at %d", r.FromAge, schedule.Ages().Last)
	}
	from := max(r.FromAge, schedule.FirstAge) - schedule.FirstAge
	return take(r.Rate * ramp(ssb, 0, r.Btrigger) * floats.Dot(s.ahead.N[from:], schedule.StockWeight[from:])), nil
}

// ramp rises from 0 at low to exactly 1 at high.
func ramp(x, low, high float64) float64 {
	switch {
	case !edge.Below(x, high):
		return 1
	case !edge.Above(x, low):
		return 0
	}
	return (x - low) / (high - low)
}

// ICESRule is the ICES advice rule, F = Fmsy x min(1, SSB / Btrigger). Below
// Blim, F is cut further if need be, to that which brings SSB to Blim in the
// year after, or to zero if none does.
type ICESRule struct {
	Fmsy, Btrigger, Blim float64
	Basis                Basis
}

// Advise implements [Rule].
func (r ICESRule) Advise(s *Situation) (risk.Target, error) {
	ssb, err := s.SSB(r.Basis)
	if err = cmp.Or(check.NonNegative("Fmsy", r.Fmsy), check.NonNegative("Btrigger", r.Btrigger), check.NonNegative("Blim", r.Blim), err); err != nil {
		return risk.Target{}, err
	}
	f := r.Fmsy * ramp(ssb, 0, r.Btrigger)
	if edge.Below(ssb, r.Blim) {
		recovery, err := s.try(risk.Target{Quantity: risk.NextSSB, Value: r.Blim})
		return fishAt(min(f, recovery.F)), err
	}
	return fishAt(f), nil
}

// Ramp advises F at or above an SSB of Upper, MinF at or below Lower, and a
// straight line between them.
type Ramp struct {
	F, MinF      float64
	Lower, Upper float64
	// OnCatch makes catch, and not F, the straight line: the catch at F is
	// scaled by the ramp and by Upper / SSB. MinF is then a floor.
	OnCatch bool
	Basis   Basis
}

// NAFORule returns the ramp from no fishing at Blim to the target F at Bbuf.
func NAFORule(f, blim, bbuf float64) Ramp { return Ramp{F: f, Lower: blim, Upper: bbuf} }

// CanadianRule returns the ramp on F from 0.4 to 0.8 of Bmsy.
func CanadianRule(f, bmsy float64) Ramp { return Ramp{F: f, Lower: 0.4 * bmsy, Upper: 0.8 * bmsy} }

// FortyTen returns the US west coast's ramp from 10% to 40% of B0, on catch.
// Clear OnCatch for the form that ramps F.
func FortyTen(f, b0 float64) Ramp { return Ramp{F: f, Lower: 0.1 * b0, Upper: 0.4 * b0, OnCatch: true} }

// Advise implements [Rule].
func (r Ramp) Advise(s *Situation) (risk.Target, error) {
	ssb, err := s.SSB(r.Basis)
	if err = cmp.Or(check.NonNegative("MinF", r.MinF), check.NonNegative("F - MinF", r.F-r.MinF),
		check.NonNegative("Lower", r.Lower), check.NonNegative("Upper - Lower", r.Upper-r.Lower), err); err != nil {
		return risk.Target{}, err
	}
	switch share := ramp(ssb, r.Lower, r.Upper); {
	case share == 1:
		return fishAt(r.F), nil
	case !r.OnCatch || share == 0:
		return fishAt(r.MinF + share*(r.F-r.MinF)), nil
	default:
		full, err1 := s.Catch(fishAt(r.F))
		least, err2 := s.Catch(fishAt(r.MinF))
		return take(max(least, full*share*r.Upper/ssb)), cmp.Or(err1, err2)
	}
}

// Escapement advises the catch that leaves SSB above Blim with high probability,
// as for capelin (ICES 2002, annex 3).
type Escapement struct {
	Blim float64
	// SD is the standard deviation of the log error in stock size, and Risk the
	// chance allowed of falling below Blim: 0.05 by default.
	SD, Risk float64
	// SameYear protects the advice year's own spawning, for a fishery that
	// precedes it. By default it protects that of the year after.
	SameYear bool
	// MaxF, if set, caps the F that the advice implies.
	MaxF float64
}

// Advise implements [Rule].
func (r Escapement) Advise(s *Situation) (risk.Target, error) {
	if err := cmp.Or(check.Positive("Blim", r.Blim), check.LogSD("SD", r.SD), check.Default("Risk", &r.Risk, 0.05, check.Probability),
		check.NonNegative("MaxF", r.MaxF), s.advance()); err != nil {
		return risk.Target{}, err
	}
	// A catch that is safe if the stock is at its lower quantile is safe above it.
	poor, target := *s, risk.Target{Quantity: risk.NextSSB, Value: r.Blim}
	poor.ahead, poor.Estimate.Start.Numbers = nil, floats.ScaleTo(make([]float64, len(s.ahead.N)), math.Exp(r.SD*stats.NormalQuantile(r.Risk)), s.Estimate.Start.Numbers)
	if poor.owner = &poor; r.SameYear {
		if target.Quantity = risk.SSB; !s.year.EarlyFishing {
			return risk.Target{}, check.Invalid("SameYear is set, but no fishing precedes spawning")
		}
	}
	catch, err := poor.Catch(target)
	if err == nil && r.MaxF > 0 {
		most, err := s.Catch(fishAt(r.MaxF))
		return take(min(catch, most)), err
	}
	return take(catch), err
}

// PStar advises the overfishing limit, which is the catch at Flimit, times
// exp(Sigma x z(P)). P is the chance of overfishing that is accepted, and Sigma
// the standard deviation of the limit's log (Ralston et al. 2011).
type PStar struct{ Flimit, P, Sigma float64 }

// Advise implements [Rule].
func (r PStar) Advise(s *Situation) (risk.Target, error) {
	limit, err := s.Catch(fishAt(r.Flimit))
	if err = cmp.Or(check.Probability("P", r.P), check.LogSD("Sigma", r.Sigma), err); err != nil {
		return risk.Target{}, err
	}
	return take(limit * math.Exp(r.Sigma*stats.NormalQuantile(r.P))), nil
}
