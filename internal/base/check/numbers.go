package check

import (
	"fmt"
	"math"

	"github.com/fishref/fishref"
)

// A Test checks one named number.
type Test func(name string, x float64) error

// Huge bounds every input, so that products of a few inputs cannot overflow.
const Huge = 1e60

// Finite requires an ordinary number.
func Finite(name string, x float64) error {
	return requireSized(math.Abs(x) <= Huge, name, x, "a finite number")
}

// Positive requires a finite number above zero.
func Positive(name string, x float64) error {
	return requireSized(x >= 1/Huge && x <= Huge, name, x, "finite and above zero")
}

// NonNegative requires a finite number of zero or more.
func NonNegative(name string, x float64) error {
	return requireSized(x >= 0 && x <= Huge, name, x, "finite and not negative")
}

// Fraction requires a number from 0 to 1.
func Fraction(name string, x float64) error {
	return require(x >= 0 && x <= 1, name, x, "from 0 to 1")
}

// Probability requires a number strictly between 0 and 1.
func Probability(name string, x float64) error {
	return require(x > 0 && x < 1, name, x, "above 0 and below 1")
}

// Correlation requires a number strictly between -1 and 1.
func Correlation(name string, x float64) error {
	return require(x > -1 && x < 1, name, x, "above -1 and below 1")
}

// LogSD requires a standard deviation on the log scale that exp can bear.
func LogSD(name string, x float64) error {
	return require(x >= 0 && x <= 10, name, x, "from 0 to 10")
}

func require(ok bool, name string, x float64, want string) error {
	if ok {
		return nil
	}
	return Invalid("%s is %g; it must be %s", name, x, want)
}

// requireSized is require for a test that also bounds a number's size, and says so if that is the fault.
func requireSized(ok bool, name string, x float64, want string) error {
	if x > Huge && !math.IsInf(x, 1) {
		return Invalid("%s is %g, which is too large; it must be at most %g", name, x, Huge)
	}
	return require(ok, name, x, want)
}

// Each applies a test to every element, and names the index that fails.
func Each(name string, xs []float64, test Test) error {
	for i, x := range xs {
		if test(name, x) != nil {
			return test(fmt.Sprintf("%s[%d]", name, i), x)
		}
	}
	return nil
}

// Series validates a series and applies a test to each year's value.
func Series(name string, s fishref.Series, test Test) error {
	if err := s.Validate(); err != nil {
		return In(name, err)
	}
	for i, x := range s.Values {
		if test(name, x) != nil {
			return test(fmt.Sprintf("%s in %d", name, s.Years[i]), x)
		}
	}
	span := s.Span()
	if span.First < -MaxYear || span.Last > MaxYear {
		return Invalid("%s has years %v; they must lie within %d of zero", name, span, MaxYear)
	}
	return nil
}

// Default gives a zero setting its default, and tests any other.
func Default(name string, x *float64, fallback float64, test Test) error {
	if *x == 0 {
		*x = fallback
		return nil
	}
	return test(name, *x)
}

// Optional tests a setting if it was given.
func Optional(name string, v fishref.Value, test Test) error {
	if x, ok := v.Get(); ok {
		return test(name, x)
	}
	if v != (fishref.Value{}) {
		return Invalid("%s is undefined: %s", name, v.Reason())
	}
	return nil
}

// DefaultValue is [Default] for a setting of which zero is a real choice.
func DefaultValue(name string, v *fishref.Value, fallback float64, test Test) error {
	if *v == (fishref.Value{}) {
		*v = fishref.Defined(fallback)
	}
	return Optional(name, *v, test)
}

// Choice requires the empty string, which becomes the first of the choices, or
// one of them.
func Choice[T ~string](name string, x *T, choices ...T) error {
	if *x == "" {
		*x = choices[0]
	}
	for _, c := range choices {
		if *x == c {
			return nil
		}
	}
	return Invalid("%s is %q; it must be one of %q", name, *x, choices)
}
