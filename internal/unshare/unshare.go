// Package unshare copies a user's rule, assessment or curve for one replicate,
// however it is wrapped or embedded.
//
// The copy has its own struct, maps and slices, and its own copy of every rule,
// assessment or curve inside it. Any other pointer stays shared: it may be a log
// or a file that the user means all replicates to reach.
package unshare

import (
	"reflect"
	"unsafe"

	"github.com/fishref/fishref/internal/check"
)

// Copy returns x for one replicate. A part with a Fresh method of its own makes
// its own copy.
func Copy[T any](x T) (T, error) {
	var c copier
	copied := x
	c.detach(reflect.ValueOf(&copied).Elem(), true)
	return copied, c.err
}

type copier struct {
	// seen holds the copies made so far, so that cycles end and aliases stay so.
	seen map[reference]reflect.Value
	err  error
}

// A reference identifies a pointer, a map or a slice.
type reference struct {
	address unsafe.Pointer
	length  int
	of      reflect.Type
}

// detach gives the addressable v its own memory. A pointer is followed if it
// plays a role, or if always is set.
func (c *copier) detach(v reflect.Value, always bool) {
	if isNil(v) || isFlat(v.Type()) {
		return
	}
	if c.useFresh(v) {
		return
	}
	switch v.Kind() {
	case reflect.Interface:
		inner := addressable(v.Elem())
		c.detach(inner, always)
		v.Set(inner)
	case reflect.Pointer:
		if always || playsRole(v.Type()) {
			c.detachPointer(v)
		}
	case reflect.Struct:
		c.detachFields(v)
	case reflect.Array:
		c.detachElements(v)
	case reflect.Slice:
		c.detachSlice(v)
	case reflect.Map:
		c.detachMap(v)
	default:
	}
}

func (c *copier) detachFields(v reflect.Value) {
	for i := range v.NumField() {
		c.detach(field(v, i), false)
	}
}

func (c *copier) detachElements(v reflect.Value) {
	if isFlat(v.Type().Elem()) {
		return
	}
	for i := range v.Len() {
		c.detach(v.Index(i), false)
	}
}

func (c *copier) detachPointer(v reflect.Value) {
	original := v.Elem()
	copied := reflect.New(original.Type())
	if !c.replace(v, copied, 0) {
		return
	}
	copied.Elem().Set(original)
	if original.Kind() == reflect.Struct {
		c.detachFields(copied.Elem()) // any Fresh method has been weighed already
	} else {
		c.detach(copied.Elem(), false)
	}
}

func (c *copier) detachSlice(v reflect.Value) {
	copied := reflect.MakeSlice(v.Type(), v.Len(), v.Cap())
	reflect.Copy(copied, v)
	if v.Len() == 0 || isFlat(v.Type().Elem()) {
		v.Set(copied)
		return
	}
	if c.replace(v, copied, v.Len()) {
		c.detachElements(copied)
	}
}

func (c *copier) detachMap(v reflect.Value) {
	original := addressable(v)
	copied := reflect.MakeMapWithSize(v.Type(), v.Len())
	if !c.replace(v, copied, 0) {
		return
	}
	for key, value := range original.Seq2() {
		element := addressable(value)
		c.detach(element, false)
		copied.SetMapIndex(key, element)
	}
}

// replace sets v to its new copy and returns true, or to an earlier copy of the
// same thing and returns false.
func (c *copier) replace(v, copied reflect.Value, length int) bool {
	key := reference{address: v.UnsafePointer(), length: length, of: v.Type()}
	if earlier, ok := c.seen[key]; ok {
		v.Set(earlier)
		return false
	}
	if c.seen == nil {
		c.seen = map[reference]reflect.Value{}
	}
	c.seen[key] = copied
	v.Set(copied)
	return true
}

