// Package rsave makes R's objects and files for tests, so that they need no R.
package rsave

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/fishref/fishref/internal/files/robject"
)

// Named is an item of a list, or an attribute.
type Named = robject.Attribute

// Numbers returns a vector of numbers.
func Numbers(xs ...float64) *robject.Object {
	return &robject.Object{Kind: robject.Numeric, Numbers: xs}
}

// Texts returns a vector of text.
func Texts(texts ...string) *robject.Object {
	return &robject.Object{Kind: robject.Text, Strings: texts}
}

// Counting returns the whole numbers from first to last, as text.
func Counting(first, last int) *robject.Object {
	o := Texts()
	for n := first; n <= last; n++ {
		o.Strings = append(o.Strings, strconv.Itoa(n))
	}
	return o
}

// Unnamed returns a list with no names.
func Unnamed(items ...*robject.Object) *robject.Object {
	return &robject.Object{Kind: robject.List, Items: items}
}

// List returns a list of the items under the names, which come first.
func List(names []string, items ...*robject.Object) *robject.Object {
	return With(Unnamed(items...), "names", Texts(names...))
}

// Frame returns a data frame whose rows are only counted.
func Frame(names []string, columns ...*robject.Object) *robject.Object {
	rows := len(columns[0].Numbers) + len(columns[0].Strings)
	frame := With(List(names, columns...), "row.names", Numbers(math.NaN(), -float64(rows)))
	return With(frame, "class", Texts("data.frame"))
}

// Array returns numbers with the labels of each dimension. The values are recycled.
func Array(values []float64, labels ...*robject.Object) *robject.Object {
	dims := Numbers()
	size := 1
	for _, side := range labels {
		dims.Numbers = append(dims.Numbers, float64(len(side.Strings)))
		size *= len(side.Strings)
	}
	o := Numbers(slices.Repeat(values, size/len(values)+1)[:size]...)
	return With(With(o, "dim", dims), "dimnames", Unnamed(labels...))
}

// With returns a copy of an object with an attribute set, or for nil removed.
func With(o *robject.Object, name string, value *robject.Object) *robject.Object {
	changed := *o
	changed.Attributes = slices.DeleteFunc(slices.Clone(o.Attributes), func(a Named) bool { return a.Name == name })
	if value != nil {
		changed.Attributes = append(changed.Attributes, Named{Name: name, Value: value})
	}
	return &changed
}

// The codes of the items that are written.
const (
	symbol, pair, environment   = 1, 2, 4
	text, logicals, reals       = 9, 10, 14
	texts, list, s4             = 16, 19, 25
	globalEnvironment, null     = 253, 254
	hasAttributes, hasTag, utf8 = 1 << 9, 1 << 10, 1 << 15
)

// Header is the start of a file of serialisation 2.
const Header = "X\n\x00\x00\x00\x02\x00\x04\x00\x00\x00\x02\x03\x00"

// RDS returns the file that saveRDS writes, unpacked.
func RDS(o *robject.Object) []byte { return appendItem([]byte(Header), o) }

// Workspace returns the file that save writes of the items of a named list, unpacked.
func Workspace(objects *robject.Object) []byte {
	return appendPairs([]byte("RDX2\n"+Header), pairsOf(objects))
}

// Ints returns numbers as a file holds them.
func Ints(numbers ...int) []byte { return appendInts(nil, numbers...) }

func appendInts(b []byte, numbers ...int) []byte {
	for _, n := range numbers {
		b = binary.BigEndian.AppendUint32(b, uint32(n))
	}
	return b
}

func pairsOf(o *robject.Object) (pairs []Named) {
	for i, name := range o.Names() {
		pairs = append(pairs, Named{Name: name, Value: o.Items[i]})
	}
	return pairs
}

func appendText(b []byte, s string) []byte { return append(appendInts(b, text|utf8, len(s)), s...) }

func appendPairs(b []byte, pairs []Named) []byte {
	for _, p := range pairs {
		b = appendText(appendInts(b, pair|hasTag, symbol), p.Name)
		b = appendItem(b, p.Value)
	}
	return appendInts(b, null)
}

func appendItem(b []byte, o *robject.Object) []byte {
	if o == nil {
		return appendInts(b, null)
	}
	flags := 0
	if len(o.Attributes) > 0 {
		flags = hasAttributes
	}
	switch o.Kind {
	case robject.Opaque:
		return appendInts(b, globalEnvironment)
	case robject.Environment:
		b = appendPairs(appendInts(b, environment, 0, globalEnvironment), pairsOf(o))
		return appendInts(b, null, null)
	case robject.Logical:
		b = appendInts(b, logicals|flags, len(o.Numbers))
		for _, x := range o.Numbers {
			if math.IsNaN(x) {
				x = math.MinInt32
			}
			b = appendInts(b, int(x))
		}
	case robject.Numeric:
		b = appendInts(b, reals|flags, len(o.Numbers))
		for _, x := range o.Numbers {
			b = binary.BigEndian.AppendUint64(b, math.Float64bits(x))
		}
	case robject.Text:
		b = appendInts(b, texts|flags, len(o.Strings))
		for _, s := range o.Strings {
			b = appendText(b, s)
		}
	case robject.List:
		b = appendInts(b, list|flags, len(o.Items))
		for _, item := range o.Items {
			b = appendItem(b, item)
		}
	case robject.S4:
		b = appendInts(b, s4|flags)
	}
	if flags != 0 {
		b = appendPairs(b, o.Attributes)
	}
	return b
}
