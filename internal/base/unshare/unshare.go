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
	widest, isKnown := c.widest[end]
	if !isKnown || widest.Cap() < v.Cap() {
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
	// Point v at the same window of the copy.
	first := copied.Len() - v.Cap()
	if first >= 0 {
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
