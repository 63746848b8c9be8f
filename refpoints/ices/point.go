package ices

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
)

// A Point is a reference point and its basis in words. If the value is
// undefined, the basis ends with the reason.
type Point struct {
	Value fishref.Value `json:"value"`
	Basis string        `json:"basis"`
	// MCError is the Monte Carlo standard error of a simulated point, from resampling and
	// simulation together. It is the zero Value for a point that no seed can move.
	MCError fishref.Value `json:"mc_error,omitzero"`
}

// Float64 returns the point's number, or an error that wraps [fishref.ErrUndefined] and
// gives the reason.
func (p Point) Float64() (float64, error) { return p.Value.Float64() }

// Format prints the point's number under a verb for numbers, as in %.2f, and otherwise all its fields.
func (p Point) Format(out fmt.State, verb rune) {
	if out == nil {
		return
	}
	if strings.ContainsRune("eEfFgG", verb) {
		p.Value.Format(out, verb)
		return
	}
	_, _ = fmt.Fprintf(out, fmt.FormatString(out, verb), plainPoint(p)) // fmt keeps the error
}

const undefinedMark = "; undefined: "

// newPoint formats the basis as [fmt.Sprintf] does, and adds any reason.
func newPoint(v fishref.Value, basis string, args ...any) Point {
	p := Point{Value: v, Basis: fmt.Sprintf(basis, args...)}
	if !v.IsDefined() {
		p.Basis += undefinedMark + v.Reason()
	}
	return p
}

// with adds remarks to the basis, before any reason. Empty ones are passed over.
func (p Point) with(remarks ...string) Point {
	basis, _, _ := strings.Cut(p.Basis, undefinedMark)
	for _, remark := range remarks {
		if remark != "" {
			basis += "; " + remark
		}
	}
	p.Basis = newPoint(p.Value, "%s", basis).Basis
	return p
}

// givenPoint returns a point that the caller set.
func givenPoint(x float64) Point { return newPoint(fishref.Defined(x), "given") }

// missing returns the value of a point that needs another, which is undefined.
func missing(name string) fishref.Value { return fishref.Undefined("there is no " + name) }

// isFailure reports whether an error must stop a procedure. An undefined result
// does not: it leaves one point undefined, and the rest go on.
func isFailure(err error) bool { return err != nil && !errors.Is(err, fishref.ErrUndefined) }

// Round writes an F as ICES prints it: to two significant figures, or three if
// the first is a 1, with trailing zeros kept. A tie goes up. It is for display only.
func Round(f float64) string {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return "undefined"
	}
	if f == 0 {
		return "0"
	}
	digit, exponent := format.Leading(f)
	figures := 2
	if digit == 1 {
		figures = 3
	}
	return format.Fixed(f, figures-1-exponent)
}

// roundValue is [Round] for an F that may be undefined, with the reason.
func roundValue(v fishref.Value) string {
	if f, ok := v.Get(); ok {
		return Round(f)
	}
	return v.String()
}
