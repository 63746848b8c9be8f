package fishref

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// A Value is a finite number, or undefined with a reason.
//
// In an options struct the zero Value asks for the default, and Defined(0)
// asks for zero. An undefined result passed on as an option is an error, so it
// cannot turn into a default unseen.
type Value struct {
	number  float64
	defined bool
	reason  string
}

// Defined returns x as a Value. NaN and the infinities give an undefined one.
func Defined(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Undefined("not a finite number")
	}
	return Value{number: x, defined: true}
}

// Undefined returns a Value that does not exist for the reason given.
func Undefined(reason string) Value { return Value{reason: reason} }

// ValueOf turns a function's two results into a Value, with the error's
// message as the reason.
func ValueOf(x float64, err error) Value {
	if err != nil {
		return Undefined(err.Error())
	}
	return Defined(x)
}

// Get returns the number, and whether there is one.
func (v Value) Get() (float64, bool) { return v.number, v.defined }

// IsDefined reports whether there is a number.
func (v Value) IsDefined() bool { return v.defined }

// Or returns the number, or fallback if there is none.
func (v Value) Or(fallback float64) float64 {
	if v.defined {
		return v.number
	}
	return fallback
}

// Reason says why there is no number. It is empty if there is one.
func (v Value) Reason() string {
	if v == (Value{}) {
		return "not given"
	}
	return v.reason
}

// String returns the number to six significant figures, or the reason.
func (v Value) String() string {
	if !v.defined {
		return "undefined (" + v.Reason() + ")"
	}
	return strconv.FormatFloat(v.number, 'g', 6, 64)
}

// MarshalJSON writes the number, or null.
func (v Value) MarshalJSON() ([]byte, error) {
	if !v.defined {
		return []byte("null"), nil
	}
	return json.Marshal(v.number)
}

// UnmarshalJSON reads a number, or null as the zero Value.
func (v *Value) UnmarshalJSON(data []byte) error {
	if v == nil {
		return fmt.Errorf("%w: the value to fill is nil", ErrInvalid)
	}
	var x *float64
	if err := json.Unmarshal(data, &x); err != nil {
		return fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	*v = Value{}
	if x != nil {
		*v = Defined(*x)
	}
	return nil
}