// useFresh replaces v by the result of its own Fresh method, if it has one.
func (c *copier) useFresh(v reflect.Value) bool {
	holder := receiver(v)
	result, ok := callFresh(holder)
	if !ok {
		return false
	}
	if part, inherited := inheritedFrom(holder, result); inherited {
		if !result.Type().AssignableTo(part) {
			c.err = check.Invalid("%v embeds a %v whose Fresh method returns a %v; give it a Fresh method of its own",
				holder.Type(), part, result.Type())
		}
		return false
	}
	switch {
	case result.Type().AssignableTo(v.Type()):
		v.Set(result)
	case pointee(result.Type()) == pointee(v.Type()):
		store(v, result)
	default:
		return false
	}
	return true
}

// receiver returns what has the most methods: the content of an interface, or
// the address of a struct.
func receiver(v reflect.Value) reflect.Value {
	switch v.Kind() {
	case reflect.Interface:
		return v.Elem()
	case reflect.Struct:
		return v.Addr()
	default:
		return v
	}
}

// store sets v to a copy of x. Either may be a T or a *T.
func store(v, x reflect.Value) {
	copied := addressable(reflect.Indirect(x))
	if v.Kind() == reflect.Pointer {
		copied = copied.Addr()
	}
	v.Set(copied)
}

// callFresh returns the concrete result of v's Fresh method.
func callFresh(v reflect.Value) (reflect.Value, bool) {
	if isNil(v) || !playsRole(v.Type()) {
		return reflect.Value{}, false
	}
	method := v.MethodByName("Fresh")
	if !method.IsValid() {
		return reflect.Value{}, false
	}
	signature := method.Type()
	if signature.NumIn() != 0 || signature.NumOut() != 1 || signature.Out(0).Kind() != reflect.Interface {
		return reflect.Value{}, false
	}
	result := method.Call(nil)[0]
	return result.Elem(), !isNil(result.Elem())
}

// inheritedFrom returns the type of the embedded field that v has its Fresh
// method from. Such a method copies only that field, and drops the rest of v.
func inheritedFrom(v, result reflect.Value) (reflect.Type, bool) {
	if pointee(result.Type()) == pointee(v.Type()) {
		return nil, false
	}
	outer := reflect.Indirect(v)
	if outer.Kind() != reflect.Struct {
		return nil, false
	}
	outer = addressable(outer)
	for i := range outer.NumField() {
		if !outer.Type().Field(i).Anonymous {
			continue
		}
		declared := outer.Field(i).Type()
		part := receiver(field(outer, i))
		fromPart, ok := callFresh(part)
		if !ok || fromPart.Type() != result.Type() {
			continue
		}
		if deeper, ok := inheritedFrom(part, result); ok {
			return deeper, true
		}
		if pointee(declared) == pointee(result.Type()) {
			return result.Type(), true
		}
		return declared, true
	}
	return nil, false
}

// playsRole reports whether a type has the method of one of the library's
// interfaces. The names are constants so that the linker can drop other methods.
func playsRole(t reflect.Type) bool {
	if t.NumMethod() == 0 {
		return false
	}
	_, isRule := t.MethodByName("Advise")
	_, isAssessment := t.MethodByName("Assess")
	_, isCatchRule := t.MethodByName("Apply")
	_, isCurve := t.MethodByName("Recruitment")
	_, isErrors := t.MethodByName("Multipliers")
	_, isModel := t.MethodByName("Fit")
	return isRule || isAssessment || isCatchRule || isCurve || isErrors || isModel
}

// isFlat reports whether assignment copies all of a value that has no methods.
func isFlat(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Interface, reflect.Pointer, reflect.Struct, reflect.Array, reflect.Slice, reflect.Map:
		return false
	default:
		return t.NumMethod() == 0
	}
}

func isNil(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Invalid:
		return true
	case reflect.Interface, reflect.Pointer, reflect.Slice, reflect.Map:
		return v.IsNil()
	default:
		return false
	}
}

func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

// addressable returns a shallow copy of v that can be set.
func addressable(v reflect.Value) reflect.Value {
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}

// field returns a field of our own copy of a struct, which can be set even if it
// is not exported.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	return reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem()
}
