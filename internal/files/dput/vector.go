package dput

import (
	"math"
	"strconv"

	"github.com/fishref/fishref/internal/files/robject"
)

// A constant is one logical value, number or text. A complex number is opaque.
type constant struct {
	kind   robject.Kind
	number float64
	text   string
}

// A vector gathers constants, and has the widest of their kinds, as in R.
type vector struct {
	kind      robject.Kind
	isComplex bool
	numbers   []float64
	texts     []string
	names     []string
}

func (v *vector) add(name string, c constant) {
	length := len(v.numbers) + len(v.texts)
	if name != "" || v.names != nil {
		v.names = append(v.names, make([]string, length-len(v.names))...)
		v.names = append(v.names, name)
	}
	v.isComplex = v.isComplex || c.kind == robject.Opaque
	switch {
	case c.kind == robject.Text:
		for _, x := range v.numbers {
			v.texts = append(v.texts, spelt(x))
		}
		v.numbers = nil
		v.texts = append(v.texts, c.text)
		v.kind = robject.Text
	case v.kind == robject.Text:
		v.texts = append(v.texts, spelt(c.number))
	default:
		v.numbers = append(v.numbers, c.number)
		if v.kind != robject.Numeric {
			v.kind = c.kind
		}
	}
}

func spelt(x float64) string {
	if math.IsNaN(x) {
		return "NA"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// object returns NULL for no values, as c() does.
func (v *vector) object() *robject.Object {
	switch {
	case v.isComplex:
		return &robject.Object{Kind: robject.Opaque}
	case len(v.numbers)+len(v.texts) == 0:
		return nil
	}
	o := &robject.Object{Kind: v.kind, Numbers: v.numbers, Strings: v.texts}
	if v.names != nil {
		o.Attributes = namesAttribute(v.names)
	}
	return o
}
