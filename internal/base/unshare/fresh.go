package unshare

import (
	"reflect"

	"github.com/fishref/fishref/internal/base/check"
)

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
			c.err = check.Invalid(
				"%v embeds a %v whose Fresh method returns a %v; give it a Fresh method of its own",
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
			c.err = check.Invalid("the Fresh method of %v returns a %v, which is no %v",
				holder.Type(), result.Type(), v.Type())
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
