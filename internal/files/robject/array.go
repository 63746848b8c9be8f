package robject

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
)

// Number returns the value of a vector of one finite number.
func (o *Object) Number() (float64, bool) {
	xs := o.Floats()
	if len(xs) != 1 || math.IsNaN(xs[0]) || math.IsInf(xs[0], 0) {
		return 0, false
	}
	return xs[0], true
}

// Value is [Object.Number] as a value, which is unset if there is no such number.
func (o *Object) Value() fishref.Value {
	x, ok := o.Number()
	if !ok {
		return fishref.Value{}
	}
	return fishref.Defined(x)
}

// Int returns the value of a vector of one whole number.
func (o *Object) Int() (int, bool) {
	xs := o.Floats()
	if len(xs) != 1 {
		return 0, false
	}
	return Whole(xs[0])
}

// Whole returns a number that is one of R's integers.
func Whole(x float64) (int, bool) {
	if x != math.Trunc(x) || math.Abs(x) > math.MaxInt32 {
		return 0, false
	}
	return int(x), true
}

// Text returns the first string of a vector of text, or "".
func (o *Object) Text() string {
	if len(o.Texts()) == 0 {
		return ""
	}
	return o.Strings[0]
}

// Span returns the range of a vector of consecutive whole numbers, such as years.
func (o *Object) Span() (fishref.Range, bool) { return spanOf(o.Floats()) }

func spanOf(xs []float64) (fishref.Range, bool) {
	if len(xs) == 0 {
		return fishref.Range{}, false
	}
	first, ok := Whole(xs[0])
	for i, x := range xs {
		ok = ok && x == xs[0]+float64(i)
	}
	last, lastIsWhole := Whole(xs[len(xs)-1])
	if !ok || !lastIsWhole {
		return fishref.Range{}, false
	}
	return fishref.Range{First: first, Last: last}, true
}

// Column returns the numbers under a name in a data frame, a list or a matrix, or nil.
// A factor has none, as its numbers are only codes.
func (o *Object) Column(name string) []float64 {
	if column := o.Get(name); column != nil && !column.Is("factor") {
		return column.Floats()
	}
	a, err := o.Array()
	if err != nil || len(a.Dims) != 2 {
		return nil
	}
	return a.Slice(1, slices.Index(a.Labels[1], name)).Values
}

// An Array is numbers whose shape has been checked. It is never empty.
type Array struct {
	Dims []int
	// Labels has an entry for each dimension, which is nil or has a label for each index.
	Labels [][]string
	// Values has the first index varying fastest. It may be the object's own memory.
	Values []float64
}

// Array returns a vector, a matrix or an array. A plain vector has one dimension, labelled
// by its names. An error reads on from the object's name: "is missing".
func (o *Object) Array() (Array, error) {
	switch {
	case o == nil:
		return Array{}, check.Invalid("is missing")
	case o.Kind != Numeric && o.Kind != Logical:
		return Array{}, check.Invalid("does not hold numbers")
	case len(o.Numbers) == 0:
		return Array{}, check.Invalid("is empty")
	}
	if o.Attr("dim") == nil {
		a := Array{Dims: []int{len(o.Numbers)}, Labels: [][]string{nil}, Values: o.Numbers}
		if len(o.Names()) == len(o.Numbers) {
			a.Labels[0] = o.Names()
		}
		return a, nil
	}
	dims, err := o.dims()
	if err != nil {
		return Array{}, err
	}
	labels, err := o.labels(dims)
	if err != nil {
		return Array{}, err
	}
	return Array{Dims: dims, Labels: labels, Values: o.Numbers}, nil
}

func (o *Object) dims() ([]int, error) {
	const mostDims = 32
	stated := o.Attr("dim").Floats()
	if len(stated) == 0 || len(stated) > mostDims {
		return nil, check.Invalid("has %d dimensions", len(stated))
	}
	dims := make([]int, len(stated))
	size := 1.0
	for i, x := range stated {
		n, ok := Whole(x)
		if !ok || n < 1 {
			return nil, check.Invalid("has a dimension of %v", x)
		}
		dims[i] = n
		size *= x
	}
	if size != float64(len(o.Numbers)) {
		return nil, check.Invalid("has %d values, but its dimensions are %s", len(o.Numbers), shape(dims))
	}
	return dims, nil
}

func (o *Object) labels(dims []int) ([][]string, error) {
	labels := make([][]string, len(dims))
	stated := o.Attr("dimnames").List()
	if len(stated) > len(dims) {
		return nil, check.Invalid("has %d dimensions, but labels for %d", len(dims), len(stated))
	}
	for i, item := range stated {
		labels[i] = item.Texts()
		// R turns labels that were written as numbers into text.
		for _, x := range item.Floats() {
			labels[i] = append(labels[i], strconv.FormatFloat(x, 'f', -1, 64))
		}
		switch len(labels[i]) {
		case 0:
			labels[i] = nil
		case dims[i]:
		default:
			return nil, check.Invalid("is %s, but has %d labels for dimension %d", shape(dims), len(labels[i]), i+1)
		}
	}
	return labels, nil
}

