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
	target, err := advise(r.Rule, s)
	if err = cmp.Or(err, check.Optional("Down", r.Down, check.Fraction), check.Optional("Up", r.Up, check.NonNegative),
		check.NonNegative("FreeBelow", r.FreeBelow), check.NonNegative("FullAbove - FreeBelow", r.FullAbove-r.FreeBelow)); err != nil {
		return risk.Target{}, err
	}
	wanted, err1 := s.Catch(target)
	last, err2 := s.LastAdvice()
	if err := cmp.Or(err1, err2); err != nil || last == 0 {
		return target, err
	}
	held := max(wanted, last*(1-r.Down.Or(1)))
	if up, ok := r.Up.Get(); ok {
		held = min(held, last*(1+up))
	}
	if r.FullAbove > 0 {
		ssb, err := s.SSB(r.Basis)
		if err != nil {
			return risk.Target{}, err
		}
		held = wanted + ramp(ssb, r.FreeBelow, r.FullAbove)*(held-wanted)
	}
	if edge.On(held, wanted) {
		return target, nil
	}
	return take(held), nil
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
	if s == nil || s.Advice.Len() == 0 || (s.Year-s.firstYear())%r.Years == 0 {
		return advise(r.Rule, s)
	}
	last, err := s.LastAdvice()
	return take(last), err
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
	return &HandOver{Rebuilding: fresh(r.Rebuilding), LongTerm: fresh(r.LongTerm), Target: r.Target, Basis: r.Basis}
}

// Advise implements [Rule].
func (r *HandOver) Advise(s *Situation) (risk.Target, error) {
	if r == nil {
		return advise(nil, s)
	}
	ssb, err := s.SSB(r.Basis)
	if err = cmp.Or(check.Positive("Target", r.Target), err); err != nil {
		return risk.Target{}, err
	}
	if r.rebuilt = r.rebuilt || !edge.Below(ssb, r.Target); r.rebuilt {
		return advise(r.LongTerm, s)
	}
	return advise(r.Rebuilding, s)
}
