package hcr

import (
	"reflect"

	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/risk"
)

// A Rule gives the target for the year of a situation.
//
// A rule may have memory. If it is a pointer to a struct, each replicate gets
// its own copy of the struct. If its memory is deeper than that, as in a map or
// a filled slice, it must be a [StatefulRule].
type Rule interface {
	Advise(*Situation) (risk.Target, error)
}

// A StatefulRule makes its own copies.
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

// fresh returns a rule for one replicate.
func fresh(r Rule) Rule {
	if s, ok := r.(StatefulRule); ok && !isNil(r) {
		return s.Fresh()
	}
	return shallowCopy(r)
}

func isNil[T any](x T) bool {
	v := reflect.ValueOf(x)
	return !v.IsValid() || (v.Kind() == reflect.Pointer && v.IsNil())
}

func shallowCopy[T any](x T) T {
	v := reflect.ValueOf(x)
	if isNil(x) || v.Kind() != reflect.Pointer {
		return x
	}
	copied := reflect.New(v.Type().Elem())
	copied.Elem().Set(v.Elem())
	if same, ok := reflect.TypeAssert[T](copied); ok {
		return same
	}
	return x
}

func advise(r Rule, s *Situation) (risk.Target, error) {
	if isNil(r) || s == nil {
		return risk.Target{}, check.Invalid("the rule or the situation is nil")
	}
	return r.Advise(s)
}

func fishAt(f float64) risk.Target   { return risk.Target{Quantity: risk.F, Value: f} }
func take(catch float64) risk.Target { return risk.Target{Quantity: risk.Catch, Value: catch} }
