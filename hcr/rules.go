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
	if err := check.NonNegative("F", r.F); err != nil {
		return risk.Target{}, err
	}
	return fishAt(r.F), nil
}

// ConstantCatch advises the same catch every year.
type ConstantCatch struct{ Catch float64 }

// Advise implements [Rule].
func (r ConstantCatch) Advise(*Situation) (risk.Target, error) {
	if err := check.NonNegative("Catch", r.Catch); err != nil {
		return risk.Target{}, err
	}
	return take(r.Catch), nil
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
	if err := cmp.Or(
		check.NonNegative("Rate", r.Rate),
		check.NonNegative("Btrigger", r.Btrigger),
	); err != nil {
		return risk.Target{}, err
	}
	ssb, err := s.SSB(r.Basis)
	if err != nil {
		return risk.Target{}, err
	}
	schedule := &s.Estimate.Schedule
	ages := schedule.Ages()
	if r.FromAge > ages.Last {
		return risk.Target{}, check.Invalid("FromAge is %d, but the ages end at %d", r.FromAge, ages.Last)
	}

	from := max(r.FromAge, ages.First) - ages.First
	biomass := floats.Dot(s.ahead.N[from:], schedule.StockWeight[from:])
	rate := r.Rate * ramp(ssb, 0, r.Btrigger)
	return take(rate * biomass), nil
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
	if err := cmp.Or(
		check.NonNegative("Fmsy", r.Fmsy),
		check.NonNegative("Btrigger", r.Btrigger),
		check.NonNegative("Blim", r.Blim),
	); err != nil {
		return risk.Target{}, err
	}
	ssb, err := s.SSB(r.Basis)
	if err != nil {
		return risk.Target{}, err
	}
	f := r.Fmsy * ramp(ssb, 0, r.Btrigger)
	if !edge.Below(ssb, r.Blim) {
		return fishAt(f), nil
	}

	recovery, err := s.try(risk.Target{Quantity: risk.NextSSB, Value: r.Blim})
	if err != nil {
		return risk.Target{}, err
	}
	return fishAt(min(f, recovery.F)), nil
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
func NAFORule(f, blim, bbuf float64) Ramp {
	return Ramp{F: f, Lower: blim, Upper: bbuf}
}

// CanadianRule returns the ramp on F from 0.4 to 0.8 of Bmsy.
func CanadianRule(f, bmsy float64) Ramp {
	return Ramp{F: f, Lower: 0.4 * bmsy, Upper: 0.8 * bmsy}
}

// FortyTen returns the US west coast's ramp from 10% to 40% of B0, on catch.
// Clear OnCatch for the form that ramps F.
func FortyTen(f, b0 float64) Ramp {
	return Ramp{F: f, Lower: 0.1 * b0, Upper: 0.4 * b0, OnCatch: true}
}

// Advise implements [Rule].
func (r Ramp) Advise(s *Situation) (risk.Target, error) {
	if err := cmp.Or(
		check.NonNegative("MinF", r.MinF),
		check.NonNegative("F - MinF", r.F-r.MinF),
		check.NonNegative("Lower", r.Lower),
		check.NonNegative("Upper - Lower", r.Upper-r.Lower),
	); err != nil {
		return risk.Target{}, err
	}
	ssb, err := s.SSB(r.Basis)
	if err != nil {
		return risk.Target{}, err
	}
	share := ramp(ssb, r.Lower, r.Upper)
	if share == 1 {
		return fishAt(r.F), nil
	}
	if !r.OnCatch || share == 0 {
		return fishAt(r.MinF + share*(r.F-r.MinF)), nil
	}

	catchAtF, err := s.Catch(fishAt(r.F))
	if err != nil {
		return risk.Target{}, err
	}
	catchAtMinF, err := s.Catch(fishAt(r.MinF))
	if err != nil {
		return risk.Target{}, err
	}
	// Upper / SSB turns the catch at F into what it would be at the top of the ramp.
	ramped := catchAtF * share * r.Upper / ssb
	return take(max(catchAtMinF, ramped)), nil
}

// defaultRisk is the chance of SSB below Blim that ICES accepts as precautionary.
const defaultRisk = 0.05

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
	if err := cmp.Or(
		check.Positive("Blim", r.Blim),
		check.LogSD("SD", r.SD),
		check.Default("Risk", &r.Risk, defaultRisk, check.Probability),
		check.NonNegative("MaxF", r.MaxF),
	); err != nil {
		return risk.Target{}, err
	}
	if err := s.advance(); err != nil {
		return risk.Target{}, err
	}
	leaveBlim := risk.Target{Quantity: risk.NextSSB, Value: r.Blim}
	if r.SameYear {
		if !s.forecastYear.EarlyFishing {
			return risk.Target{}, check.Invalid("SameYear is set, but no fishing precedes spawning")
		}
		leaveBlim.Quantity = risk.SSB
	}

	// A catch that is safe if the stock is at its lower quantile is safe above it.
	poor := s
	if r.SD > 0 {
		poor = s.withNumbersScaled(math.Exp(r.SD * stats.NormalQuantile(r.Risk)))
	} else if r.capBinds(s) {
		// That spares the search for the catch that leaves Blim.
		catchAtMaxF, err := s.Catch(fishAt(r.MaxF))
		return take(catchAtMaxF), err
	}
	catch, err := poor.Catch(leaveBlim)
	if err != nil {
		return risk.Target{}, err
	}
	if r.MaxF == 0 {
		return take(catch), nil
	}
	catchAtMaxF, err := s.Catch(fishAt(r.MaxF))
	if err != nil {
		return risk.Target{}, err
	}
	return take(min(catch, catchAtMaxF)), nil
}

// capBinds reports whether fishing at MaxF leaves more than Blim. The situation must
// have been advanced.
func (r Escapement) capBinds(s *Situation) bool {
	if r.MaxF == 0 {
		return false
	}
	if r.SameYear {
		return s.ahead.Spawn(s.conditions(), r.MaxF) > r.Blim
	}
	return s.ahead.NextSSB(s.conditions(), s.conditions(), r.MaxF) > r.Blim
}

// PStar advises the overfishing limit, which is the catch at Flimit, times
// exp(Sigma x z(P)). P is the chance of overfishing that is accepted, and Sigma
// the standard deviation of the limit's log (Ralston et al. 2011).
type PStar struct{ Flimit, P, Sigma float64 }

// Advise implements [Rule].
func (r PStar) Advise(s *Situation) (risk.Target, error) {
	if err := cmp.Or(
		check.Probability("P", r.P),
		check.LogSD("Sigma", r.Sigma),
	); err != nil {
		return risk.Target{}, err
	}
	limit, err := s.Catch(fishAt(r.Flimit))
	if err != nil {
		return risk.Target{}, err
	}
	buffer := math.Exp(r.Sigma * stats.NormalQuantile(r.P))
	return take(limit * buffer), nil
}
