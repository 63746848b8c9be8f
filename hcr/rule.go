package hcr

import (
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/risk"
)

// A Rule gives the target for the year of a situation.
//
// A rule may have memory. Each replicate gets its own copy of the rule's struct,
// of the maps and slices in it, and of any rule, assessment or curve that it
// holds or embeds. What any other pointer leads to is shared, so a rule that
// keeps its memory there must be a [StatefulRule].
type Rule interface {
	Advise(*Situation) (risk.Target, error)
}

// A StatefulRule makes its own copies. A rule that only inherits Fresh from one
// that it embeds is copied whole, as any other is.
type StatefulRule interface {
	Rule
	// Fresh returns a rule for one replicate, sharing no memory with any other.
	Fresh() Rule
}

// RuleFunc makes a [Rule] of a function. All replicates call the one function,
// perhaps at once, so it must keep no memory.
type RuleFunc func(*Situation) (risk.Target, error)

// Advise implements [Rule].
func (f RuleFunc) Advise(s *Situation) (risk.Target, error) {
	if f == nil {
		return risk.Target{}, check.Invalid("the rule is nil")
	}
	return f(s)
}

// fresh returns a rule for one replicate. If it cannot be copied, the result
// reports that when it is asked for advice.
func fresh(r Rule) Rule {
	own, err := unshare.Copy(r)
	if err != nil {
		return RuleFunc(func(*Situation) (risk.Target, error) { return risk.Target{}, err })
	}
	return own
}

// ask returns a rule's target. Either argument may be nil, which is an error.
func ask(r Rule, s *Situation) (risk.Target, error) {
	if check.IsNil(r) || s == nil {
		return risk.Target{}, check.Invalid("the rule or the situation is nil")
	}
	return r.Advise(s)
}

// fishAt returns the target of an F.
func fishAt(f float64) risk.Target {
	return risk.Target{Quantity: risk.F, Value: f}
}

// take returns the target of a catch.
func take(catch float64) risk.Target {
	return risk.Target{Quantity: risk.Catch, Value: catch}
}
