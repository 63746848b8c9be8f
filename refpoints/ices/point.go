package ices

import (
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
)

// A Point is a reference point and its basis in words. If the value is
// undefined, the basis ends with the reason.
type Point struct {
	Value fishref.Value `json:"value"`
	Basis string        `json:"basis"`
}

func point(v fishref.Value, basis string, args ...any) Point {
	p := Point{v, fmt.Sprintf(basis, args...)}
	if !v.IsDefined() {
		p.Basis += "; undefined: " + v.Reason()
	}
	return p
}

// from applies a formula to a value, and passes on the lack of one.
func from(v fishref.Value, name string, formula func(float64) (float64, error)) fishref.Value {
	x, ok := v.Get()
	if !ok {
		return fishref.Undefined("there is no " + name)
	}
	return fishref.ValueOf(formula(x))
}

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
