package hcr

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/risk"
)

// ChangeLimit holds another rule's catch near the last advice. After a closure
// there is no limit, or the fishery could never reopen.
type ChangeLimit struct {
	Rule Rule
	// Down and Up are the largest changes, as fractions. If not set, that side
	// has no limit.
	Down, Up fishref.Value
	// The limit holds in full at an SSB of FullAbove, and fades to nothing at
	// FreeBelow, so that advice takes no step (ICES 2013). If the two are equal
	// it is released at once below them; if zero, never.
	FreeBelow, FullAbove float64
	Basis                Basis
}

// Fresh implements [StatefulRule].
func (r ChangeLimit) Fresh() Rule {
	r.Rule = fresh(r.Rule)
	return r
}

// Advise implements [Rule].
func (r ChangeLimit) Advise(s *Situation) (risk.Target, error) {
	target, err := ask(r.Rule, s)
	if err != nil {
		return risk.Target{}, err
	}
	if err := r.validate(); err != nil {
		return risk.Target{}, err
	}
	wanted, err := s.Catch(target)
	if err != nil {
		return risk.Target{}, err
	}
	last, err := s.LastAdvice()
	if err != nil {
		return risk.Target{}, err
	}
	if last == 0 {
		return target, nil
	}

	held := r.hold(wanted, last)
	if r.FullAbove > 0 {
		ssb, err := s.SSB(r.Basis)
		if err != nil {
			return risk.Target{}, err
		}
		strength := ramp(ssb, r.FreeBelow, r.FullAbove)
		held = wanted + strength*(held-wanted)
	}
	// A limit that does not bind leaves an F as an F, which matters under effort control.
	if edge.On(held, wanted) {
		return target, nil
	}
	return take(held), nil
}

func (r ChangeLimit) validate() error {
	return cmp.Or(
		check.Optional("Down", r.Down, check.Fraction),
		check.Optional("Up", r.Up, check.NonNegative),
		check.NonNegative("FreeBelow", r.FreeBelow),
		check.NonNegative("FullAbove - FreeBelow", r.FullAbove-r.FreeBelow),
	)
}

// hold returns the catch nearest to the wanted one that the full limit allows.
func (r ChangeLimit) hold(wanted, last float64) float64 {
	down := r.Down.Or(1) // a cut of everything is no limit
	held := max(wanted, last*(1-down))
	if up, ok := r.Up.Get(); ok {
		held = min(held, last*(1+up))
	}
	return held
}

// MultiYear asks another rule only once in so many years, and repeats its catch
// in between.
type MultiYear struct {
	Rule  Rule
	Years int
}

// Fresh implements [StatefulRule].
func (r MultiYear) Fresh() Rule {
	r.Rule = fresh(r.Rule)
	return r
}

// Advise implements [Rule].
func (r MultiYear) Advise(s *Situation) (risk.Target, error) {
	if err := check.Between("Years", r.Years, 1, check.MaxYears); err != nil {
		return risk.Target{}, err
	}
	if s == nil || r.isDue(s) {
		return ask(r.Rule, s)
	}
	last, err := s.LastAdvice()
	if err != nil {
		return risk.Target{}, err
	}
	return take(last), nil
}

// isDue reports whether a new period begins, or there is no advice to repeat.
func (r MultiYear) isDue(s *Situation) bool {
	if s.Advice.Len() == 0 {
		return true
	}
	firstYear := cmp.Or(s.FirstYear, s.Advice.Span().First)
	return (s.Year-firstYear)%r.Years == 0
}

// HandOver follows a rebuilding rule until perceived SSB first reaches the
// target, and a long-term rule for good from then on. Use it as a pointer.
type HandOver struct {
	Rebuilding, LongTerm Rule
	Target               float64
	Basis                Basis

	rebuilt bool
}

// Fresh implements [StatefulRule].
func (r *HandOver) Fresh() Rule {
	if r == nil {
		return nil
	}
	return &HandOver{
		Rebuilding: fresh(r.Rebuilding),
		LongTerm:   fresh(r.LongTerm),
		Target:     r.Target,
		Basis:      r.Basis,
	}
}

// Advise implements [Rule].
func (r *HandOver) Advise(s *Situation) (risk.Target, error) {
	if r == nil {
		return ask(nil, s) // the error of any nil rule
	}
	if err := check.Positive("Target", r.Target); err != nil {
		return risk.Target{}, err
	}
	ssb, err := s.SSB(r.Basis)
	if err != nil {
		return risk.Target{}, err
	}
	if !edge.Below(ssb, r.Target) {
		r.rebuilt = true
	}
	if r.rebuilt {
		return ask(r.LongTerm, s)
	}
	return ask(r.Rebuilding, s)
}
