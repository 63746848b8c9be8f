// Package robject holds R's data as plain values, whether they came from a binary
// file or from R's source text. Nothing is ever evaluated.
package robject

import "slices"

// A Kind is what an object holds.
type Kind int

// The kinds.
const (
	// Opaque is anything that is no data, such as a function.
	Opaque Kind = iota
	Logical
	Numeric // integer or real
	Text
	List
	S4 // whose slots are its attributes
	// Environment has its variables as a named list has its items.
	Environment
)

// An Object is one R value. NULL is nil, and every method takes a nil receiver.
type Object struct {
	Kind Kind
	// Numbers holds a Logical or Numeric vector, with NaN for NA.
	Numbers []float64
	// Strings holds a Text vector, with "NA" for NA.
	Strings    []string
	Items      []*Object
	Attributes []Attribute
}

// An Attribute has the name that R shows: "dim", and not ".Dim".
type Attribute struct {
	Name  string
	Value *Object
}

// Attr returns an attribute or a slot, or nil.
func (o *Object) Attr(name string) *Object {
	if o == nil {
		return nil
	}
	i := slices.IndexFunc(o.Attributes, func(a Attribute) bool { return a.Name == name })
	if i < 0 {
		return nil
	}
	return o.Attributes[i].Value
}

// Floats returns the values of a vector of numbers.
func (o *Object) Floats() []float64 {
	if o == nil {
		return nil
	}
	return o.Numbers
}

// Texts returns the values of a vector of text.
func (o *Object) Texts() []string {
	if o == nil {
		return nil
	}
	return o.Strings
}

// List returns the items of a list.
func (o *Object) List() []*Object {
	if o == nil {
		return nil
	}
	return o.Items
}

// Names returns the names of a list or a vector. There may be none.
func (o *Object) Names() []string { return o.Attr("names").Texts() }

// Is reports whether the object has a class.
func (o *Object) Is(class string) bool { return slices.Contains(o.Attr("class").Texts(), class) }

// Get follows names down through lists, as R's $ does but with no partial match.
func (o *Object) Get(path ...string) *Object {
	for _, name := range path {
		i := slices.Index(o.Names(), name)
		if i < 0 || i >= len(o.List()) {
			return nil
		}
		o = o.Items[i]
	}
	return o
}