// Shape returns the dimensions as "3 x 4".
func (a Array) Shape() string { return shape(a.Dims) }

func shape(dims []int) string {
	words := make([]string, len(dims))
	for i, n := range dims {
		words[i] = strconv.Itoa(n)
	}
	return strings.Join(words, " x ")
}

// At returns an element, by indices from 0. It is NaN outside the array.
func (a Array) At(index ...int) float64 {
	if len(index) != len(a.Dims) || len(a.Values) == 0 {
		return math.NaN()
	}
	at := 0
	for d := len(index) - 1; d >= 0; d-- {
		if index[d] < 0 || index[d] >= a.Dims[d] {
			return math.NaN()
		}
		at = at*a.Dims[d] + index[d]
	}
	return a.Values[at]
}

// Slice returns the part at one index of a dimension, without that dimension. Outside the
// array it returns the zero Array, which fits no table.
func (a Array) Slice(dim, index int) Array {
	if dim < 0 || dim >= len(a.Dims) || index < 0 || index >= a.Dims[dim] {
		return Array{}
	}
	run := 1
	for _, n := range a.Dims[:dim] {
		run *= n
	}
	part := Array{
		Dims:   slices.Concat(a.Dims[:dim], a.Dims[dim+1:]),
		Labels: slices.Concat(a.Labels[:dim], a.Labels[dim+1:]),
		Values: make([]float64, 0, len(a.Values)/a.Dims[dim]),
	}
	for start := index * run; start < len(a.Values); start += run * a.Dims[dim] {
		part.Values = append(part.Values, a.Values[start:start+run]...)
	}
	return part
}

// Span returns the range of a dimension whose labels are consecutive whole numbers. The
// last may be a plus group, as "6+".
func (a Array) Span(dim int) (fishref.Range, bool) {
	if dim < 0 || dim >= len(a.Labels) {
		return fishref.Range{}, false
	}
	return LabelSpan(a.Labels[dim])
}

// LabelSpan is [Array.Span] for any labels.
func LabelSpan(labels []string) (fishref.Range, bool) {
	xs := make([]float64, len(labels))
	for i, label := range labels {
		label = strings.TrimSpace(label)
		if i == len(labels)-1 {
			label = strings.TrimSuffix(label, "+")
		}
		x, err := strconv.ParseFloat(label, 64)
		if err != nil {
			return fishref.Range{}, false
		}
		xs[i] = x
	}
	return spanOf(xs)
}

// A Layout is which way round a matrix of years and ages is.
type Layout int

// The layouts.
const (
	YearsDown Layout = iota
	AgesDown
)

// Table copies a matrix that has just these ages and years. An error reads on from its name.
func (a Array) Table(layout Layout, ages, years fishref.Range) (atage.Table, error) {
	if err := atage.CheckExtent(ages, years); err != nil {
		return atage.Table{}, check.In("cannot be a table", err)
	}
	want := []int{years.Len(), ages.Len()}
	cell := func(age, year int) float64 { return a.At(year-years.First, age-ages.First) }
	if layout == AgesDown {
		slices.Reverse(want)
		cell = func(age, year int) float64 { return a.At(age-ages.First, year-years.First) }
	}
	if len(a.Dims) == 0 {
		return atage.Table{}, check.Invalid("has no table for the ages %v and the years %v", ages, years)
	}
	if !slices.Equal(a.Dims, want) {
		return atage.Table{}, check.Invalid("is %s, but the ages %v and the years %v need %s",
			a.Shape(), ages, years, shape(want))
	}
	return atage.Build(ages, years, cell), nil
}

// LabelledTable is [Array.Table] for the ages and years that the labels give.
func (a Array) LabelledTable(layout Layout) (atage.Table, error) {
	if len(a.Dims) != 2 {
		return atage.Table{}, check.Invalid("has %d dimensions, and not those of years and ages", len(a.Dims))
	}
	yearDim, ageDim := 0, 1
	if layout == AgesDown {
		yearDim, ageDim = ageDim, yearDim
	}
	years, ok := a.Span(yearDim)
	if !ok {
		return atage.Table{}, check.Invalid("is not labelled with consecutive years")
	}
	ages, ok := a.Span(ageDim)
	if !ok {
		return atage.Table{}, check.Invalid("is not labelled with consecutive ages")
	}
	return a.Table(layout, ages, years)
}
