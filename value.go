package fishref

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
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

// Float64 returns the number, or an error that wraps [ErrUndefined] and gives the reason.
func (v Value) Float64() (float64, error) {
	if !v.defined {
		return 0, fmt.Errorf("%w: %s", ErrUndefined, v.Reason())
	}
	return v.number, nil
}

// IsDefined reports whether there is a number.
func (v Value) IsDefined() bool { return v.defined }

// Or returns the number, or fallback if there is none. It suits a default. A result
// that is passed on should go through [Value.Float64], which keeps the reason.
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

// Format prints the number under the verbs of a float64, such as %.2f. An undefined
// Value prints its reason there. Other verbs print [Value.String].
func (v Value) Format(out fmt.State, verb rune) {
	if out == nil {
		return
	}
	isOfNumber := strings.ContainsRune("eEfFgG", verb)
	_, hasPrecision := out.Precision()
	isOfNumber = isOfNumber || verb == 'v' && hasPrecision
	var text string
	switch {
	case verb == 'v' && out.Flag('#'):
		text = v.source()
	case isOfNumber && v.defined:
		text = fmt.Sprintf(fmt.FormatString(out, verb), v.number)
	case isOfNumber:
		// The precision is of digits, and must not cut the reason short.
		width, _ := out.Width()
		if out.Flag('-') {
			width = -width
		}
		text = fmt.Sprintf("%*s", width, v.String())
	default:
		text = fmt.Sprintf(fmt.FormatString(out, verb), v.String())
	}
	_, _ = io.WriteString(out, text) // fmt keeps the error
}

// source returns Go code that makes the Value.
func (v Value) source() string {
	switch {
	case v.defined:
		return fmt.Sprintf("fishref.Defined(%v)", v.number)
	case v.reason != "":
		return fmt.Sprintf("fishref.Undefined(%q)", v.reason)
	}
	return "fishref.Value{}"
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
