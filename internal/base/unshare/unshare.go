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

	"github.com/fishref/fishref/internal/base/check"
)

// Copy returns x for one replicate. A part with a Fresh method of its own makes
// its own copy.
func Copy[T any](x T) (T, error) {
	widest := map[arrayEnd]reflect.Value{}
	for {
		c := copier{widest: widest, arrays: map[arrayEnd]reflect.Value{}}
		copied := x
		c.detach(reflect.ValueOf(&copied).Elem(), true)
		if !c.foundWider || c.err != nil {
			return copied, c.err
		}
	}
}

type copier struct {
	// seen holds the copies made so far, so that cycles end and aliases stay so.
	seen map[reference]reflect.Value
	// Slices that are windows on one array stay so. widest has the widest window that
	// is known on each array, and arrays its copy. If a wider one turns up after that
	// copy was made, all must be done again.
	widest, arrays map[arrayEnd]reflect.Value
	foundWider     bool
	err            error
}

// An arrayEnd identifies the array behind a slice, since every window on it has the same end.
type arrayEnd struct {
	address uintptr
	of      reflect.Type
}

// A reference identifies a pointer or a map.
type reference struct {
	address unsafe.Pointer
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
	if !c.replace(v, copied) {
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
	if v.Cap() == 0 {
		return
	}
	element := v.Type().Elem()
	end := arrayEnd{address: v.Pointer() + uintptr(v.Cap())*element.Size(), of: element}
	copied, isCopied := c.arrays[end]
	if known, ok := c.widest[end]; !ok || known.Cap() < v.Cap() {
		c.widest[end] = v.Slice(0, v.Cap())
		if isCopied {
			c.foundWider = true
			return
		}
	}
	if !isCopied {
		whole := c.widest[end]
		copied = reflect.MakeSlice(whole.Type(), whole.Len(), whole.Len())
		reflect.Copy(copied, whole)
		c.arrays[end] = copied
		c.detachElements(copied)
	}
	if first := copied.Len() - v.Cap(); first >= 0 {
		v.Set(copied.Slice(first, first+v.Len()).Convert(v.Type()))
	}
}

func (c *copier) detachMap(v reflect.Value) {
	original := addressable(v)
	copied := reflect.MakeMapWithSize(v.Type(), v.Len())
	if !c.replace(v, copied) {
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
func (c *copier) replace(v, copied reflect.Value) bool {
	key := reference{address: v.UnsafePointer(), of: v.Type()}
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
		c.refuseOddFresh(holder)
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
		if v.Kind() == reflect.Interface {
			c.err = check.Invalid("the Fresh method of %v returns a %v, which is no %v", holder.Type(), result.Type(), v.Type())
		}
		return false
	}
	return true
}

// refuseOddFresh catches a method that was meant to make copies, but cannot be called so.
func (c *copier) refuseOddFresh(v reflect.Value) {
	method, ok := freshMethod(v)
	if ok && (method.Type().NumIn() > 0 || method.Type().NumOut() > 1) {
		c.err = check.Invalid("the Fresh method of %v must take nothing, and return only the copy", v.Type())
	}
}

// freshMethod returns a method called Fresh whose first result plays a role.
func freshMethod(v reflect.Value) (reflect.Value, bool) {
	if isNil(v) || !playsRole(v.Type()) {
		return reflect.Value{}, false
	}
	method := v.MethodByName("Fresh")
	if !method.IsValid() || method.Type().NumOut() == 0 {
		return reflect.Value{}, false
	}
	first := method.Type().Out(0)
	return method, first.Kind() == reflect.Interface || playsRole(first) || playsRole(reflect.PointerTo(first))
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
	method, ok := freshMethod(v)
	if !ok || method.Type().NumIn() > 0 || method.Type().NumOut() > 1 {
		return reflect.Value{}, false
	}
	result := method.Call(nil)[0]
	if result.Kind() == reflect.Interface {
		result = result.Elem()
	}
	return result, !isNil(result)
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
